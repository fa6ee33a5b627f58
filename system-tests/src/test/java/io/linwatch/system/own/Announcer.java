package io.linwatch.system.own;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;

/** Correct. Its listeners throw, call it back and change it. */
class Announcer {
  private final List<Consumer<Integer>> listeners = new CopyOnWriteArrayList<>();
  private int version;
  private int failures;

  void listen(Consumer<Integer> listener) {
    listeners.add(listener);
  }

  synchronized int publish() {
    version++;
    for (Consumer<Integer> listener : listeners) {
      try {
        listener.accept(version);
      } catch (IllegalStateException e) {
        failures++;
      }
    }
    return version + failures;
  }

  synchronized void skip() {
    version += 10;
  }

  synchronized int version() {
    return version;
  }

  static final class Load implements Traffic.Requests {
    private final Announcer announcer = new Announcer();
    private final LongAdder unheard = new LongAdder();

    Load() {
      announcer.listen(version -> unheard.add(announcer.version() - version - 1));
      announcer.listen(
          version -> {
            Traffic.effect();
            if (version % 500 == 0) {
              announcer.skip();
            } else if (version % 3 == 0) {
              throw new IllegalStateException();
            }
          });
    }

    @Override
    public void next(ThreadLocalRandom random) {
      unheard.increment();
      announcer.publish();
    }

    @Override
    public long repeatedEffects() {
      return unheard.sum();
    }
  }
}
