package io.linwatch.internal.check.priority;

import io.linwatch.internal.check.batch.Call;
import io.linwatch.internal.check.batch.Effects;
import io.linwatch.internal.check.batch.OverBudget;
import io.linwatch.internal.check.batch.Pending;
import io.linwatch.internal.history.PendingCalls;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Tidies up after a response: drops each possibility that another dominates, and moves what the
 * rest have in common to the shared backlog and covers.
 *
 * <p>Times before the <i>horizon</i> are all alike, because no reader is placed there. It is the
 * first pending reader's invocation, unless a stalled reader keeps too many possibilities apart:
 * then the horizon moves past that reader, which alone goes unchecked.
 */
final class Merger {
  /** Only a reader that has seen so many responses go by may be passed. */
  private static final int STALL = 256;

  /** The most possibilities with the same contents and effects. Comparing them is quadratic. */
  private static final int MOST_ALIKE = 512;

  private static final List<Copy> NO_COPIES = Possibility.PLAIN.claimed();

  private record Key(Effects effects, int own, long values) {}

  private final Pending pending;
  private final Order order;
  private final Backlog backlog;
  private final Covers covers;
  private final int budget;

  /** Whether a debt makes room, so that it is more than a burden. */
  private final boolean bounded;

  /** Readers invoked before this have been passed. */
  long passed = Long.MIN_VALUE;

  private long stalledBefore = Long.MIN_VALUE;
  private long lastMark = Long.MIN_VALUE;
  private int sinceMark;

  Merger(
      Pending pending, Order order, Backlog backlog, Covers covers, int budget, boolean bounded) {
    this.bounded = bounded;
    this.pending = pending;
    this.order = order;
    this.backlog = backlog;
    this.covers = covers;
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
  void merge(List<Possibility> possibilities) {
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
  private void divide(List<Possibility> possibilities) {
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
          return new Possibility(each.effects(), own, each.covers(), NO_COPIES);
        });
  }

  /** Returns the most possibilities that are left with the same contents and effects. */
  private int prune(List<Possibility> possibilities) {
    long horizon = horizon();
    Map<Key, List<Possibility>> groups = new LinkedHashMap<>();
    for (Possibility each : possibilities) {
      List<Cover> live = new ArrayList<>(each.covers());
      live.removeIf(cover -> !matters(cover));
      List<Copy> own = each.own();
      Possibility next = new Possibility(each.effects(), own, live, NO_COPIES);
      long values = 0;
      for (Copy copy : own) {
        values += Long.rotateLeft(copy.value().hashCode() * 0x9E3779B97F4A7C15L, 32) | 1;
      }
      List<Possibility> group =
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

  /**
   * Whether each copy and each cover of one is at most as much in the way as one of the other's.
   */
  private boolean dominates(Possibility better, Possibility worse, long horizon) {
    for (Cover cover : better.covers()) {
      int match = worse.covers().size() - 1;
      while (match >= 0 && !within(cover, worse.covers().get(match), horizon)) {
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

  private boolean within(Cover cover, Cover other, long horizon) {
    return Math.max(cover.from(), horizon) >= other.from()
        && cover.to() <= other.to()
        && order.compare(cover.key(), cover.value(), other.key(), other.value()) >= 0;
  }

  private boolean easier(Copy copy, Copy other, long horizon) {
    return Math.max(copy.since(), horizon) >= other.since()
        && copy.earliest() <= Math.max(other.earliest(), horizon)
        && (!copy.owed()
            || (other.owed() && copy.deadline() > pending.lastReaderBefore(other.deadline())))
        && (!bounded || copy.owed() == other.owed())
        && copy.value().equals(other.value());
  }

  private void shareCommon(List<Possibility> possibilities) {
    List<Copy> copies = new ArrayList<>(possibilities.get(0).own());
    List<Cover> common = new ArrayList<>(possibilities.get(0).covers());
    copies.removeIf(Copy::owed);
    for (Possibility each : possibilities) {
      copies.retainAll(each.own());
      common.retainAll(each.covers());
    }
    if (!copies.isEmpty() || !common.isEmpty()) {
      possibilities.replaceAll(
          each ->
              new Possibility(
                  each.effects(),
                  minus(each.own(), copies),
                  minus(each.covers(), common),
                  NO_COPIES));
    }
    copies.forEach(backlog::add);
    common.forEach(covers::add);
  }

  private static <T> List<T> minus(List<T> items, List<T> gone) {
    List<T> left = new ArrayList<>(items);
    left.removeAll(gone);
    return left;
  }

  /** A lone possibility keeps only its debts. */
  private Possibility shareAll(Possibility only) {
    List<Copy> debts = only.debts();
    if (only.claimed().isEmpty() && only.covers().isEmpty() && debts.size() == only.own().size()) {
      return only;
    }
    for (int i = 0; i < only.claimed().size(); i++) {
      backlog.remove(only.claimed().get(i));
    }
    for (int i = 0; i < only.own().size(); i++) {
      if (!only.own().get(i).owed()) {
        backlog.add(only.own().get(i));
      }
    }
    for (int i = 0; i < only.covers().size(); i++) {
      share(only.covers().get(i));
    }
    return new Possibility(only.effects(), debts, Possibility.PLAIN.covers(), NO_COPIES);
  }

  void share(Cover cover) {
    if (matters(cover)) {
      covers.add(cover);
    }
  }

  /** Whether a reader invoked before the cover's end may return something greater. */
  private boolean matters(Cover cover) {
    return cover.to() > passed
        && (hinders(cover, pending.takers) || hinders(cover, pending.peekers));
  }

  private boolean hinders(Cover cover, PendingCalls<Call> readers) {
    for (int i = 0; i < readers.size() && readers.get(i).start < cover.to(); i++) {
      if (order.mayExceed(readers.get(i), cover.key(), cover.value(), pending)) {
        return true;
      }
    }
    return false;
  }
}
