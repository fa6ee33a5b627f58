package io.linwatch.agent.internal.replica.calls;

import io.linwatch.agent.internal.replica.boundary.Boundary;
import io.linwatch.agent.internal.replica.code.Body;
import io.linwatch.agent.internal.replica.heap.Ownership;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** One method of a class that is its own spec. */
public final class ReplayedMethod {
  final ReplayedClass owner;
  public final Body body;

  /** Whether it may change the object's own state. */
  public final boolean changes;

  /** Whether it may add to a collection of its own, as a sweep does not. */
  public final boolean adds;

  /** Whether the user has said that it is not meant to be atomic. */
  public final boolean excused;

  /** Whether some call of it has been found to wait in one state and not in another. */
  public volatile boolean waitsForState;

  /**
   * Whether any replay of it has waited, and how often that was looked into. Races are harmless.
   */
  public boolean waits;

  public int probes;

  final @Nullable Ownership result;
  final boolean locks;

  /**
   * The arguments, counted from 1, that the interpreter holds as ints; and whether the result is.
   */
  final int[] narrow;

  final boolean narrowResult;

  ReplayedMethod(ReplayedClass owner, Boundary.Entry entry, boolean excused) {
    this.owner = owner;
    body = entry.body();
    changes = entry.changes();
    adds = entry.adds();
    result = entry.result();
    locks = body.is(Opcodes.ACC_SYNCHRONIZED);
    narrow =
        IntStream.rangeClosed(1, body.parameters.length)
            .filter(i -> body.parameters[i - 1].getSort() < Type.INT)
            .toArray();
    narrowResult = body.result.getSort() < Type.INT;
    this.excused = excused;
  }

  /** Such as {@code withdraw(String, long)}. */
  @Override
  public String toString() {
    return Stream.of(body.parameters)
        .map(type -> type.getClassName().replaceFirst(".*[.$]", ""))
        .collect(Collectors.joining(", ", body.name + "(", ")"));
  }
}
