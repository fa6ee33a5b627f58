package io.linwatch.agent.internal.replica.run;

import io.linwatch.agent.internal.replica.calls.CallRecord;
import io.linwatch.agent.internal.replica.code.Program;
import io.linwatch.agent.internal.replica.heap.Heap;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The state of one replay of one call, and its limits. */
final class Run {
  private static final long MOST_INSTRUCTIONS = 4_000_000;
  private static final long MOST_SLOTS = 1 << 20;
  private static final int MOST_PAUSES = 1024;

  /**
   * Stands for an answer that the real call did not ask for. It may be stored and returned, and
   * matches any result. A replay that must know what it is stops.
   */
  static final Object UNKNOWN = new Object();

  final Heap heap;
  final Program program;
  final CallRecord call;

  /** Whether the real call has ended, so that its record may be read. */
  final boolean ended;

  final Answers answers;
  final Accesses accesses;
  final Slots slots;
  final Invoker invoker;

  long instructions;

  /** Why the real call could rightly have gone otherwise, or null. */
  @Nullable String doubt;

  /** Whether an object has another identity hash here than its real counterpart. */
  boolean ownHashes;

  /** What it has asked for that the real call did not, other than of a logger or a meter. */
  @Nullable String unasked;

  /** Whether it has skipped a call that was to look at one of its objects. */
  boolean showedObjects;

  /** Whether it has had to wait for another thread. */
  boolean waited;

  /** Whether it has counted or walked a concurrent collection, which is not atomic. */
  boolean counted;

  boolean walked;

  private long allocated;
  private int pauses;

  Run(
      Heap heap,
      Frames frames,
      CallRecord call,
      boolean ended,
      Answers answers,
      Accesses accesses) {
    this.ended = ended;
    this.heap = heap;
    this.call = call;
    this.answers = answers;
    this.accesses = accesses;
    program = call.owner().program;
    slots = new Slots(this);
    invoker = new Invoker(this, frames);
  }

  void work(long amount) {
    instructions += amount;
    if (instructions > MOST_INSTRUCTIONS) {
      throw new Stop("its replay took more than 4 million instructions");
    }
  }

  void allocate(long count) {
    allocated += count + 4;
    if (allocated > MOST_SLOTS) {
      throw new Stop("its replay made more than a million fields and elements");
    }
  }

  void doubt(String why) {
    doubt = doubt == null ? why : doubt;
  }

  /** Stops if a value that must be known is not. */
  @Nullable Object needed(@Nullable Object value) {
    if (value == UNKNOWN) {
      throw new Stop(
          "in some order it needs "
              + Objects.toString(unasked, "an answer")
              + ", which the real call did not ask for");
    }
    return value;
  }

  /** A sleep or a spin. Nothing changes meanwhile, so many of them are a wait for ever. */
  void pause() {
    if (++pauses > MOST_PAUSES) {
      throw Stop.WAITS;
    }
  }

  /** A wait for another thread, which ends only if it has a time limit. */
  void await(boolean timed) {
    if (accesses.changed(heap.writes().size())) {
      doubt("it changes the object and then waits, so other calls can see it half done");
    }
    if (!timed) {
      throw Stop.WAITS;
    }
    waited = true;
    pause();
  }

  /** An exception as the JVM would throw it. */
  Thrown raise(Class<? extends Throwable> type) {
    return new Thrown(slots.create(program.info(type), false));
  }
}
