package io.linwatch.internal.engine;

import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.record.Target;
import io.linwatch.internal.record.Targets;
import io.linwatch.internal.record.Watch;
import io.linwatch.internal.values.WeakOrder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Chooses the objects to stop watching: the dead, and some of the living when others wait. */
final class Evictions {
  private static final long IDLE = 30_000_000;

  /** After this long, even a busy object may have to make way, so that all get their turn. */
  private static final long TURN = 30_000_000_000L;

  private static final long LET_GO = 4_000_000_000L;

  private Evictions() {}

  static void run(Targets targets, long now) {
    Map<Watch, List<Target>> crowded = new HashMap<>();
    targets.forEach(
        target -> {
          Watch watch = target.binding.watch;
          WeakOrder order = target.traits.comparator();
          if (order != null && now - target.activeAt > LET_GO) {
            order.letGo();
          }
          if (target.streams.length == 0) {
            targets.dropIfOrphaned(target);
          } else if (watch.disabled()) {
            target.retire(Unchecked.ERROR);
          } else if (target.binding.guessDropped) {
            target.retire(Unchecked.NO_SPEC);
          } else if (target.refersTo(null)) {
            target.retire(Unchecked.UNFINISHED);
          } else if (watch.whole().crowded && target.retiring() == null && !target.kept) {
            crowded.computeIfAbsent(watch.whole(), unused -> new ArrayList<>()).add(target);
          }
        });
    crowded.forEach(
        (watch, living) -> {
          watch.crowded = false;
          if (living.size() >= watch.objects() * 3 / 4) {
            makeRoom(living, now);
          }
        });
  }

  /** An object that has been in use for long is likely to be used again, so it goes last. */
  private static void makeRoom(List<Target> living, long now) {
    record Candidate(Target target, long idle, long worth) {}
    List<Candidate> candidates = new ArrayList<>();
    for (Target target : living) {
      long activeAt = target.activeAt;
      long idle = now - activeAt;
      candidates.add(
          new Candidate(target, idle, Math.min(activeAt - target.adoptedAt, TURN) - idle));
    }
    candidates.sort(Comparator.comparingLong(Candidate::worth));
    int wanted = (living.size() + 1) / 2;
    int busyWanted = (living.size() + 15) / 16;
    for (Candidate candidate : candidates) {
      boolean hadItsTurn = now - candidate.target().adoptedAt > TURN;
      if (wanted > 0 && (candidate.idle() > IDLE || (hadItsTurn && busyWanted-- > 0))) {
        wanted--;
        candidate.target().retire(Unchecked.TOO_MANY_OBJECTS);
      }
    }
  }
}
