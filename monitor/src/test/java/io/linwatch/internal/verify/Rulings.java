package io.linwatch.internal.verify;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.internal.checking.SearchCredit;
import io.linwatch.internal.checking.VerifiedTracker;
import io.linwatch.internal.history.History;
import io.linwatch.internal.history.Start;
import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.track.Budget;
import io.linwatch.internal.track.Replay;
import io.linwatch.internal.track.Tally;
import io.linwatch.internal.track.TrackerFactory;
import io.linwatch.internal.track.Trackers;
import io.linwatch.internal.verify.Ruling.Decision;
import io.linwatch.spec.Spec;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** A tracker with the verifier behind it, and what they made of a history. */
public final class Rulings implements VerifiedTracker.Listener {
  public final VerifiedTracker tracker;
  public final Tally tally = new Tally();
  public final List<Ruling> all = new ArrayList<>();
  public long checked;

  /** With so many steps for a search, and time enough however busy the machine is. */
  public Rulings(Spec<?> spec, Start start, Budget budget, TrackerFactory trackers, long steps) {
    SearchCredit credit = new SearchCredit(steps, Duration.ofMinutes(10));
    tracker = new VerifiedTracker(spec, start, budget, trackers, credit, this);
  }

  public Rulings(Spec<?> spec, Start start) {
    this(spec, start, Budget.ONLINE, Trackers::create, SearchCredit.online().stepsPerSearch());
  }

  /** The rulings on what the spec's usual tracker accuses. */
  public static Rulings on(Spec<?> spec, History history) {
    Rulings rulings = new Rulings(spec, history.start());
    Replay.feed(history, rulings.tracker, true);
    return rulings;
  }

  /** Asserts that there was one accusation, and that it was confirmed. */
  public Ruling onlyViolation() {
    assertThat(all).singleElement().matches(Ruling::confirmed);
    return all.get(0);
  }

  public long count(Decision decision) {
    return all.stream().filter(ruling -> ruling.decision() == decision).count();
  }

  @Override
  public void checked(int operations) {
    checked += operations;
    tally.checked(operations);
  }

  @Override
  public void unchecked(Unchecked reason, int operations) {
    tally.unchecked(reason, operations);
  }

  @Override
  public void ruled(Ruling ruling) {
    tally.accuse(ruling.accused());
    all.add(ruling);
  }
}
