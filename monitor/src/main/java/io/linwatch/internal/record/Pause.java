package io.linwatch.internal.record;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A time in which a watch's calls skip the recorder altogether, so that they cost almost nothing.
 *
 * <p>It is a gap in every stream of the watch, with one difference. A call in an ordinary gap
 * counts itself in and out; one in a pause does not. So the pause ends only once somebody has
 * looked at every thread for such calls, and the streams then wait for those as they do after a
 * late attach.
 */
public final class Pause {
  /** What a watch has before its first pause. */
  static final Pause NONE = new Pause(target -> null);

  /** Set after the streams have closed, and cleared before the threads are looked at. */
  volatile boolean skipping;

  private volatile @Nullable Function<Target, @Nullable PreexistingCalls> found;

  Pause(@Nullable Function<Target, @Nullable PreexistingCalls> found) {
    this.found = found;
  }

  void end(Function<Target, @Nullable PreexistingCalls> running) {
    found = running;
  }

  public boolean over() {
    return found != null;
  }

  /** The calls on an object that skipped the recorder and may still run; null if there are none. */
  public @Nullable PreexistingCalls callsOn(Target target) {
    Function<Target, @Nullable PreexistingCalls> running = found;
    return running == null ? () -> PreexistingCalls.ANYTHING : running.apply(target);
  }
}
