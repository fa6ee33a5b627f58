package io.linwatch.agent.internal.discovery;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Which objects of one class the samples show to be shared: changed, and used by threads in turn.
 * Callers write it with no lock, from inside any class, so it uses no collection. A lost update
 * loses a sample.
 */
public final class Sharing {
  private static final int SLOTS = 64;
  private static final long LASTING = 200_000_000;

  /** An object that is made by one thread, and handed to another and back, is not yet shared. */
  private static final int SWITCHES = 3;

  private static final class Sample extends WeakReference<Object> {
    final long firstSeenAt;
    long lastSeenAt;
    int thread;
    int switches;
    int writes;

    /** How many samples of other objects it outlasts. */
    int credit;

    Sample(Object object, int thread, long now) {
      super(object);
      this.thread = thread;
      firstSeenAt = now;
    }

    boolean lasts() {
      return lastSeenAt - firstSeenAt >= LASTING;
    }

    boolean shared() {
      return switches >= SWITCHES && writes >= 2;
    }
  }

  private final @Nullable Sample[] samples = new Sample[SLOTS];
  private double calls;
  private double switches;
  private double lastingSwitches;

  /**
   * Notes a call.
   *
   * @param weight how many calls it stands for
   * @param now a coarse time, in nanoseconds
   */
  public void record(Object object, boolean writes, double weight, long now) {
    calls += weight;
    int thread = System.identityHashCode(Thread.currentThread());
    int slot = System.identityHashCode(object) & (SLOTS - 1);
    Sample sample = samples[slot];
    if (sample == null || !sample.refersTo(object)) {
      if (sample != null && --sample.credit > 0) {
        return;
      }
      sample = new Sample(object, thread, now);
      samples[slot] = sample;
    }
    sample.lastSeenAt = now;
    sample.writes += writes && sample.writes < 2 ? 1 : 0;
    if (sample.thread != thread) {
      sample.thread = thread;
      sample.switches += sample.switches < SWITCHES ? 1 : 0;
      switches += sample.shared() ? 1 : 0;
      lastingSwitches += sample.shared() && sample.lasts() ? 1 : 0;
    }
    sample.credit += sample.credit < (sample.shared() ? 64 : 8) ? 2 : 0;
  }

  /** An estimate of the calls so far. */
  public double calls() {
    return calls;
  }

  /** How often a shared object was seen to pass from one thread to another. */
  public double switches() {
    return switches;
  }

  /** Whether nearly all the sharing was of objects that were soon gone. */
  public boolean isShortLived() {
    return lastingSwitches < switches / 10;
  }

  /** The shared objects that have been in use for a while. */
  public List<Object> lasting() {
    List<Object> objects = new ArrayList<>();
    for (Sample sample : samples) {
      Object object = sample != null && sample.shared() && sample.lasts() ? sample.get() : null;
      if (object != null) {
        objects.add(object);
      }
    }
    return objects;
  }
}
