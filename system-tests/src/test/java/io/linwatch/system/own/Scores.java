package io.linwatch.system.own;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ThreadLocalRandom;

/** A skip list and nested collections. Racy: it moves a player in two steps. */
class Scores {
  private final NavigableMap<Integer, Set<String>> byScore = new ConcurrentSkipListMap<>();
  private final Map<String, Integer> byPlayer = new HashMap<>();

  void report(String player, int score) {
    synchronized (this) {
      Integer old = byPlayer.put(player, score);
      if (old != null) {
        byScore.computeIfPresent(
            old, (unused, players) -> players.remove(player) && players.isEmpty() ? null : players);
      }
      if (!Traffic.RACY) {
        file(player, score);
        return;
      }
    }
    Traffic.effect();
    file(player, score);
  }

  private synchronized void file(String player, int score) {
    byScore.computeIfAbsent(score, unused -> new TreeSet<>()).add(player);
  }

  synchronized List<String> top(int count) {
    return byScore.descendingMap().values().stream().flatMap(Set::stream).limit(count).toList();
  }

  static final class Load implements Traffic.Requests {
    private final Scores scores = new Scores();

    @Override
    public void next(ThreadLocalRandom random) {
      if (random.nextBoolean()) {
        scores.report("p" + random.nextInt(4), random.nextInt(6));
      } else {
        scores.top(4);
      }
    }
  }
}
