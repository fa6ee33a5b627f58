package io.linwatch.internal.engine;

import io.linwatch.internal.history.Operation;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Weighs two explanations for the conflicts of one class with its guessed spec: it has a race, or
 * it is something else than was guessed.
 *
 * <p>Overlap in one conflict proves little. If half of all calls overlap, so do most conflicts of a
 * correct cache that was taken for a map. So each conflict is held against chance. If the guess is
 * wrong, its calls overlap as often as any so many calls do. If there is a race, they run alone at
 * most a tenth as often. The product of these likelihood ratios has one chance in {@link #ODDS} of
 * ever reaching {@link #ODDS} under a wrong guess, as long as the share of overlap is steady.
 *
 * <p>It is not steady for a map whose entries expire: callers that hold each other up are also
 * slower, so more entries expire where calls overlap. An entry that is merely missing therefore
 * counts for nothing, unless the conflicting calls overlapped each other.
 */
final class RaceOdds {
  static final double ODDS = 100;
  static final double ALONE_IN_A_RACE = 0.1;

  /** Among more calls than this, some overlap is to be expected and is not weighed. */
  private static final int MOST_CALLS = 32;

  /** Calls that lie so many events apart leave room for an entry to be evicted or to expire. */
  static final int FAR = 128;

  /** How the calls that conflict overlapped. */
  enum Overlap {
    NONE,
    /** With other calls only, and the conflict is an entry that may have expired. */
    INCIDENTAL,
    WITH_OTHERS,
    WITH_EACH_OTHER
  }

  /**
   * What counts about one conflict.
   *
   * @param calls how many calls conflict
   * @param far whether many other calls lie between them
   */
  record Sample(int calls, Overlap overlap, boolean far) {
    /** Describes the calls that conflict, given in the order of their invocations. */
    static Sample of(List<Operation> calls, boolean mayHaveExpired, OverlapLog overlaps) {
      boolean withOthers = false;
      boolean withEachOther = false;
      boolean far = false;
      long busyUntil = -1;
      for (Operation call : calls) {
        withOthers |= overlaps.between(call.invokedAt(), call.invokedAt());
        withEachOther |= call.invokedAt() < busyUntil;
        far |= busyUntil >= 0 && call.invokedAt() - busyUntil > FAR;
        busyUntil = Math.max(busyUntil, call.respondedAt());
      }
      Overlap outer = mayHaveExpired ? Overlap.INCIDENTAL : Overlap.WITH_OTHERS;
      return new Sample(
          calls.size(),
          withEachOther ? Overlap.WITH_EACH_OTHER : withOthers ? outer : Overlap.NONE,
          far);
    }
  }

  /**
   * Some calls that were judged.
   *
   * @param alone those that overlapped no other
   * @param longAlone those of them that lie {@link #FAR} from the last overlap
   */
  record Counts(long calls, long alone, long longAlone) {
    Counts plus(Counts more) {
      return new Counts(calls + more.calls, alone + more.alone, longAlone + more.longAlone);
    }
  }

  /**
   * The calls of some period, and the conflicts that are held against them, by their number of
   * calls. Calls that overlap each other count as one.
   */
  private static final class Period {
    Counts counts = new Counts(0, 0, 0);
    final long[] overlappedConflicts = new long[MOST_CALLS + 1];
    final long[] aloneConflicts = new long[MOST_CALLS + 1];

    double logOdds(boolean near) {
      double sum = 0;
      for (int size = 1; size <= MOST_CALLS; size++) {
        double calls = counts.calls() + 1.0;
        // Overlap comes in bursts, so calls that lie near each other tend to be alone together.
        double allAlone =
            Math.max(Math.pow(counts.alone() / calls, size), near ? counts.longAlone() / calls : 0);
        sum +=
            overlappedConflicts[size] * Math.log((1 - ALONE_IN_A_RACE * allAlone) / (1 - allAlone));
        sum += aloneConflicts[size] * Math.log(ALONE_IN_A_RACE);
      }
      return sum;
    }
  }

  private final Period whole = new Period();

  /** A cache fits until it is full, so calls from before say nothing about a far conflict. */
  private final Period sinceFirstConflict = new Period();

  private final Set<String> operationsAlone = new HashSet<>();
  private boolean conflicted;
  private long counted;
  private long incidental;
  private long aloneAtFarConflict;

  /** Notes more calls, and the operations of those that ran alone. */
  void count(Counts more, Set<String> operations) {
    whole.counts = whole.counts.plus(more);
    if (conflicted) {
      sinceFirstConflict.counts = sinceFirstConflict.counts.plus(more);
    }
    operationsAlone.addAll(operations);
  }

  /** Notes a conflict that ends in a call of this operation. */
  void add(Sample sample, String operation) {
    conflicted = true;
    Period period = sample.far() ? sinceFirstConflict : whole;
    if (sample.calls() > MOST_CALLS) {
      return;
    }
    if (sample.overlap() == Overlap.NONE) {
      period.aloneConflicts[sample.calls()]++;
    } else if (sample.overlap() == Overlap.INCIDENTAL) {
      incidental++;
    } else if (operationsAlone.contains(operation)
        && (!sample.far() || aloneAtFarConflict < whole.counts.alone())) {
      // An operation that has never run alone may simply mean something else. And one long burst
      // may overfill a bounded queue many times, which is one event and counts once.
      period
          .overlappedConflicts[sample.overlap() == Overlap.WITH_EACH_OTHER ? 1 : sample.calls()]++;
      aloneAtFarConflict = sample.far() ? whole.counts.alone() : aloneAtFarConflict;
      counted++;
    }
  }

  boolean showRace() {
    // Among many expired entries, a few have calls that overlap each other by chance.
    return 4 * counted >= incidental
        && whole.logOdds(true) + sinceFirstConflict.logOdds(false) >= Math.log(ODDS);
  }
}
