package io.linwatch.agent.internal.boot;

import org.jspecify.annotations.Nullable;
import java.lang.invoke.VarHandle;
/**
 * The flags that instrumented code reads before anything else: the gates, which say whether a class's
 * advice runs at all, and the probes, which say whether its calls are being sampled. Like {@link Hooks}
 * it is defined in {@code java.lang}, and outlives a detach.
 */
public abstract class HooksAtGates {
  /** How many gates and probes there can be together. */
  public static final int FLAGS = 1 << 15;

  /** The running agent's hooks, or null. */
  public static volatile @Nullable HooksAtGates current;

  private static final int[] VALUES = new int[FLAGS];

  protected HooksAtGates() {}

  /** Takes a call that a probe has sampled. */
  protected abstract void sampled(Object self, int probe, boolean writes);

  /** Sets a gate, which is closed unless it is 0, or a probe, which samples unless it is 0. */
  public static void set(int flag, int value) {
    VarHandle.releaseFence();
    VALUES[flag] = value;
    VarHandle.fullFence();
  }

  /** Whether a method should run its own code, with no advice. */
  public static boolean closed(int gate) {
    int value = VALUES[gate];
    // The compiler must not move the read out of a caller's loop, where no thread dump would show it.
    VarHandle.acquireFence();
    return value != 0;
  }

  /** Begins a method that only reads its object. */
  public static void reads(Object self, int probe) {
    if (VALUES[probe] != 0) {
      sample(self, probe, false);
    }
  }

  /** Begins a method that may change its object. */
  public static void writes(Object self, int probe) {
    if (VALUES[probe] != 0) {
      sample(self, probe, true);
    }
  }

  private static void sample(Object self, int probe, boolean writes) {
    try {
      HooksAtGates hooks = current;
      if (hooks != null) {
        hooks.sampled(self, probe, writes);
      }
    } catch (Throwable failure) {
      // A sample is lost, and nothing rests on one.
    }
  }
}
