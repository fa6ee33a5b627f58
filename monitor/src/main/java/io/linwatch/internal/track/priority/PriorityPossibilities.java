package io.linwatch.internal.track.priority;

import io.linwatch.internal.history.Start;
import io.linwatch.internal.track.Budget;
import io.linwatch.internal.track.batch.BatchCall;
import io.linwatch.internal.track.batch.BatchPossibilities;
import io.linwatch.internal.track.batch.Fit;
import io.linwatch.internal.track.batch.OverBudget;
import io.linwatch.internal.track.batch.PendingByType;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * The possibilities of a priority queue that has no capacity.
 *
 * <p>An element is <i>surely held</i> from the first response of the calls that touch it to their
 * last invocation. Given which enqueue each result comes from, a history is linearizable exactly if
 * every dequeue and peek has a moment, after its element's enqueue began, at which no smaller
 * element is surely held. For then each enqueue can go as late and each dequeue as early as such
 * moments allow, and an element is held longer than surely only while a smaller one is, which was
 * in the way of the same calls already. Elements that tie never meet in this rule.
 *
 * <p>Invariant: each call that has responded has such a moment, provided that the required removals
 * are met. Each is placed at its response, looking back, so no result is needed early. With
 * distinct values and known results there is one possibility; otherwise they differ in a few
 * copies, and share the rest.
 */
final class PriorityPossibilities implements BatchPossibilities {
  private record Saved(
      List<PriorityPossibility> possibilities, UnknownRanks unknowns, long passed) {}

  private final PendingByType pending;
  private final boolean distinct;
  private final int budget;
  private final RankOrder order = new RankOrder();
  private final SharedCopies backlog = new SharedCopies(order);
  private final HeldSpans spans = new HeldSpans(order);
  private final PriorityRead reading;
  private final PriorityMerger merger;
  private final DequeueFastPath fastPath;
  private List<PriorityPossibility> possibilities =
      new ArrayList<>(List.of(PriorityPossibility.PLAIN));
  private List<PriorityPossibility> next = new ArrayList<>();
  private UnknownRanks unknowns;
  private Saved saved;

  /** With {@code distinct}, no value is ever offered twice. */
  PriorityPossibilities(Start start, PendingByType pending, Budget budget, boolean distinct) {
    this.pending = pending;
    this.distinct = distinct;
    this.budget = budget.possibilities();
    MomentSearch moments = new MomentSearch(pending, order, backlog, spans);
    reading = new PriorityRead(pending, order, backlog, moments);
    merger = new PriorityMerger(pending, order, backlog, spans, this.budget, false);
    fastPath = new DequeueFastPath(pending, order, backlog, moments, merger);
    unknowns = new UnknownRanks(start, pending, order);
    saved = new Saved(List.copyOf(possibilities), unknowns.copy(), merger.passed);
  }

  @Override
  public void invoke(BatchCall call) {
    unknowns.invoke(call);
  }

  @Override
  public Fit respond(BatchCall call) {
    merger.tick(call.end());
    if (possibilities.size() == 1
        && call.sure()
        && call.floor == null
        && !call.reclassified
        && tryFastPath(call)) {
      return Fit.CHECKED;
    }
    boolean passed = !call.type.inserts() && call.start < merger.passed && !call.failed();
    if (passed && call.type.reads()) {
      excuse(call);
      return Fit.FORGOTTEN;
    }
    next.clear();
    Fit fit = call.type.inserts() ? add(call) : read(call);
    if (next.isEmpty()) {
      return Fit.NONE;
    }
    if (!call.type.inserts() && call.sure() && !passed) {
      unknowns.learn(call);
    }
    List<PriorityPossibility> emptied = possibilities;
    possibilities = next;
    next = emptied;
    merger.merge(possibilities);
    return passed ? Fit.FORGOTTEN : fit;
  }

  /** The common cases, for a call that can have met no element of unknown origin. */
  private boolean tryFastPath(BatchCall call) {
    PriorityPossibility only = possibilities.get(0);
    PriorityPossibility after = null;
    if (call.type.inserts()) {
      if (!only.effects().has(call)) {
        backlog.add(Copy.of(call, order, call.end()));
        return true;
      }
      after = only.without(call);
    } else if (call.type.removes()
        && call.value() != null
        && call.start > merger.passed
        && pending.peekers.size() == 0) {
      after = fastPath.apply(call, only);
    }
    if (after != null) {
      possibilities.set(0, after);
    }
    return after != null;
  }

  private Fit add(BatchCall adder) {
    if (adder.reclassified) {
      unknowns.reclassify(adder.element(), adder.end(), adder);
    }
    Copy copy = adder.failed() || adder.value() == null ? null : Copy.of(adder, order, adder.end());
    for (int i = 0; i < possibilities.size(); i++) {
      PriorityPossibility from = possibilities.get(i);
      if (from.effects().has(adder)) {
        if (copy != null || from.effects().has(adder, UnknownRanks.RECLASSIFIED)) {
          next.add(from.without(adder));
        }
      } else {
        if (!adder.sure()) {
          next.add(from);
        }
        if (copy != null) {
          next.add(from.holding(copy));
        }
      }
    }
    return Fit.CHECKED;
  }

  private Fit read(BatchCall call) {
    reading.begin(call, merger.passed, next);
    if (call.value() != null && (unknowns.canServe(call) || unknowns.couldServe(call))) {
      return readAmongUnknowns(call);
    }
    for (int i = 0; i < possibilities.size(); i++) {
      PriorityPossibility from = possibilities.get(i);
      if (!call.sure() && pending.canMeet(from.required())) {
        next.add(from);
      }
      if (call.unseen()) {
        takeAny(call, from);
      } else if (from.effects().has(call, call.value())) {
        next.add(from.without(call));
      } else if (call.value() != null) {
        from = from.without(call);
        reading.prepare(call.element(), from);
        reading.useCopies(from);
      } else if (call.sure()) {
        reading.findEmpty(from.without(call));
      }
    }
    return call.sure() && unknowns.couldServe(call) ? Fit.UNKNOWN_STATE : Fit.CHECKED;
  }

  /** An old copy is always better to take than an element of unknown origin, which is older. */
  private Fit readAmongUnknowns(BatchCall call) {
    boolean reclassifies = call.type.removes() && unknowns.canServe(call);
    boolean judged = true;
    int inDoubt = -1;
    boolean tookKnownCopy = false;
    for (PriorityPossibility possibility : possibilities) {
      PriorityPossibility from = possibility.without(call);
      if (possibility.effects().has(call, call.value())) {
        next.add(from);
        continue;
      }
      Candidates choice = reading.prepare(call.element(), from);
      List<Copy> alternatives = reading.alternatives();
      if (call.sure()
          && distinct
          && alternatives.stream().anyMatch(copy -> !copy.source().inherited())) {
        reading.useCopies(from);
        tookKnownCopy = true;
      } else if (call.sure() && choice.old != null) {
        reading.useCopies(from);
        inDoubt = Math.max(inDoubt, 1);
      } else if (reclassifies) {
        judged &= reading.explainedBy(alternatives, from);
        reading.reclassify(alternatives, from, unknowns);
        inDoubt = Math.max(inDoubt, alternatives.size());
      } else {
        judged = false;
        if (call.type.removes()) {
          reading.useCopies(from);
        }
        if (call.sure()) {
          reading.useUnknown(from, unknowns);
        } else if (pending.canMeet(from.required())) {
          next.add(from);
        }
      }
    }
    if (call.type.removes() && inDoubt >= 0) {
      // All possibilities share the count, so it falls only if it does in each.
      unknowns.served(call, Math.max(inDoubt, tookKnownCopy ? 1 : 0));
    }
    return judged ? Fit.CHECKED : Fit.UNKNOWN_STATE;
  }

  /**
   * Tries each value in turn, until more smaller copies are in the way than pending dequeues could
   * take.
   */
  private void takeAny(BatchCall call, PriorityPossibility from) {
    List<Copy> copies = new ArrayList<>(from.own());
    backlog.stream().forEach(copies::add);
    for (int i = 0; i < pending.adders.size(); i++) {
      if (pending.mayAdd(pending.adders.get(i))) {
        copies.add(Copy.of(pending.adders.get(i), order, call.end()));
      }
    }
    copies.sort((a, b) -> order.compare(a.key(), a.value(), b.key(), b.value()));
    List<Copy> old = copies.stream().filter(copy -> copy.since() < call.start).toList();
    int reach = pending.takers.size();
    for (Object value : copies.stream().map(Copy::value).distinct().toList()) {
      if (reach < old.size() && order.compare(old.get(reach).value(), value) < 0) {
        return;
      }
      reading.prepare(value, from);
      reading.useCopies(from);
      if (next.size() > budget) {
        throw new OverBudget();
      }
    }
  }

  @Override
  public void excuse(BatchCall peek) {
    possibilities.replaceAll(possibility -> possibility.without(peek));
    merger.merge(possibilities);
  }

  @Override
  public void commit() {
    unknowns.closeIfSpent();
    backlog.commit();
    spans.commit(merger.horizon());
    if (spans.byEnd().size() > 4_096 + 4 * (backlog.size() + pending.size())) {
      spans.condense(marks());
    }
    saved = new Saved(List.copyOf(possibilities), unknowns.copy(), merger.passed);
  }

  private LongStream marks() {
    LongStream.Builder marks = LongStream.builder().add(merger.horizon());
    pending.all().forEach(call -> marks.add(call.start));
    Stream.concat(backlog.stream(), possibilities.stream().flatMap(each -> each.own().stream()))
        .forEach(copy -> marks.add(copy.since()).add(copy.earliest()));
    possibilities.stream()
        .flatMap(each -> each.spans().stream())
        .forEach(span -> marks.add(span.from()).add(span.to()));
    return marks.build();
  }

  @Override
  public void rollBack() {
    backlog.rollBack();
    spans.rollBack();
    possibilities = new ArrayList<>(saved.possibilities);
    unknowns = saved.unknowns.copy();
    merger.rollBack(saved.passed);
  }

  @Override
  public boolean wantsBound() {
    return unknowns.wantsBound();
  }

  @Override
  public void bound(long elements, long position) {
    unknowns.bound(elements, position);
  }

  /** Whether a call invoked now could not meet an element of unknown origin. */
  boolean known() {
    return unknowns.gone();
  }

  /** Whether the contents are known, and no pending call has anything to look back on. */
  boolean plain() {
    if (!known()
        || possibilities.size() > 1
        || !possibilities.get(0).equals(PriorityPossibility.PLAIN)) {
      return false;
    }
    return pending.size() == 0
        || (backlog.size() == 0 && pending.all().stream().noneMatch(unknowns::couldServeAny));
  }

  Stream<Copy> held() {
    return backlog.stream();
  }

  @Override
  public int count() {
    return possibilities.size();
  }

  @Override
  public long size() {
    return backlog.size()
        + spans.byEnd().size()
        + possibilities.size() * (1L + possibilities.get(0).own().size());
  }
}
