package io.linwatch.internal.track.search;

import io.linwatch.internal.history.History;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.history.Start;
import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.specs.BuiltIns;
import io.linwatch.internal.specs.CollectionSpec;
import io.linwatch.internal.specs.Effect;
import io.linwatch.internal.specs.MapSpec;
import io.linwatch.internal.specs.Nothing;
import io.linwatch.spec.Outcomes;
import io.linwatch.spec.Spec;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Wing and Gong's search with no tricks: the definition that every tracker is tested against. It
 * takes factorial time, so it suits about a dozen operations.
 *
 * <p>A history is linearizable if, from some state that its start allows, its operations can be put
 * in a row that the spec allows, in which none comes before one that responded before it was
 * invoked. Each partition has a row of its own. As for who is in the row:
 *
 * <ul>
 *   <li>An {@code OK} operation is, with its result. If it is inherited it may be left out.
 *   <li>A {@code FAILED} one is not.
 *   <li>An {@code UNKNOWN} one may be, with any result.
 *   <li>So may one that has not responded, whatever its status says.
 * </ul>
 *
 * <p>"Any state" means each of {@link StartStates}. For a spec whose states cannot be listed, it
 * allows every call, until one reveals the state through {@link Spec#learn}.
 *
 * @param <S> the spec's state
 */
public final class ExhaustiveSearch<S> {
  private final Spec<S> spec;
  private final Start start;
  private final List<Operation> all;

  private ExhaustiveSearch(Spec<S> spec, Start start, List<Operation> all) {
    this.spec = spec;
    this.start = start;
    this.all = all;
  }

  public static <S> boolean linearizable(Spec<S> spec, History history) {
    for (List<Operation> part : parts(spec::partition, history)) {
      ExhaustiveSearch<S> search = new ExhaustiveSearch<>(spec, history.start(), part);
      if (!(history.start().known() ? search.from(spec.initial(), part) : search.fromAny(part))) {
        return false;
      }
    }
    return true;
  }

  /** The operation whose response ends the shortest prefix that is not linearizable. */
  public static Optional<Operation> firstViolation(Spec<?> spec, History history) {
    return history.operations().stream()
        .filter(operation -> operation.respondedAt() != Operation.NEVER)
        .sorted(Comparator.comparingLong(Operation::respondedAt))
        .filter(operation -> !linearizable(spec, prefix(history, operation.respondedAt())))
        .findFirst();
  }

  /** The operations that may have had an effect, by partition, with those not responded open. */
  static Collection<List<Operation>> parts(
      Function<Operation, @Nullable Object> partition, History history) {
    Map<@Nullable Object, List<Operation>> parts = new LinkedHashMap<>();
    for (Operation operation : prefix(history, Operation.NEVER - 1).operations()) {
      if (operation.status() != Status.FAILED) {
        parts.computeIfAbsent(partition.apply(operation), part -> new ArrayList<>()).add(operation);
      }
    }
    return parts.values();
  }

  /** Whether a linearization may leave the operation out. */
  static boolean optional(Operation operation) {
    return operation.status() != Status.OK || operation.inherited();
  }

  private boolean from(@Nullable S state, List<Operation> left) {
    if (left.stream().allMatch(ExhaustiveSearch::optional)) {
      return true;
    }
    long firstResponse = left.stream().mapToLong(Operation::respondedAt).min().orElseThrow();
    for (Operation next : left) {
      if (next.invokedAt() < firstResponse) {
        List<Operation> rest = new ArrayList<>(left);
        rest.remove(next);
        boolean inTheWay = next.respondedAt() == firstResponse;
        if (after(state, next, rest) || (optional(next) && inTheWay && from(state, rest))) {
          return true;
        }
      }
    }
    return false;
  }

  private boolean fromAny(List<Operation> left) {
    if (spec instanceof CollectionSpec<S> collection) {
      return StartStates.contents(collection, all, start.atMost())
          .anyMatch(held -> from(collection.holding(held), notOffering(collection, held, left)));
    }
    List<S> states = StartStates.of(spec, all);
    return states.isEmpty()
        ? from(null, left)
        : states.stream().anyMatch(state -> from(state, left));
  }

  /** Where values are distinct, an inherited call whose value is held has had its effect. */
  private static List<Operation> notOffering(
      CollectionSpec<?> spec, List<Object> held, List<Operation> operations) {
    return operations.stream()
        .filter(
            operation ->
                !spec.distinct() || held.stream().noneMatch(v -> v.equals(operation.argument())))
        .toList();
  }

  private boolean after(@Nullable S state, Operation next, List<Operation> rest) {
    boolean resultKnown = next.status() == Status.OK;
    List<S> states = new ArrayList<>();
    if (state == null) {
      if (resultKnown) {
        spec.learn(next, next.result(), states::add);
      }
      if (states.isEmpty()) {
        return from(null, rest);
      }
    } else if (!resultKnown
        && spec instanceof BuiltIn<S> builtIn
        && builtIn.typeOf(next).effect() == Effect.COMPUTES) {
      for (Object value : StartStates.values(builtIn, all)) {
        Operation guess = next.copy();
        guess.end(Status.OK, MapSpec.resultOfComputing(next, Nothing.value(value)));
        step(state, guess, false, states);
      }
    } else {
      step(state, next, resultKnown, states);
    }
    return states.stream().anyMatch(after -> from(after, rest));
  }

  private void step(S state, Operation call, boolean mustMatch, List<S> states) {
    Object actual = BuiltIns.canonical(spec, call.result());
    spec.step(
        state,
        call,
        new Outcomes<>() {
          @Override
          public void returns(@Nullable Object result, S after) {
            if (!mustMatch || Objects.equals(result, actual)) {
              states.add(after);
            }
          }

          @Override
          public void completes(S after) {
            states.add(after);
          }

          @Override
          public void returnsAny(Function<@Nullable Object, @Nullable S> next, S ifNotSeen) {
            S after = mustMatch ? next.apply(actual) : ifNotSeen;
            if (after != null) {
              states.add(after);
            }
          }
        });
  }

  /** The history as it stood just after a position: calls that respond later are open. */
  public static History prefix(History history, long position) {
    return new History(
        history.start(),
        history.operations().stream()
            .filter(operation -> operation.invokedAt() <= position)
            .map(operation -> operation.respondedAt() <= position ? operation : operation.opened())
            .toList());
  }
}
