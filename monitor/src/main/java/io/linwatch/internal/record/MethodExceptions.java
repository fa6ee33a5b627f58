package io.linwatch.internal.record;

import io.linwatch.internal.mapping.Mapping;
import io.linwatch.internal.mapping.Mapping.Result;
import io.linwatch.internal.mapping.MethodRule.Thrown;
import io.linwatch.internal.mapping.Signature;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How the calls of one method have ended, since it first threw what a race may have caused. */
public final class MethodExceptions {
  private static final int MOST_WAITING = 16;
  private static final ThrownCall[] NONE = {};

  private static final Pattern CLOSES =
      Pattern.compile(
          "(?i)(do)?(close|shut_?down|dispose|destroy|stop|terminate|free|deallocate|unmap)(Now|All|Quietly|Async)?");

  public final Signature method;
  public final Mapping mapping;
  final boolean closes;
  private final boolean spread;

  /**
   * The calls that have returned normally, on threads that have also seen it throw.
   *
   * @param quiet those of them that ran while no other thread was using the object
   * @param overlapped the calls that threw while another ran
   * @param alone the calls that threw while none did
   */
  public record Counts(long returned, long quiet, long overlapped, long alone) {}

  private long returned;
  private long quiet;
  private long overlapped;
  private long alone;

  /** One bit for each thread that has seen it throw, by the thread's id. */
  private volatile long threads;

  private volatile ThrownCall[] waiting = NONE;

  /** What the judging thread keeps about this method. */
  public @Nullable Object trial;

  /** Set once one thread alone is known to make it throw. */
  public volatile boolean sequential;

  MethodExceptions(Signature method, Mapping mapping, boolean spread) {
    this.method = method;
    this.mapping = mapping;
    this.spread = spread;
    closes = closes(method);
  }

  static boolean closes(Signature method) {
    return CLOSES.matcher(method.name()).matches()
        && method.parameters().stream()
            .allMatch(type -> type.matches("boolean|long|.*(TimeUnit|Duration)"));
  }

  /** Whether the spec or the user gives the exception a meaning. */
  boolean isMapped(Throwable thrown) {
    return sequential
        || mapping.result() == Result.RAW_OR_THROWN
        || mapping.declared(thrown) != null
        || mapping.meaningOf(thrown, false) == Thrown.EMPTY;
  }

  @Nullable Object[] arguments(Frame frame) {
    return spread && frame.a0 instanceof Object[] all
        ? all
        : Arrays.copyOf(
            new @Nullable Object[] {frame.a0, frame.a1, frame.a2},
            spread ? 0 : method.parameters().size());
  }

  /** An update of the counts may be lost, which only weakens the evidence. */
  void returned(Frame frame, Target target, boolean inQuiet) {
    if (threads == 0 || sequential) {
      return;
    }
    if ((threads >>> frame.stack.caller().id() & 1) != 0) {
      returned++;
      quiet += inQuiet ? 1 : 0;
    }
    for (ThrownCall call : waiting) {
      if (call.target == target && !call.repeated) {
        call.compare(frame, this);
      }
    }
  }

  /** Counts a call that threw, and says whether it is kept to be judged. */
  synchronized boolean add(ThrownCall call) {
    threads = threads | 1L << call.caller.id();
    alone += call.alone ? 1 : 0;
    overlapped += call.overlapped() ? 1 : 0;
    if (call.alone || waiting.length == MOST_WAITING) {
      return false;
    }
    ThrownCall[] more = Arrays.copyOf(waiting, waiting.length + 1);
    more[waiting.length] = call;
    waiting = more;
    return true;
  }

  public synchronized Counts counts() {
    return new Counts(returned, Math.min(quiet, returned), overlapped, alone);
  }

  public boolean anyWaiting() {
    return waiting.length > 0;
  }

  /** Removes and returns the calls that pass a test. */
  public synchronized List<ThrownCall> take(Predicate<ThrownCall> due) {
    Map<Boolean, List<ThrownCall>> parts =
        Stream.of(waiting).collect(Collectors.partitioningBy(due));
    waiting = parts.getOrDefault(false, List.of()).toArray(NONE);
    return parts.getOrDefault(true, List.of());
  }
}
