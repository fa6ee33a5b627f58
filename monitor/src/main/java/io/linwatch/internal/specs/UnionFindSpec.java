package io.linwatch.internal.specs;

import static io.linwatch.internal.specs.OperationType.declare;

import io.linwatch.internal.specs.OperationType.Action;
import io.linwatch.internal.specs.OperationType.Argument;
import io.linwatch.internal.specs.OperationType.Returns;
import io.linwatch.spec.Invocation;
import io.linwatch.spec.Outcomes;
import java.util.ArrayList;
import java.util.List;

/**
 * Disjoint sets of whole numbers, each alone at first. {@code find} returns the leader of a set:
 * some member that stays the same until the set grows, or with {@code leader=largest} its largest.
 */
public final class UnionFindSpec extends BuiltIn<UnionFindSpec.State> {
  /** Unless the largest member leads, a find changes the state: it settles who the leader is. */
  private static List<OperationType> types(Effect ofFind) {
    return List.of(
        declare("unite", Action.UPDATE, Argument.PAIR, Returns.IGNORED).alias("union/2"),
        declare("same-set", Action.READ, Argument.PAIR, Returns.BOOLEAN).alias("connected/2"),
        declare("find", Action.READ, Argument.VALUE, Returns.NUMBER).with(ofFind));
  }

  /**
   * The sets, each named by its largest member.
   *
   * @param sets the set of each element that is not the largest in its own
   * @param leaders the leader of each set that has shown one since it last grew
   */
  public record State(Table sets, Table leaders) {
    Long setOf(Long element) {
      return sets.get(element) instanceof Long set ? set : element;
    }

    List<Object> members(Long set) {
      List<Object> members = new ArrayList<>(List.of(set));
      sets.entries()
          .forEach(
              (element, its) -> {
                if (its.equals(set)) {
                  members.add(element);
                }
              });
      return members;
    }

    State unite(Long a, Long b) {
      if (a.equals(b)) {
        return this;
      }
      Table united = sets;
      for (Object member : members(Math.min(a, b))) {
        united = united.with(member, Math.max(a, b));
      }
      return new State(united, leaders.with(a, null).with(b, null));
    }
  }

  private final boolean largestLeads;

  UnionFindSpec(Parameters parameters) {
    super(
        parameters, Family.OTHER, types(largestLeads(parameters) ? Effect.READS : Effect.CHANGES));
    largestLeads = largestLeads(parameters);
  }

  private static boolean largestLeads(Parameters parameters) {
    return parameters.choice("leader", "any", "largest").equals("largest");
  }

  @Override
  public State initial() {
    return new State(Table.EMPTY, Table.EMPTY);
  }

  @Override
  public void step(State state, Invocation call, Outcomes<State> outcomes) {
    switch (call.name()) {
      case "unite", "same-set" -> {
        Long a = state.setOf(Arguments.number(call, Arguments.first(call, call.argument())));
        Long b = state.setOf(Arguments.number(call, Arguments.second(call, call.argument())));
        if (call.name().equals("unite")) {
          outcomes.completes(state.unite(a, b));
        } else {
          outcomes.returns(a.equals(b), state);
        }
      }
      case "find" -> find(state, state.setOf(Arguments.number(call, call.argument())), outcomes);
      default -> throw unknown(call.name());
    }
  }

  private void find(State state, Long set, Outcomes<State> outcomes) {
    Object leader = largestLeads ? set : state.leaders.get(set);
    List<Object> candidates = leader == null ? state.members(set) : List.of(leader);
    for (Object candidate : candidates) {
      outcomes.returns(
          candidate,
          candidates.size() == 1
              ? state
              : new State(state.sets, state.leaders.with(set, candidate)));
    }
  }

  @Override
  public int size(State state) {
    return state.sets.entries().size();
  }

  @Override
  public boolean commute(Invocation a, Invocation b) {
    return a.name().equals("unite") && b.name().equals("unite");
  }
}
