package io.linwatch.agent.internal.runtime;

import java.time.Duration;

/**
 * Waits until the application has had time to set its system properties. The JDK reads those for
 * networking once, when anyone first uses it, and applications set them as {@code main} begins.
 */
final class HostStart {
  private static final Duration HEAD_START = Duration.ofSeconds(1);

  /** A native launcher may never call a {@code main} method. */
  private static final int MOST_LOOKS = 200;

  private static final Duration BETWEEN_LOOKS = Duration.ofMillis(50);

  private HostStart() {}

  /** Returns a moment after the thread that started the agent has gone on to the application. */
  static void await(Thread main) {
    for (int looks = 0; looks < MOST_LOOKS && isLaunching(main); looks++) {
      pause(BETWEEN_LOOKS);
    }
    pause(HEAD_START);
  }

  private static boolean isLaunching(Thread main) {
    StackTraceElement[] stack = main.getStackTrace();
    return stack.length == 0
        ? main.isAlive()
        : stack[stack.length - 1].getClassName().matches("(sun|java|jdk\\.internal)\\..*");
  }

  private static void pause(Duration time) {
    try {
      Thread.sleep(time.toMillis());
    } catch (InterruptedException e) {
      // An application may interrupt every thread it finds. The port then opens a little early.
    }
  }
}
