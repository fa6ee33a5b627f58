package io.linwatch.internal.track.fifo;

import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.specs.OperationType;
import io.linwatch.internal.track.Journal;
import io.linwatch.internal.track.LengthBound;
import io.linwatch.internal.track.fifo.FifoPossibilities.Outcome;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One unbroken run of checking, from a start that is empty or unknown until the state is forgotten.
 */
final class Epoch {
  private static final int LONGEST_JOURNAL = 1 << 18;
  private static final int JOURNAL_WITHOUT_BOUND = 1 << 12;

  /** An unknown part that may be longer than this is as good as endless. */
  private static final long ENDLESS = 1 << 24;

  /** The most enqueues kept behind an endless unknown part. */
  private static final int LONGEST_WAIT = 1 << 16;

  /** An unknown part that is no longer than this is not worth measuring. */
  private static final int SHORT = 64;

  private final Discipline discipline;
  private final int budget;
  private final long unknownAtStart;

  /** The latest calls, while {@link StartLengths} may need them judged again. */
  private final Journal journal;

  private FifoPossibilities fifo;

  /** Null once the unknown start no longer matters. */
  private @Nullable StartLengths startLengths;

  final LengthBound length;

  /** The latest position at which the unknown part may have filled the queue. */
  private long unknownUntil = Long.MIN_VALUE;

  private int responses;
  private boolean bounded;
  private boolean unjudged;

  Epoch(Discipline discipline, long unknown, long startsAfter, int budget) {
    this.discipline = discipline;
    this.budget = budget;
    this.unknownAtStart = Math.min(Math.min(unknown, LengthBound.UNLIMITED), discipline.capacity());
    this.length = new LengthBound(unknownAtStart);
    this.fifo = new FifoPossibilities(discipline, unknownAtStart, startsAfter, budget);
    this.startLengths = unknownAtStart > 0 ? new StartLengths(fifo) : null;
    this.journal = new Journal(startsAfter, journalLength());
  }

  FifoPossibilities fifo() {
    return fifo;
  }

  Journal journal() {
    return journal;
  }

  /** Whether the last call fitted only as far as could be told with the start unknown. */
  boolean unjudged() {
    return unjudged;
  }

  Outcome respond(Operation call, OperationType type) {
    Outcome outcome;
    boolean learning = startLengths != null;
    if (startLengths == null) {
      unjudged = call.invokedAt() < unknownUntil && type.refused(call);
      outcome = fifo.respond(call, type);

    } else {
      outcome = learn(call, type, startLengths);
    }
    length.count(call, type, outcome == Outcome.FITS && !discipline.stutters() && isSure(call));
    if (outcome == Outcome.VIOLATES
        && type.inserts()
        && (type.refused(call) || call.status() == Status.FAILED)) {
      length.allowOneMore();
    }
    if (outcome == Outcome.FITS && (++responses % 64 == 0 || (learning && startLengths == null))) {
      review();
    }
    return outcome;
  }

  private Outcome learn(Operation call, OperationType type, StartLengths known) {
    unjudged =
        type.inserts()
            ? type.refused(call) && call.invokedAt() < unknownUntil
            : (call.result() != null || type.foundEmpty(call)) && known.mayHaveMetUnknown(call);
    if (known.unknownHeld() > 0) {
      unknownUntil = call.respondedAt();
      unjudged |= type.refused(call);
    }
    journal.add(call);
    Outcome outcome = fifo.respond(call, type);
    if (outcome == Outcome.VIOLATES && known.partial()) {
      Segment.Run again = recent(call).run(discipline, budget);
      if (again.outcome() != Outcome.FITS && again.position() != call.respondedAt()) {
        return Outcome.OVER_BUDGET;
      }
      outcome = again.outcome();
      fifo = again.fifo();
      known = new StartLengths(fifo);
      startLengths = known;
      unjudged |= !journal.complete();
    }
    if (outcome == Outcome.FITS) {
      unjudged |= known.unknownHeld() > 0;
      known.thin();
      if (known.resolved()) {
        startLengths = null;
        fifo.learned();
      }
    }
    return outcome;
  }

  private void review() {
    if (startLengths == null || !startLengths.partial()) {
      length.limit(fifo.mostHeld(), fifo.calls.dequeues.size());
    }
    journal.resize(journalLength());
  }

  /** With an unknown start, long enough for the queue to turn over twice. */
  private int journalLength() {
    if (startLengths == null) {
      return 0;
    }
    long turnover = length.most(0) * (1L + Math.min(discipline.returns(), 4));
    return length.held() > ENDLESS
        ? JOURNAL_WITHOUT_BOUND
        : (int) Math.min(LONGEST_JOURNAL, 2 * turnover + 1_024);
  }

  private boolean isSure(Operation call) {
    return call.status() == Status.OK && !fifo.calls.inherited(call);
  }

  /** The journal and the pending calls, with a bound worked back from the length bound. */
  private Segment recent(Operation last) {
    List<Operation> calls = journal.calls();
    calls.addAll(fifo.calls.pending());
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
    return new Segment(Math.max(unknown, 0), journal.startsAfter(), calls);
  }

  /** The most that the queue can hold now, whatever the pending calls have done. */
  long mostHeld() {
    return length.most(fifo.calls.enqueues.size());
  }

  boolean wantsBound() {
    return !bounded && startLengths != null && startLengths.unknownHeld() > SHORT;
  }

  void bound(long elements) {
    if (startLengths != null && elements < LengthBound.UNLIMITED) {
      bounded = true;
      startLengths.bound(elements);
      boundLength(elements + length.added());
    }
  }

  /**
   * Judging the journal again takes time in the square of the length bound, so a low one matters.
   */
  void boundLength(long elements) {
    if (startLengths != null && elements < LengthBound.UNLIMITED) {
      length.limit(elements, fifo.calls.dequeues.size());
      journal.resize(journalLength());
    }
  }

  /** Whether so many enqueues wait behind an endless unknown part that it is best to start over. */
  boolean waitedTooLong() {
    if (startLengths == null || length.added() < LONGEST_WAIT || length.added() % 1_024 != 0) {
      return false;
    }
    long unknown = startLengths.unknownHeld();
    return unknown > ENDLESS || (unknown > 0 && fifo.calls.valuesRemembered() > ENDLESS / 16);
  }
}
