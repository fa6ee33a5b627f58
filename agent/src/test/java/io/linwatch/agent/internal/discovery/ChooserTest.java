package io.linwatch.agent.internal.discovery;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

@SuppressWarnings({
  "unused",
  "UnusedVariable",
  "UnusedMethod"
}) // Only the samples' bytecode is used.
class ChooserTest {
  @Retention(RetentionPolicy.RUNTIME)
  @interface Service {}

  @Retention(RetentionPolicy.RUNTIME)
  @interface Bean {}

  static class Synchronized {
    private int count;

    synchronized int next() {
      return ++count;
    }
  }

  static final class Inheriting extends Synchronized {}

  static final class Locked {
    private final Lock lock = new ReentrantLock();
    private final List<String> names = new ArrayList<>();

    int add(String name) {
      lock.lock();
      try {
        names.add(name);
        return names.size();
      } finally {
        lock.unlock();
      }
    }
  }

  static final class Merging {
    private final Map<String, Integer> counts = new ConcurrentHashMap<>();

    int add(String key) {
      return counts.merge(key, 1, Integer::sum);
    }

    Integer count(String key) {
      return counts.get(key);
    }

    String name() {
      return "counts";
    }
  }

  static final class CheckingThenActing {
    private final Map<String, Integer> counts = new ConcurrentHashMap<>();

    void add(String key) {
      counts.put(key, counts.getOrDefault(key, 0) + 1);
    }
  }

  @Service
  static final class Unguarded {
    private int count;

    int next() {
      return ++count;
    }
  }

  @Service
  static final class Stateless {
    private final List<String> names = List.of("a");

    String first() {
      return names.get(0);
    }
  }

  static final class Cursor {
    private int at;

    int advance() {
      return ++at;
    }
  }

  static final class MadeAsBean {
    private int at;

    int advance() {
      return ++at;
    }
  }

  @Service
  static final class Factory {
    @Bean
    Object bean() {
      return new MadeAsBean();
    }

    Cursor each() {
      return new Cursor();
    }
  }

  @SuppressWarnings("serial")
  static final class Counting extends AtomicInteger {
    private volatile boolean done;

    void finish() {
      done = true;
    }
  }

  private final Chooser chooser = new Chooser();

  private List<Class<?>> chosen(Class<?>... types) {
    return chooser.choose(List.of(types), type -> false).stream()
        .<Class<?>>map(Chooser.Choice::type)
        .toList();
  }

  private Chooser.Choice choice(Class<?> type) {
    return chooser.choose(List.of(type), any -> false).get(0);
  }

  @Test
  void mutableStateIsChosenWithAGuardOrInASingleton() {
    Class<?>[] shared = {
      Synchronized.class, Inheriting.class, Locked.class, Merging.class, Unguarded.class
    };

    assertThat(chosen(shared)).containsExactly(shared);
    assertThat(chosen(Stateless.class, Cursor.class, Counting.class)).isEmpty();
  }

  @Test
  void aClassIsChosenOnceAnotherIsSeenToMakeItAsABean() {
    assertThat(chosen(MadeAsBean.class, Cursor.class)).isEmpty();
    assertThat(chosen(Factory.class)).containsExactly(MadeAsBean.class);
  }

  @Test
  void aNarrowPatternAsksOnlyForMutableState() {
    assertThat(chooser.choose(List.of(Cursor.class, Stateless.class), type -> true)).hasSize(1);
  }

  @Test
  void stepsWithNoLockAroundThemLeaveAClassExposed() {
    assertThat(Stream.of(CheckingThenActing.class, Unguarded.class).map(this::choice))
        .allMatch(Chooser.Choice::exposed);
    assertThat(Stream.of(Synchronized.class, Locked.class, Merging.class).map(this::choice))
        .noneMatch(Chooser.Choice::exposed);
  }

  @Test
  void onlyMethodsThatUseTheStateAreSampled() {
    assertThat(choice(Merging.class).entries().get(Merging.class))
        .isEqualTo(
            Map.of(
                "add(Ljava/lang/String;)I",
                true,
                "count(Ljava/lang/String;)Ljava/lang/Integer;",
                false));
  }
}
