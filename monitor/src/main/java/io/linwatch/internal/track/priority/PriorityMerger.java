package io.linwatch.internal.track.priority;

import io.linwatch.internal.history.PendingCalls;
import io.linwatch.internal.track.batch.BatchCall;
import io.linwatch.internal.track.batch.OverBudget;
import io.linwatch.internal.track.batch.PendingByType;
import io.linwatch.internal.track.batch.PendingEffects;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Tidies up after a response: drops each possibility that another dominates, and moves what the
 * rest have in common to the shared backlog and spans.
 *
 * <p>Times before the <i>horizon</i> are all alike, because no reader is placed there. It is the
 * first pending reader's invocation, unless a stalled reader keeps too many possibilities apart:
 * then the horizon moves past that reader, which alone goes unchecked.
 */
final class PriorityMerger {
  /** Only a reader that has seen so many responses go by may be passed. */
  private static final int STALL = 256;

  /** The most possibilities with the same contents and effects. Comparing them is quadratic. */
  private static final int MOST_ALIKE = 512;

  private static final List<Copy> NO_COPIES = PriorityPossibility.PLAIN.claimed();

  private record Key(PendingEffects effects, int own, long values) {}

  private final PendingByType pending;
  private final RankOrder order;
  private final SharedCopies backlog;
  private final HeldSpans spans;
  private final int budget;

  /**
   * Whether there is a capacity. A required removal then makes room, so it is not always the worse
   * case.
   */
  private final boolean bounded;

  /** Readers invoked before this have been passed. */
  long passed = Long.MIN_VALUE;

  private long stalledBefore = Long.MIN_VALUE;
  private long lastMark = Long.MIN_VALUE;
  private int sinceMark;

  PriorityMerger(
      PendingByType pending,
      RankOrder order,
      SharedCopies backlog,
      HeldSpans spans,
      int budget,
      boolean bounded) {
    this.bounded = bounded;
    this.pending = pending;
    this.order = order;
    this.backlog = backlog;
    this.spans = spans;
    this.budget = Math.min(budget, 8_192);
  }

  long horizon() {
    return Math.max(passed, pending.firstReader());
  }

  /** Forgets how long readers have been pending, since the responses will be counted again. */
  void rollBack(long passedBefore) {
    passed = passedBefore;
    stalledBefore = Long.MIN_VALUE;
    lastMark = Long.MIN_VALUE;
    sinceMark = 0;
  }

  /** Notes a response, so as to tell which readers have stalled. */
  void tick(long now) {
    if (++sinceMark == STALL) {
      sinceMark = 0;
      stalledBefore = lastMark;
      lastMark = now;
    }
  }

  /** Changes the list in place. */
  void merge(List<PriorityPossibility> possibilities) {
    if (possibilities.size() > 1) {
      divide(possibilities);
      if (prune(possibilities) > Math.max(8, budget / 128) && horizon() < stalledBefore) {
        passed = stalledBefore;
        prune(possibilities);
      }
      if (possibilities.size() > budget) {
        throw new OverBudget();
      }
    }
    if (possibilities.size() > 1) {
      shareCommon(possibilities);
    } else {
      possibilities.set(0, shareAll(possibilities.get(0)));
    }
  }

  /** A copy that some have claimed leaves the backlog, and becomes the others' own. */
  private void divide(List<PriorityPossibility> possibilities) {
    Set<Copy> claimed = new LinkedHashSet<>();
    possibilities.forEach(possibility -> claimed.addAll(possibility.claimed()));
    if ((long) possibilities.size() * (claimed.size() + possibilities.get(0).own().size())
        > 32L * budget) {
      throw new OverBudget();
    }
    claimed.forEach(backlog::remove);
    possibilities.replaceAll(
        each -> {
          List<Copy> own = new ArrayList<>(each.own());
          claimed.stream().filter(copy -> !each.claimed().contains(copy)).forEach(own::add);
          return new PriorityPossibility(each.effects(), own, each.spans(), NO_COPIES);
        });
  }

  /** Returns the most possibilities that are left with the same contents and effects. */
  private int prune(List<PriorityPossibility> possibilities) {
    long horizon = horizon();
    Map<Key, List<PriorityPossibility>> groups = new LinkedHashMap<>();
    for (PriorityPossibility each : possibilities) {
      List<HeldSpan> live = new ArrayList<>(each.spans());
      live.removeIf(span -> !matters(span));
      List<Copy> own = each.own();
      PriorityPossibility next = new PriorityPossibility(each.effects(), own, live, NO_COPIES);
      long values = 0;
      for (Copy copy : own) {
        values += Long.rotateLeft(copy.value().hashCode() * 0x9E3779B97F4A7C15L, 32) | 1;
      }
      List<PriorityPossibility> group =
          groups.computeIfAbsent(
              new Key(each.effects(), own.size(), values), k -> new ArrayList<>());
      if (group.stream().noneMatch(other -> dominates(other, next, horizon))) {
        group.removeIf(other -> dominates(next, other, horizon));
        group.add(next);
      }
      if (group.size() > MOST_ALIKE) {
        throw new OverBudget();
      }
    }
    possibilities.clear();
    groups.values().forEach(possibilities::addAll);
    return groups.values().stream().mapToInt(List::size).max().orElse(0);
  }

  /** Whether each copy and each span of one is at most as much in the way as one of the other's. */
  private boolean dominates(PriorityPossibility better, PriorityPossibility worse, long horizon) {
    for (HeldSpan span : better.spans()) {
      int match = worse.spans().size() - 1;
      while (match >= 0 && !within(span, worse.spans().get(match), horizon)) {
        match--;
      }
      if (match < 0) {
        return false;
      }
    }
    List<Copy> unmatched = new ArrayList<>(worse.own());
    for (Copy copy : better.own()) {
      int match = unmatched.indexOf(copy);
      for (int i = 0; i < unmatched.size() && match < 0; i++) {
        match = easier(copy, unmatched.get(i), horizon) ? i : -1;
      }
      if (match < 0) {
        return false;
      }
      unmatched.remove(match);
    }
    return true;
  }

  private boolean within(HeldSpan span, HeldSpan other, long horizon) {
    return Math.max(span.from(), horizon) >= other.from()
        && span.to() <= other.to()
        && order.compare(span.key(), span.value(), other.key(), other.value()) >= 0;
  }

  private boolean easier(Copy copy, Copy other, long horizon) {
    return Math.max(copy.since(), horizon) >= other.since()
        && copy.earliest() <= Math.max(other.earliest(), horizon)
        && (!copy.isRequired()
            || (other.isRequired() && copy.deadline() > pending.lastReaderBefore(other.deadline())))
        && (!bounded || copy.isRequired() == other.isRequired())
        && copy.value().equals(other.value());
  }

  private void shareCommon(List<PriorityPossibility> possibilities) {
    List<Copy> copies = new ArrayList<>(possibilities.get(0).own());
    List<HeldSpan> common = new ArrayList<>(possibilities.get(0).spans());
    copies.removeIf(Copy::isRequired);
    for (PriorityPossibility each : possibilities) {
      copies.retainAll(each.own());
      common.retainAll(each.spans());
    }
    if (!copies.isEmpty() || !common.isEmpty()) {
      possibilities.replaceAll(
          each ->
              new PriorityPossibility(
                  each.effects(),
                  minus(each.own(), copies),
                  minus(each.spans(), common),
                  NO_COPIES));
    }
    copies.forEach(backlog::add);
    common.forEach(spans::add);
  }

  private static <T> List<T> minus(List<T> items, List<T> gone) {
    List<T> left = new ArrayList<>(items);
    left.removeAll(gone);
    return left;
  }

  /** A lone possibility shares everything but its required removals. */
  private PriorityPossibility shareAll(PriorityPossibility only) {
    List<Copy> required = only.required();
    if (only.claimed().isEmpty()
        && only.spans().isEmpty()
        && required.size() == only.own().size()) {
      return only;
    }
    for (int i = 0; i < only.claimed().size(); i++) {
      backlog.remove(only.claimed().get(i));
    }
    for (int i = 0; i < only.own().size(); i++) {
      if (!only.own().get(i).isRequired()) {
        backlog.add(only.own().get(i));
      }
    }
    for (int i = 0; i < only.spans().size(); i++) {
      share(only.spans().get(i));
    }
    return new PriorityPossibility(
        only.effects(), required, PriorityPossibility.PLAIN.spans(), NO_COPIES);
  }

  void share(HeldSpan span) {
    if (matters(span)) {
      spans.add(span);
    }
  }

  /** Whether a reader invoked before the span's end may return something greater. */
  private boolean matters(HeldSpan span) {
    return span.to() > passed && (hinders(span, pending.takers) || hinders(span, pending.peekers));
  }

  private boolean hinders(HeldSpan span, PendingCalls<BatchCall> readers) {
    for (int i = 0; i < readers.size() && readers.get(i).start < span.to(); i++) {
      if (order.mayExceed(readers.get(i), span.key(), span.value(), pending)) {
        return true;
      }
    }
    return false;
  }
}
