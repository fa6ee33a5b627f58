package io.linwatch.system.services;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.google.common.cache.CacheBuilder;
import com.google.common.cache.CacheLoader;
import com.netflix.concurrency.limits.Limiter;
import com.netflix.concurrency.limits.limit.AIMDLimit;
import com.netflix.concurrency.limits.limiter.SimpleLimiter;
import com.zaxxer.hikari.util.ConcurrentBag;
import io.github.resilience4j.bulkhead.Bulkhead;
import io.github.resilience4j.bulkhead.BulkheadConfig;
import io.github.resilience4j.bulkhead.BulkheadFullException;
import io.github.resilience4j.ratelimiter.RateLimiter;
import io.github.resilience4j.ratelimiter.RateLimiterConfig;
import io.github.resilience4j.ratelimiter.internal.AtomicRateLimiter;
import io.github.resilience4j.ratelimiter.internal.SemaphoreBasedRateLimiter;
import java.time.Duration;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.apache.commons.pool2.BaseKeyedPooledObjectFactory;
import org.apache.commons.pool2.BasePooledObjectFactory;
import org.apache.commons.pool2.PooledObject;
import org.apache.commons.pool2.impl.DefaultPooledObject;
import org.apache.commons.pool2.impl.GenericKeyedObjectPool;
import org.apache.commons.pool2.impl.GenericKeyedObjectPoolConfig;
import org.apache.commons.pool2.impl.GenericObjectPool;
import org.apache.commons.pool2.impl.GenericObjectPoolConfig;

/**
 * Uses the libraries that need no mapping, as their documentation says to, from several threads.
 */
@SuppressWarnings({"ReturnValueIgnored", "CheckReturnValue"})
public enum WellKnown {
  COMMONS_POOL("org.apache.commons.pool2.impl.GenericObjectPool", "pool") {
    @Override
    Step prepare() {
      GenericObjectPoolConfig<Object> config = new GenericObjectPoolConfig<>();
      config.setJmxEnabled(false);
      config.setMaxTotal(2);
      config.setMaxWait(Duration.ofMillis(1));
      config.setTimeBetweenEvictionRuns(Duration.ofMillis(5));
      config.setMinEvictableIdleDuration(Duration.ofMillis(1));
      GenericObjectPool<Object> pool =
          new GenericObjectPool<>(
              new BasePooledObjectFactory<>() {
                @Override
                public Object create() {
                  return new Object();
                }

                @Override
                public PooledObject<Object> wrap(Object object) {
                  return new DefaultPooledObject<>(object);
                }
              },
              config);
      return n -> {
        Object object = pool.borrowObject();
        if (n % 50 == 0) {
          pool.invalidateObject(object);
        } else {
          pool.returnObject(object);
        }
        if (n % 101 == 0) {
          pool.clear();
        } else if (n % 20_011 == 0) {
          pool.setMaxTotal(1 + n % 3);
        }
      };
    }
  },
  COMMONS_KEYED_POOL("org.apache.commons.pool2.impl.GenericKeyedObjectPool", "pool") {
    @Override
    Step prepare() {
      GenericKeyedObjectPoolConfig<Object> config = new GenericKeyedObjectPoolConfig<>();
      config.setJmxEnabled(false);
      config.setMaxTotal(3);
      config.setMaxTotalPerKey(2);
      config.setMaxWait(Duration.ofMillis(1));
      GenericKeyedObjectPool<Integer, Object> pool =
          new GenericKeyedObjectPool<>(
              new BaseKeyedPooledObjectFactory<>() {
                @Override
                public Object create(Integer key) {
                  return new Object();
                }

                @Override
                public PooledObject<Object> wrap(Object object) {
                  return new DefaultPooledObject<>(object);
                }
              },
              config);
      return n -> {
        Object object = pool.borrowObject(n % 2);
        if (n % 51 == 0) {
          pool.invalidateObject(n % 2, object);
        } else {
          pool.returnObject(n % 2, object);
        }
        if (n % 101 == 0) {
          pool.clear(n % 2);
        }
      };
    }
  },
  HIKARI_BAG("com.zaxxer.hikari.util.ConcurrentBag", "pool") {
    @Override
    Step prepare() {
      ConcurrentBag<BagEntry> bag = new ConcurrentBag<>(waiting -> {});
      Stream.generate(BagEntry::new).limit(3).forEach(bag::add);
      return n -> {
        BagEntry entry =
            n % 23 == 0
                ? bag.values().stream().filter(bag::reserve).findFirst().orElse(null)
                : bag.borrow(1, TimeUnit.MILLISECONDS);
        if (entry != null && n % 97 == 0) {
          bag.remove(entry);
          bag.add(new BagEntry());
        } else if (entry != null && n % 23 == 0) {
          bag.unreserve(entry);
        } else if (entry != null) {
          bag.requite(entry);
        }
      };
    }
  },
  /** Each key has one loading thread: {@link GuavaLoadRace} shows what two can do. */
  GUAVA("com.google.common.cache.Cache", "cache") {
    @Override
    Step prepare() {
      var keeping = CacheBuilder.newBuilder().<Long, Object>build();
      var evicting =
          CacheBuilder.newBuilder()
              .maximumSize(6)
              .build(CacheLoader.<Long, Object>from(key -> new Object()));
      AtomicLong threads = new AtomicLong();
      ThreadLocal<Long> own = ThreadLocal.withInitial(threads::getAndIncrement);
      return n -> {
        var cache = n % 2 == 0 ? keeping : evicting;
        long key = n / 2 % 8;
        switch (n / 16 % 8) {
          case 0 -> cache.put(key, new Object());
          case 1 -> cache.invalidate(key);
          case 2 -> cache.asMap().putIfAbsent(key, new Object());
          case 3, 4 -> cache.getIfPresent(key);
          case 5 -> evicting.getUnchecked(key);
          default ->
              cache.get(cache == keeping ? key / THREADS * THREADS + own.get() : key, Object::new);
        }
      };
    }
  },
  CAFFEINE("com.github.benmanes.caffeine.cache.Cache", null) {
    @Override
    Step prepare() {
      var keeping = Caffeine.newBuilder().<Long, Object>build();
      var evicting = Caffeine.newBuilder().maximumSize(6).<Long, Object>build(key -> new Object());
      return n -> {
        var cache = n % 2 == 0 ? keeping : evicting;
        long key = n / 2 % 8;
        switch (n / 16 % 8) {
          case 0 -> cache.put(key, new Object());
          case 1 -> cache.invalidate(key);
          case 2 -> cache.asMap().putIfAbsent(key, new Object());
          case 3, 4 -> cache.getIfPresent(key);
          case 5 -> evicting.get(key);
          default -> cache.get(key, unused -> new Object());
        }
      };
    }
  },
  BULKHEAD("io.github.resilience4j.bulkhead.Bulkhead", "permits") {
    @Override
    Step prepare() {
      Bulkhead bulkhead = Bulkhead.of("b", BulkheadConfig.custom().maxConcurrentCalls(2).build());
      return n -> {
        if (n % 20_011 == 0) {
          bulkhead.changeConfig(BulkheadConfig.custom().maxConcurrentCalls(1 + n % 2).build());
        } else if (n % 2 == 0) {
          bulkhead.executeRunnable(() -> {});
        } else if (bulkhead.tryAcquirePermission()) {
          bulkhead.releasePermission();
        }
      };
    }
  },
  ATOMIC_RATE_LIMITER("io.github.resilience4j.ratelimiter.internal.AtomicRateLimiter", "permits") {
    @Override
    Step prepare() {
      RateLimiter limiter = new AtomicRateLimiter("r", rate());
      return n -> limiter.acquirePermission(1 + n % 3);
    }
  },
  SEMAPHORE_RATE_LIMITER(
      "io.github.resilience4j.ratelimiter.internal.SemaphoreBasedRateLimiter", "permits") {
    @Override
    Step prepare() {
      RateLimiter limiter = new SemaphoreBasedRateLimiter("r", rate());
      return n -> limiter.acquirePermission(1 + n % 3);
    }
  },
  NETFLIX_LIMITER("com.netflix.concurrency.limits.limiter.SimpleLimiter", "permits") {
    @Override
    Step prepare() {
      Limiter<Void> limiter =
          SimpleLimiter.newBuilder()
              .limit(AIMDLimit.newBuilder().minLimit(1).initialLimit(1).maxLimit(3).build())
              .build();
      return n ->
          limiter
              .acquire(null)
              .ifPresent(
                  n % 7 == 0
                      ? Limiter.Listener::onDropped
                      : n % 7 == 1 ? Limiter.Listener::onSuccess : Limiter.Listener::onIgnore);
    }
  };

  private static final int THREADS = 4;

  /** What to watch. */
  final String type;

  /** The spec that it gets; null if that depends on how it was built. */
  final String spec;

  WellKnown(String type, String spec) {
    this.type = type;
    this.spec = spec;
  }

  /** One or more calls, chosen by a random number. */
  interface Step {
    void run(int n) throws Exception;
  }

  abstract Step prepare();

  private static RateLimiterConfig rate() {
    return RateLimiterConfig.custom()
        .limitForPeriod(200)
        .limitRefreshPeriod(Duration.ofMillis(2))
        .timeoutDuration(Duration.ZERO)
        .build();
  }

  private static final class BagEntry implements ConcurrentBag.IConcurrentBagEntry {
    private final AtomicInteger state = new AtomicInteger();

    @Override
    public boolean compareAndSet(int expected, int next) {
      return state.compareAndSet(expected, next);
    }

    @Override
    public void setState(int next) {
      state.set(next);
    }

    @Override
    public int getState() {
      return state.get();
    }
  }

  /** Takes the number of steps, and the libraries' names. */
  public static void main(String[] args) throws InterruptedException {
    for (String name : List.of(args).subList(1, args.length)) {
      Step step = valueOf(name).prepare();
      Threads.run(
          THREADS,
          Integer.parseInt(args[0]) / THREADS,
          (thread, round) -> {
            try {
              step.run(ThreadLocalRandom.current().nextInt(Integer.MAX_VALUE));
            } catch (NoSuchElementException | BulkheadFullException refused) {
              // A refusal is one of the answers.
            }
          });
    }
    System.exit(0);
  }
}
