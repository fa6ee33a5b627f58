package io.linwatch.internal.record;

import org.jspecify.annotations.Nullable;

/**
 * Counts the calls on objects that are not watched now but may be later. Objects share a count by
 * their identity hash, which can only make a newly adopted one wait longer.
 */
final class UnwatchedCalls {
  private final UnrecordedCalls[] counts = new UnrecordedCalls[256];
  private final WeakTable<Target> watched;

  UnwatchedCalls(WeakTable<Target> watched) {
    this.watched = watched;
    for (int i = 0; i < counts.length; i++) {
      counts[i] = new UnrecordedCalls();
    }
  }

  UnrecordedCalls on(Object object) {
    return counts[System.identityHashCode(object) & (counts.length - 1)];
  }

  /** Begins a change to an object that has no entry, or only one that is {@code leaving}. */
  void begin(Registration entry, Object object, @Nullable Target leaving, long kind) {
    UnrecordedCalls count = on(object);
    entry.unrecordedKind = kind;
    count.begin(kind);
    entry.unseen = count;
    Target adopted = watched.find(object);
    if (adopted != null && adopted != leaving) {
      // It was adopted by a thread that may have looked before this call was counted.
      Invocations.beginGap(entry, adopted.front == null ? adopted : adopted.front);
    }
  }

  /** Accounts for an unseen change to an object whose entry is going, and may be replaced. */
  void beginLeaving(Frame frame, Target target) {
    Object object = target.get();
    if (object != null && frame.registration.call == null) {
      frame.release();
      begin(frame.registration, object, target, frame.site.kind);
    }
  }
}
