package io.linwatch.internal.history;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class RecentKeysTest {
  @Test
  void findsWhatTheMapHoldsOrNothing() {
    SplittableRandom random = new SplittableRandom(1);
    RecentKeys<RecentKeys.Entry> recent = new RecentKeys<>();
    Map<Object, RecentKeys.Entry> all = new HashMap<>();
    int found = 0;
    for (int i = 0; i < 200_000; i++) {
      Object key = key(random, random.nextInt(300));
      RecentKeys.Entry entry = recent.find(key);
      if (entry != null) {
        found++;
        assertThat(entry).isSameAs(all.get(key));
      }
      boolean emptying = i / 20_000 % 2 == 1;
      if (emptying || random.nextInt(10) == 0) {
        RecentKeys.Entry removed = all.remove(key);
        if (removed != null) {
          recent.remove(removed, all.size());
        }
      } else if (entry == null) {
        recent.add(all.computeIfAbsent(key, RecentKeys.Entry::new), all.size());
      }
    }
    assertThat(found).isGreaterThan(50_000);
    assertThat(recent.bytes()).isLessThan(200);
  }

  /** Keys of four kinds that all have the same hash. */
  private static Object key(SplittableRandom random, int hash) {
    return switch (random.nextInt(4)) {
      case 0 -> Integer.valueOf(hash);
      case 1 -> Long.valueOf(hash);
      case 2 -> Character.valueOf((char) hash);
      default -> hash == 0 ? null : String.valueOf((char) hash);
    };
  }
}
