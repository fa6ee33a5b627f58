package io.linwatch.agent.internal.replica.calls;

import io.linwatch.agent.internal.replica.boundary.Boundary;
import io.linwatch.agent.internal.replica.boundary.Neighbours;
import io.linwatch.agent.internal.replica.code.Body;
import io.linwatch.agent.internal.replica.code.ClassInfo;
import io.linwatch.agent.internal.replica.code.Program;
import java.util.Collections;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A class that is its own spec, with all that its objects share. */
public final class ReplayedClass {
  public final Program program;
  public final ClassInfo type;
  public final Boundary boundary;
  public final Neighbours neighbours;

  /** Whether a call has been seen to undo a change of its own, which others may see meanwhile. */
  public volatile boolean showsCallsInProgress;

  /** Whether a call has been seen to change one of the JDK's collections with no lock held. */
  public volatile boolean changesUnlocked;

  private final @Nullable ReplayedMethod[] methods;

  /**
   * @param numbered the methods that are recorded, by the numbers that the advice gives
   * @param excused the names of those that are not meant to be atomic
   */
  public ReplayedClass(
      Program program,
      ClassInfo type,
      Boundary boundary,
      Neighbours neighbours,
      Map<Integer, Body> numbered,
      Set<String> excused) {
    this.program = program;
    this.type = type;
    this.boundary = boundary;
    this.neighbours = neighbours;
    methods = new ReplayedMethod[Collections.max(numbered.keySet()) + 1];
    numbered.forEach(
        (number, body) ->
            methods[number] =
                new ReplayedMethod(
                    this,
                    Objects.requireNonNull(boundary.entries.get(body)),
                    excused.contains(body.name)));
  }

  ReplayedMethod method(int number) {
    return Objects.requireNonNull(methods[number]);
  }

  boolean mayChange(int number) {
    ReplayedMethod method = number < methods.length ? methods[number] : null;
    return method == null || method.changes;
  }
}
