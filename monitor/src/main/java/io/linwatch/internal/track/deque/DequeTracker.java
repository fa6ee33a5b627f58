package io.linwatch.internal.track.deque;

import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.PendingCalls;
import io.linwatch.internal.history.Start;
import io.linwatch.internal.specs.DequeSpec;
import io.linwatch.internal.specs.OperationType;
import io.linwatch.internal.track.Budget;
import io.linwatch.internal.track.Journal;
import io.linwatch.internal.track.LengthBound;
import io.linwatch.internal.track.Tracker;
import io.linwatch.internal.track.TrackerFactory;
import io.linwatch.internal.track.Verdicts;
import io.linwatch.internal.track.listed.ListedTracker;
import java.util.List;

/**
 * Tracks a deque as a queue or a stack while its calls allow, and by listing while they do not.
 *
 * <p>A history whose calls all fit one {@link Form} is a history of that simpler object, so its
 * tracker is exact for it. A change of form replays the journal into a new tracker. That is exact
 * if the journal goes back to the start, or to a moment when the deque was idle and empty.
 * Otherwise the new tracker starts from an unknown state, which is sound.
 */
public final class DequeTracker implements Tracker {
  /** The budget's possibilities for each call in the journal, besides one per element held. */
  private static final int JOURNAL_SHARE = 16;

  /** The calls that must fit a cheap form before it is tried again. */
  private static final int STREAK = 64;

  private static final int BYTES_PER_CALL = 80;

  private final DequeSpec spec;
  private final Budget budget;
  private final Verdicts verdicts;
  private final TrackerFactory simpler;
  private final PendingCalls<Operation> pending = new PendingCalls<>();
  private final LengthBound length;
  private final Journal journal;

  /** What is known of the state where the journal starts, if it is complete. */
  private Start start;

  private DequeView view;
  private int pastEpochs;
  private boolean bounded;

  /** The forms that the last {@link #streak} invocations all fit. */
  private int streakForms = Form.ALL;

  /** The latest position at which the capacity may have mattered. */
  private long nearlyFullAt = Long.MIN_VALUE;

  private long streak;
  private int responses;
  private int inserting;
  private int removing;
  private long lastResponse = Long.MIN_VALUE;
  private long position = Long.MIN_VALUE;

  /** Creates a tracker, which gets those for queues and stacks from {@code simpler}. */
  public DequeTracker(
      DequeSpec spec, Start start, Budget budget, Verdicts verdicts, TrackerFactory simpler) {
    this.spec = spec;
    this.start = start;
    this.budget = budget;
    this.verdicts = verdicts;
    this.simpler = simpler;
    this.journal = new Journal(position, journalLength());
    this.length = new LengthBound(start.known() ? 0 : Math.min(start.atMost(), capacity(spec)));
    this.view = new DequeView(Form.QUEUE, spec, start, budget, verdicts, simpler);
  }

  private static long capacity(DequeSpec spec) {
    return spec.bounded() ? spec.capacity() : Long.MAX_VALUE;
  }

  @Override
  public void invoke(Operation call) {
    OperationType type = spec.typeOf(call);
    position = call.invokedAt();
    inserting += type.inserts() ? 1 : 0;
    removing += type.removes() ? 1 : 0;
    if (length.most(inserting) > capacity(spec)) {
      nearlyFullAt = position;
    }
    int forms = Form.allowing(type) & formsWithRoom();
    streak = (streakForms & forms) == Form.MIXED.bit ? 1 : streak + 1;
    streakForms = streak == 1 ? forms : streakForms & forms;
    if (!view.form.isIn(forms)) {
      changeForm(forms);
    }
    pending.add(call.invokedAt(), call);
    view.invoke(call, type, false);
  }

  @Override
  public void respond(Operation call) {
    OperationType type = spec.typeOf(call);
    long respondedAt = call.respondedAt();
    if (spec.bounded() && type.refused(call)) {
      nearlyFullAt = respondedAt;
      if (view.form.isIn(Form.STACKS)) {
        changeForm(formsWithRoom());
      }
    }
    position = respondedAt;
    pending.remove(call.invokedAt());
    journal.add(call);
    inserting -= type.inserts() ? 1 : 0;
    removing -= type.removes() ? 1 : 0;
    length.count(call, type, !call.inherited());
    view.respond(call, type);
    // An empty result that overlaps no other response bounds the length, unless it is itself wrong.
    if (length.held() > removing
        && type.foundEmpty(call)
        && !call.inherited()
        && lastResponse < call.invokedAt()) {
      view.tracker.settle();
      if (!view.violated) {
        length.limit(0, removing);
      }
    }
    lastResponse = respondedAt;
    noteViolation();
    if (pending.size() == 0 && length.most(inserting) == 0) {
      restartJournal(Start.INITIAL);
    }
    if (++responses % STREAK == 0) {
      review();
    }
  }

  @Override
  public void settle() {
    view.tracker.settle();
    noteViolation();
  }

  /** What led to a violation must not be replayed, nor trusted. */
  private void noteViolation() {
    if (view.violated) {
      view.violated = false;
      length.allowOneMore();
      restartJournal(
          length.limited() ? Start.holdingAtMost(length.most(inserting)) : Start.UNKNOWN);
    }
  }

  private void restartJournal(Start known) {
    start = known;
    journal.restart(position);
  }

  /** A stack's tracker knows no capacity, so it serves only while that cannot matter. */
  private int formsWithRoom() {
    return nearlyFullAt > journal.startsAfter() ? Form.ALL & ~Form.STACKS : Form.ALL;
  }

  private int journalLength() {
    return Math.max(2 * STREAK, budget.possibilities() / JOURNAL_SHARE);
  }

  /** Goes back to a cheap form: soon if that loses nothing, and otherwise after a long streak. */
  private void review() {
    boolean growing = journal.complete() && length.limited();
    journal.resize(
        journalLength() + (growing ? (int) Math.min(length.most(inserting), 1 << 20) : 0));
    boolean cheapIsFree = journal.complete() || view.lost;
    view.lost = false;
    if (view.form == Form.MIXED
        && streak >= Math.max(cheapIsFree ? STREAK : budget.possibilities(), journal.size())) {
      changeForm(streakForms & formsWithRoom());
    }
  }

  /** Takes the cheapest of these forms that also fits the journal and the pending calls. */
  private void changeForm(int allowed) {
    settle();
    List<Operation> calls = journal.calls();
    for (Operation call : pending.toList()) {
      // The new view must meet a call that is responding now as pending, so that its verdict
      // counts.
      Operation copy = call.copy();
      copy.respondAt(Operation.NEVER);
      calls.add(copy);
    }
    int forms = allowed;
    for (Operation call : calls) {
      forms &= Form.allowing(spec.typeOf(call));
    }
    Form form = Form.cheapest(forms);
    if (form == view.form) {
      streak = 0;
      return;
    }
    pastEpochs = epoch() + 1;
    length.startEpoch();
    bounded = false;
    Start from = journal.complete() ? start : Start.UNKNOWN;
    view =
        new DequeView(
            form, spec, from, budget, verdicts, form == Form.MIXED ? ListedTracker::new : simpler);
    view.catchUp(calls, journal.startsAfter());
    if (!from.known() && length.limited()) {
      view.tracker.bound(length.most(inserting));
    }
  }

  @Override
  public boolean wantsBound() {
    return view.tracker.wantsBound()
        || (!bounded && view.form == Form.MIXED && formsWithRoom() != Form.ALL);
  }

  @Override
  public int epoch() {
    return pastEpochs + view.tracker.epoch();
  }

  @Override
  public void bound(long elements) {
    bounded = true;
    length.limit(Math.min(elements, LengthBound.UNLIMITED) + length.added(), removing);
    view.tracker.bound(elements);
  }

  @Override
  public void boundLength(long elements) {
    view.tracker.boundLength(elements);
  }

  @Override
  public long possibilities() {
    return view.tracker.possibilities();
  }

  @Override
  public long footprint() {
    return view.tracker.footprint() + (long) BYTES_PER_CALL * (journal.size() + pending.size());
  }

  @Override
  public void trim(long bytes) {
    if (footprint() > bytes) {
      journal.resize(0);
      view.tracker.trim(bytes);
    }
  }
}
