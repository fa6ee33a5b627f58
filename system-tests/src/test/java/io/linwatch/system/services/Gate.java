package io.linwatch.system.services;

import java.util.concurrent.CompletableFuture;

/** Holds one thread at a point inside a call, so that a scene can make another call overlap it. */
final class Gate {
  private static final ThreadLocal<Runnable> MEANWHILE = new ThreadLocal<>();

  private Gate() {}

  /** A racy step passes through here. */
  static void pass() {
    Runnable other = MEANWHILE.get();
    if (other != null) {
      MEANWHILE.remove();
      CompletableFuture.runAsync(other, task -> new Thread(task, "other").start()).join();
    }
  }

  /**
   * Makes a call, during which another thread runs {@code meanwhile}. Says whether the call threw.
   */
  static boolean during(Runnable call, Runnable meanwhile) {
    MEANWHILE.set(meanwhile);
    try {
      call.run();
      return false;
    } catch (RuntimeException expected) {
      return true;
    } finally {
      MEANWHILE.remove();
    }
  }
}
