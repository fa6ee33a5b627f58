package io.linwatch.system.own;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Function;

/** Runs a function that it is given, which may throw. Racy: two callers both load. */
class Memo<K, V> {
  private final Map<K, V> values = new ConcurrentHashMap<>();

  V lookUp(K key, Function<K, V> loader) {
    if (!Traffic.RACY) {
      return values.computeIfAbsent(key, loader);
    }
    V value = values.get(key);
    if (value == null) {
      value = loader.apply(key);
      values.put(key, value);
    }
    return value;
  }

  void forget(K key) {
    values.remove(key);
  }

  static final class Load implements Traffic.Requests {
    private final Memo<Integer, StringBuilder> memo = new Memo<>();

    @Override
    public void next(ThreadLocalRandom random) {
      if (random.nextInt(3) == 0) {
        memo.forget(random.nextInt(2));
        return;
      }
      memo.lookUp(
          random.nextInt(2),
          key -> {
            Traffic.effect();
            if (random.nextInt(10) == 0) {
              throw new IllegalStateException("no row " + key);
            }
            return new StringBuilder("row");
          });
    }
  }
}
