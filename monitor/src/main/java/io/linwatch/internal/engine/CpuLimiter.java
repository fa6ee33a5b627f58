package io.linwatch.internal.engine;

import io.linwatch.internal.history.Unchecked;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;

/**
 * Keeps one checking thread within its share of a core.
 *
 * <p>Credit builds up at that share and is spent by work. When it runs low, the busy streams that
 * have been open longest are shed; when it has built up again, those that have been shed longest
 * come back. So many streams take turns, and a lone hot one is checked in long whole stretches.
 * Should shedding not be enough, or not be allowed, the thread sleeps off its debt.
 */
final class CpuLimiter {
  /** The credit that can be saved is this many nanoseconds' worth. */
  private static final double SAVINGS = 2e9;

  private final double share;
  private final boolean mayShed;
  private final double most;
  private final Deque<StreamContext> shed = new ArrayDeque<>();
  private double credit;
  private double usage;
  private long turns;

  CpuLimiter(double share, boolean mayShed) {
    this.share = Math.min(share, 1);
    this.mayShed = mayShed;
    most = this.share * SAVINGS;
    credit = most;
  }

  /** Accounts for a stretch of time, and the processor time spent in it. */
  void spend(long elapsed, long cpu) {
    credit = Math.min(most, credit + share * elapsed - cpu);
    usage = (double) cpu / Math.max(1, elapsed);
  }

  /** How long to sleep to be out of debt, in nanoseconds. */
  long debt() {
    return credit < 0 && share < 1 ? (long) (-credit / share) : 0;
  }

  /**
   * Sheds streams, or brings some back.
   *
   * @param active the streams that had events since the last time
   */
  void steer(List<StreamContext> active, Consumer<StreamContext> restored) {
    if (!mayShed || share >= 1) {
      return;
    }
    if (credit < most / 8 && usage > share) {
      shedBusiest(active, Math.max(0.25, 1 - share / usage));
    } else if (credit > most / 4 && usage < share) {
      for (int n = (shed.size() + 3) / 4; n > 0; n--) {
        StreamContext context = shed.remove();
        context.gap.shed = false;
        restored.accept(context);
      }
    }
  }

  private void shedBusiest(List<StreamContext> active, double fraction) {
    List<StreamContext> open = new ArrayList<>(active);
    open.removeIf(context -> context.gap.shed);
    long total = open.stream().mapToLong(context -> context.events).sum();
    double quiet = total / (4.0 * Math.max(1, open.size()));
    open.sort(Comparator.comparingLong(context -> context.gap.shedAt));
    double wanted = total * fraction;
    for (StreamContext context : open) {
      if (wanted > 0 && context.events >= quiet) {
        wanted -= context.events;
        context.gap.shed = true;
        context.gap.shedAt = ++turns;
        context.stream.close(Unchecked.SHED);
        shed.add(context);
      }
    }
  }
}
