package io.linwatch.internal.check.fifo;

import io.linwatch.internal.check.Journal;
import io.linwatch.internal.check.LengthBound;
import io.linwatch.internal.check.fifo.Frontier.Outcome;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.specs.OperationType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One unbroken run of checking, from a start that is empty or unknown to a failure. */
final class Era {
  private static final int LONGEST_JOURNAL = 1 << 18;
  private static final int JOURNAL_WITHOUT_BOUND = 1 << 12;

  /** An unknown part that may be longer than this is as good as endless. */
  private static final long ENDLESS = 1 << 24;

  /** The most enqueues kept behind an endless unknown part. */
  private static final int LONGEST_WAIT = 1 << 16;

  private final Discipline discipline;
  private final int budget;
  private final long unknownAtStart;
  private final Journal journal;
  private Frontier frontier;

  /** Null once the unknown start no longer matters. */
  private @Nullable Alignments alignments;

  private final LengthBound length;

  /** The latest position at which the unknown part may have filled the queue. */
  private long unknownUntil = Long.MIN_VALUE;

  private int responses;
  private boolean bounded;
  private boolean blind;
  private boolean idle;

  Era(Discipline discipline, long unknown, long startsAfter, int budget) {
    this.discipline = discipline;
    this.budget = budget;
    this.unknownAtStart = Math.min(Math.min(unknown, LengthBound.UNLIMITED), discipline.capacity());
    this.length = new LengthBound(unknownAtStart);
    this.frontier = new Frontier(discipline, unknownAtStart, startsAfter, budget);
    this.alignments = unknownAtStart > 0 ? new Alignments(frontier) : null;
    this.journal = new Journal(startsAfter, journalLength());
  }

  Frontier frontier() {
    return frontier;
  }

  Journal journal() {
    return journal;
  }

  /** Whether the last call fitted only as far as could be told with the start unknown. */
  boolean blind() {
    return blind;
  }

  Outcome respond(Operation call, OperationType type) {
    Outcome outcome;
    boolean learning = alignments != null;
    if (alignments == null) {
      blind = call.invokedAt() < unknownUntil && type.refused(call);
      outcome = frontier.respond(call, type);
      // A spinning consumer must not flush the evidence out of the journal.
      boolean wasIdle = idle;
      idle = type.foundEmpty(call) && outcome == Outcome.FITS && frontier.isBare();
      if (!idle || !wasIdle) {
        journal.add(call);
      }
    } else {
      outcome = learn(call, type, alignments);
    }
    length.count(call, type, outcome == Outcome.FITS && isSure(call) && !discipline.stutters());
    if (outcome == Outcome.FITS && (++responses % 64 == 0 || (learning && alignments == null))) {
      review();
    }
    return outcome;
  }

  private Outcome learn(Operation call, OperationType type, Alignments known) {
    blind =
        type.inserts()
            ? type.refused(call) && call.invokedAt() < unknownUntil
            : (call.result() != null || type.foundEmpty(call)) && known.mayHaveMetUnknown(call);
    if (known.unknownHeld() > 0) {
      unknownUntil = call.respondedAt();
      blind |= type.refused(call);
    }
    journal.add(call);
    Outcome outcome = frontier.respond(call, type);
    if (outcome == Outcome.VIOLATES && known.partial()) {
      Stretch.Run again = recent(call).run(discipline, budget);
      if (again.outcome() != Outcome.FITS && again.position() != call.respondedAt()) {
        return Outcome.OVER_BUDGET;
      }
      outcome = again.outcome();
      frontier = again.frontier();
      known = new Alignments(frontier);
      alignments = known;
      blind |= !journal.complete();
    }
    if (outcome == Outcome.FITS) {
      blind |= known.unknownHeld() > 0;
      known.thin();
      if (known.resolved()) {
        alignments = null;
        frontier.learned();
      }
    }
    return outcome;
  }

  private void review() {
    if (alignments == null || !alignments.partial()) {
      length.limit(frontier.mostHeld(), frontier.calls.dequeues.size());
    }
    journal.resize(journalLength());
  }

  /** With an unknown start, long enough for the queue to turn over twice. */
  private int journalLength() {
    if (alignments == null) {
      return Frontier.EVIDENCE;
    }
    long turnover = length.most(0) * (1L + Math.min(discipline.returns(), 4));
    return length.held() > ENDLESS
        ? JOURNAL_WITHOUT_BOUND
        : (int) Math.min(LONGEST_JOURNAL, 2 * turnover + 1_024);
  }

  private boolean isSure(Operation call) {
    return call.status() == Status.OK && !frontier.calls.inherited(call);
  }

  /** The journal and the pending calls, with a bound worked back from the length bound. */
  Stretch recent(Operation last) {
    List<Operation> calls = journal.calls();
    calls.addAll(frontier.calls.pending());
    long unknown = length.held();
    for (Operation call : calls) {
      OperationType type = discipline.typeOf(call);
      boolean counted = call.respondedAt() < last.respondedAt();
      if (type.inserts()) {
        unknown += call.invokedAt() <= journal.startsAfter() || call.inherited() ? 1 : 0;
        unknown -= counted && isSure(call) && !type.refused(call) ? 1 : 0;
      } else if (counted && type.removes() && !type.foundEmpty(call)) {
        unknown++;
      }
    }
    if (journal.complete()) {
      unknown = Math.min(unknown, unknownAtStart);
    }
    return new Stretch(Math.max(unknown, 0), journal.startsAfter(), calls);
  }

  /** The most that the queue can hold now, whatever the pending calls have done. */
  long mostHeld() {
    return length.most(frontier.calls.enqueues.size());
  }

  boolean surelyEmpty() {
    return alignments == null && frontier.isBare();
  }

  boolean wantsBound() {
    return !bounded && alignments != null && alignments.unknownHeld() > Frontier.EVIDENCE;
  }

  void bound(long elements) {
    if (alignments != null && elements < LengthBound.UNLIMITED) {
      bounded = true;
      alignments.bound(elements);
      boundLength(elements + length.added());
    }
  }

  /**
   * Judging the journal again takes time in the square of the length bound, so a low one matters.
   */
  void boundLength(long elements) {
    if (alignments != null && elements < LengthBound.UNLIMITED) {
      length.limit(elements, frontier.calls.dequeues.size());
      journal.resize(journalLength());
    }
  }

  /** Whether so many enqueues wait behind an endless unknown part that it is best to start over. */
  boolean hopeless() {
    if (alignments == null || length.added() < LONGEST_WAIT || length.added() % 1_024 != 0) {
      return false;
    }
    long unknown = alignments.unknownHeld();
    return unknown > ENDLESS || (unknown > 0 && frontier.calls.valuesRemembered() > ENDLESS / 16);
  }
}
