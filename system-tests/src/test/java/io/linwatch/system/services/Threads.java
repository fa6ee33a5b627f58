package io.linwatch.system.services;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Runs a few threads side by side. */
final class Threads {
  interface Round {
    void run(int thread, int round) throws Exception;
  }

  private Threads() {}

  /**
   * Runs so many rounds on each, and waits for all. An exception is printed, and ends its round.
   */
  static void run(int count, int rounds, Round body) throws InterruptedException {
    List<Thread> threads = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      int thread = i;
      threads.add(
          new Thread(
              () -> {
                for (int round = 0; round < rounds; round++) {
                  try {
                    body.run(thread, round);
                  } catch (Exception e) {
                    System.out.println(
                        "threw "
                            + e
                            + " at "
                            + Stream.of(e.getStackTrace()).findFirst().orElse(null));
                  }
                }
              },
              "worker-" + i));
    }
    threads.forEach(Thread::start);
    for (Thread thread : threads) {
      thread.join();
    }
  }
}
