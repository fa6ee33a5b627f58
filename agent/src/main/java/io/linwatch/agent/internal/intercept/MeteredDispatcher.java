package io.linwatch.agent.internal.intercept;

import io.linwatch.agent.internal.boot.HooksAtSites;
import io.linwatch.agent.internal.replica.calls.SiteRecorder;
import io.linwatch.internal.record.Binding;
import io.linwatch.internal.record.CallStacks;
import io.linwatch.internal.record.Frame;
import io.linwatch.internal.record.Recorder;
import io.linwatch.internal.record.Target;
import io.linwatch.internal.record.Targets;
import io.linwatch.internal.record.Watch;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/**
 * The dispatcher for when watches may be paused. It turns a paused watch's calls away, times a
 * sample of the others, and shows new objects to the classes that patterns found. Without a pattern
 * or a ceiling, none of this is on the path of a call.
 */
final class MeteredDispatcher extends PrivilegedDispatcher {
  /** A longer step has most likely lost its processor. */
  private static final long LONGEST_STEP = 100_000;

  /** The time in the hooks at sites, which belong to no one watch. */
  final LongAdder siteNanos = new LongAdder();

  private final Targets targets;
  private final CallStacks stacks;
  private final Candidates candidates;

  MeteredDispatcher(
      List<Rule> rules,
      Targets targets,
      Recorder recorder,
      Preparations preparations,
      Candidates candidates) {
    super(rules, targets, recorder, preparations);
    this.targets = targets;
    this.stacks = recorder.stacks;
    this.candidates = candidates;
    // Each path must have run before a hook takes it; see WarmUp.
    charge(siteNanos, System.nanoTime());
    boolean unused = stacks.shouldTime() && watchOf(this) == null;
  }

  private static @Nullable Watch watchOf(@Nullable Object found) {
    Binding binding =
        found instanceof Target target
            ? target.binding
            : found instanceof ClassEntry kind ? kind.binding : null;
    return binding == null ? null : binding.watch;
  }

  @Override
  public @Nullable Object find(Object self) {
    Object found = super.find(self);
    Watch watch = watchOf(found);
    return watch != null && watch.skipsCalls() ? null : found;
  }

  @Override
  public @Nullable Object @Nullable [] enter(
      Object found,
      Object self,
      int method,
      @Nullable Object a0,
      @Nullable Object a1,
      @Nullable Object a2) {
    Watch watch = stacks.shouldTime() ? watchOf(found) : null;
    long start = watch == null ? 0 : System.nanoTime();
    @Nullable Object[] ticket = super.enter(found, self, method, a0, a1, a2);
    if (watch != null) {
      try {
        charge(watch.usage.recordingNanos, start);
      } catch (StackOverflowError e) {
        // The call has begun, so its ticket must reach the advice.
      }
    }
    return ticket;
  }

  @Override
  public void exit(
      @Nullable Object[] ticket, @Nullable Object returned, @Nullable Throwable thrown) {
    Watch watch = ticket[0] instanceof Frame frame && stacks.shouldTime() ? frame.watch() : null;
    long start = watch == null ? 0 : System.nanoTime();
    super.exit(ticket, returned, thrown);
    if (watch != null) {
      try {
        charge(watch.usage.recordingNanos, start);
      } catch (StackOverflowError e) {
        // The call has ended, so the advice must not take it for lost.
      }
    }
  }

  @Override
  public void constructed(Object self, String declaring, boolean fromNothing) {
    super.constructed(self, declaring, fromNothing);
    Candidate candidate = candidates.find(self.getClass());
    if (candidate == null
        || !candidate.wantsNewObject()
        || !self.getClass().getName().equals(declaring)) {
      return;
    }
    Object ticket = PrivilegedDispatcher.needed() ? null : stacks.enterMonitor();
    if (ticket != null) {
      try {
        candidate.adoptNew(self, fromNothing);
      } finally {
        stacks.leaveMonitor(ticket);
      }
    }
  }

  /** A field that is named comes before a pattern that happened on the same object. */
  @Override
  protected void holding(Object value, String field, int how) {
    Target target = targets.find(value);
    Object ticket =
        target != null && target.binding.watch.discovered() ? stacks.enterMonitor() : null;
    if (target != null && ticket != null) {
      try {
        targets.forget(target);
      } finally {
        stacks.leaveMonitor(ticket);
      }
    }
    if (target == null || ticket != null) {
      super.holding(value, field, how);
    }
  }

  /** The hooks at sites, with a sample of them timed. */
  HooksAtSites sites() {
    return new SiteRecorder(stacks) {
      @Override
      protected @Nullable Object on(
          int event, @Nullable Object holder, @Nullable Object value, int site) {
        if (!stacks.shouldTime()) {
          return super.on(event, holder, value, site);
        }
        long start = System.nanoTime();
        Object result = super.on(event, holder, value, site);
        charge(siteNanos, start);
        return result;
      }
    };
  }

  private void charge(LongAdder account, long start) {
    long nanos = Math.min(LONGEST_STEP, System.nanoTime() - start);
    Object ticket = stacks.enterMonitor();
    try {
      account.add(CallStacks.TIMED_ONE_IN * nanos);
    } finally {
      stacks.leaveMonitor(ticket);
    }
  }
}
