package io.linwatch.agent.internal.boot;

import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * The flags that instrumented code reads before anything else: the gates, which say whether a
 * class's advice runs at all, and the probes, which say whether its calls are being sampled. Like
 * {@link Hooks} it is defined in {@code java.lang}, and outlives a detach.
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

  /** {@link Hooks#current}, or null if the gate is closed. */
  public static @Nullable Hooks hooks(int gate) {
    int closed = VALUES[gate];
    // The compiler must not move the read out of a caller's loop, where no thread dump would show
    // it.
    VarHandle.acquireFence();
    return closed != 0 ? null : Hooks.current;
  }

  public static void created(Object self, String declaring, boolean fromNothing, int gate) {
    if (VALUES[gate] == 0) {
      Hooks.created(self, declaring, fromNothing);
    }
  }

  // The twins of the methods of HooksAtSites, and of those that box values for them.

  public static void asks(int site, int gate) {
    if (VALUES[gate] == 0) {
      tell(HooksAtSites.ASKS, null, null, site);
    }
  }

  public static void receiver(@Nullable Object receiver, int gate) {
    if (VALUES[gate] == 0) {
      tell(HooksAtSites.RECEIVER, null, receiver, 0);
    }
  }

  public static void given(@Nullable Object argument, int gate) {
    if (VALUES[gate] == 0) {
      tell(HooksAtSites.GIVEN, null, argument, 0);
    }
  }

  public static void capture(@Nullable Object container, int gate) {
    if (VALUES[gate] == 0) {
      tell(HooksAtSites.CAPTURE, null, container, 0);
    }
  }

  public static void answered(@Nullable Object value, int site, int gate) {
    if (VALUES[gate] == 0) {
      tell(HooksAtSites.ANSWERED, null, value, site);
    }
  }

  public static void read(@Nullable Object holder, @Nullable Object value, int site, int gate) {
    if (VALUES[gate] == 0) {
      tell(HooksAtSites.READ, holder, value, site);
    }
  }

  public static void caught(Throwable thrown, int gate) {
    if (VALUES[gate] == 0) {
      tell(HooksAtSites.CAUGHT, null, thrown, 0);
    }
  }

  public static void locked(int gate) {
    if (VALUES[gate] == 0) {
      tell(HooksAtSites.LOCKED, null, null, 0);
    }
  }

  public static @Nullable Object wrap(@Nullable Object function, String type, int site, int gate) {
    return VALUES[gate] == 0 ? tell(HooksAtSites.WRAP, type, function, site) : function;
  }

  public static @Nullable Integer valueOf(int value, int gate) {
    return VALUES[gate] == 0 ? value : null;
  }

  public static @Nullable Long valueOf(long value, int gate) {
    return VALUES[gate] == 0 ? value : null;
  }

  public static @Nullable Float valueOf(float value, int gate) {
    return VALUES[gate] == 0 ? value : null;
  }

  public static @Nullable Double valueOf(double value, int gate) {
    return VALUES[gate] == 0 ? value : null;
  }

  @DontInline
  private static @Nullable Object tell(
      int event, @Nullable Object holder, @Nullable Object value, int site) {
    return HooksAtSites.tell(event, holder, value, site);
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

  @DontInline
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
