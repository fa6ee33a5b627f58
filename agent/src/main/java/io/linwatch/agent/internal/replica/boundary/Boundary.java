package io.linwatch.agent.internal.replica.boundary;

import io.linwatch.agent.internal.replica.code.Body;
import io.linwatch.agent.internal.replica.code.ClassInfo;
import io.linwatch.agent.internal.replica.code.FieldInfo;
import io.linwatch.agent.internal.replica.code.Program;
import io.linwatch.agent.internal.replica.code.Site;
import io.linwatch.agent.internal.replica.heap.Ownership;
import io.linwatch.internal.mapping.Declined;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;

/** What the analysis found of one class. */
public final class Boundary {
  /**
   * What is known of one of the class's methods.
   *
   * @param changes whether it may change the object's own state
   * @param adds whether it may add to one of its own collections
   * @param problem why it cannot be replayed, or null if it can
   * @param result what to copy of its result; null if it makes none of it
   */
  public record Entry(
      Body body,
      boolean changes,
      boolean adds,
      @Nullable String problem,
      @Nullable Ownership result) {}

  /** The analysis needs more time than it was given. */
  public static final class OutOfTime extends RuntimeException {
    private static final long serialVersionUID = 1;

    OutOfTime() {
      super(null, null, false, false);
    }
  }

  /** What to copy of the object. */
  public final Ownership state;

  public final Map<Body, Entry> entries = new LinkedHashMap<>();

  /** The fields that are not the class's own, each with the reason. */
  public final Map<String, String> leftOutside = new LinkedHashMap<>();

  /** The classes whose objects it keeps, but whose fields are not its own, each with the reason. */
  public final Map<String, String> sharedHelpers = new TreeMap<>();

  /** The application's methods that replay may run. */
  public final Set<Body> replayed = new LinkedHashSet<>();

  /** Whether any call takes a lock. */
  public final boolean locks;

  /** Analyses a class, whose objects the outside uses through the given methods. */
  public Boundary(Program program, ClassInfo watched, Collection<Body> methods) throws Declined {
    this(program, watched, methods, () -> true);
  }

  /** The same for as long as there is time. */
  public Boundary(
      Program program, ClassInfo watched, Collection<Body> methods, BooleanSupplier inTime)
      throws Declined {
    Analysis analysis = new Analysis(program, watched, inTime);
    Graph graph = analysis.graph;
    List<Context> calls =
        methods.stream()
            .map(method -> analysis.enter(method, Context.Mode.CALL, Set.of(graph.root)))
            .toList();
    analysis.run();
    for (Context context : analysis.contexts) {

      if (context.mode == Context.Mode.CALL) {
        replayed.add(context.body);
        context.body.replayed = true;
      } else if (context.problem != null) {
        throw new Declined(context.problem);
      }
    }
    graph.made.forEach(
        (origin, node) -> {
          if (node.shared() && !origin.foreign()) {
            origin.site().handOut(origin.caller());
          }
        });
    state = Owners.of(Set.of(graph.root), false);
    Set<Node> owned = graph.owned();
    owned.remove(graph.root);
    Stream.concat(calls.stream(), analysis.intercepted.stream())
        .forEach(call -> entries.put(call.body, entry(call, graph, owned)));
    Stream.of(watched.fields).forEach(field -> explain(field, graph));
    locks =
        replayed.stream()
            .anyMatch(
                body ->
                    body.is(Opcodes.ACC_SYNCHRONIZED)
                        || Stream.of(body.sites).anyMatch(site -> site.is(Site.LOCKS)));
  }

  private static Entry entry(Context call, Graph graph, Set<Node> owned) {
    boolean changes = false;
    boolean adds = false;
    String problem = null;
    for (Context context : call.reach()) {
      changes |= !graph.sharedFields.keySet().containsAll(context.written);
      for (Node changed : context.changed) {
        changes |= owned.contains(changed) || backs(owned, changed, new HashSet<>());
      }
      adds |= !Collections.disjoint(owned, context.addedTo);
      problem = problem == null ? context.problem : problem;
    }
    Set<Node> made =
        call.returned.stream()
            .filter(node -> !node.outside && node != graph.root)
            .collect(Collectors.toSet());
    return new Entry(
        call.body, changes, adds, problem, made.isEmpty() ? null : Owners.of(made, true));
  }

  private static boolean backs(Set<Node> owned, Node view, Set<Node> seen) {
    return seen.add(view)
        && view.at(Node.Edge.BACKING).stream()
            .anyMatch(node -> owned.contains(node) || backs(owned, node, seen));
  }

  private void explain(FieldInfo field, Graph graph) {
    String how = graph.sharedFields.get(field);
    for (Node node : graph.root.at(field)) {
      if (how == null && node.shared()) {
        how = node.outside ? "it is not made by the class" : node.escape;
      }
    }
    if (how != null) {
      leftOutside.put(field.name(), how);
    }
    for (Node held : graph.elements(graph.root.at(field))) {
      ClassInfo type = held.type;
      if (how == null
          && held.shared()
          && held.isHelper()
          && type != null
          && Stream.of(type.fields).anyMatch(each -> !each.isFinal())) {
        sharedHelpers.putIfAbsent(ClassInfo.shortName(type.type), String.valueOf(held.escape));
      }
    }
  }
}
