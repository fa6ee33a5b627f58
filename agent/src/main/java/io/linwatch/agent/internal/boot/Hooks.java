package io.linwatch.agent.internal.boot;

import org.jspecify.annotations.Nullable;

/**
 * What instrumented code calls to reach the agent.
 *
 * <p>The build renames this class to {@code java.lang.LinwatchHooks}, and the agent defines it in
 * {@code java.base}. Every class loader and module can then reach it, with no change to the boot
 * class path. It outlives a detach, so it must stay one small class with no lambdas.
 */
public abstract class Hooks {
  /** The running agent's hooks, or null. */
  public static volatile @Nullable Hooks current;

  /** How a watched field was accessed; see {@link #held}. */
  public static final int READ = 0;

  public static final int STORED = 1;

  /** It is stored straight from its constructor. */
  public static final int NEW = 2;

  /** The same, but the constructor may have copied another's contents. */
  public static final int NEW_COPY = 3;

  /** The ticket of a call at whose entry the hooks threw. */
  @SuppressWarnings("MutablePublicArray") // Advice compares with it, and stores nothing in it.
  public static final @Nullable Object[] FAILED = new Object[2];

  /**
   * Count the calls at which the hooks threw, as they begin and as they end. Advice that is out of
   * stack can call nothing, so it increments them without a lock; a reader looks only for change.
   */
  public static volatile int faultsBegun;

  public static volatile int faultsEnded;

  protected Hooks() {}

  /** Something to pass to {@link #enter} if calls on the object matter, or else null. */
  public abstract @Nullable Object find(Object self);

  /** Begins a call, and returns the ticket for {@link #exit}, or null if none is needed. */
  public abstract @Nullable Object @Nullable [] enter(
      Object found,
      Object self,
      int method,
      @Nullable Object a0,
      @Nullable Object a1,
      @Nullable Object a2);

  /** The function that a {@code compute} call should run in place of the one that it was given. */
  public abstract @Nullable Object spy(
      @Nullable Object[] ticket, @Nullable Object function, @Nullable Object second);

  public abstract void exit(
      @Nullable Object[] ticket, @Nullable Object returned, @Nullable Throwable thrown);

  /** Notes that a constructor of the class {@code declaring} has finished. */
  public abstract void constructed(Object self, String declaring, boolean fromNothing);

  protected abstract void holding(Object value, String field, int how);

  /** Ends a call that got a ticket. The advice deals with whatever this throws. */
  @SuppressWarnings("NonAtomicVolatileUpdate") // See faultsBegun.
  public static void ended(
      @Nullable Object[] ticket, @Nullable Object returned, @Nullable Throwable thrown) {
    Hooks hooks = current;
    if (ticket == FAILED) {
      faultsEnded++;
    } else if (hooks != null) {
      hooks.exit(ticket, returned, thrown);
    }
  }

  /** Passes a constructor's return on to {@link #constructed}, if an agent is running. */
  public static void created(Object self, String declaring, boolean fromNothing) {
    Hooks hooks = current;
    if (hooks != null) {
      hooks.constructed(self, declaring, fromNothing);
    }
  }

  /** Notes that a watched field, named as {@code CLASS#FIELD}, holds a value. Never throws. */
  public static void held(@Nullable Object value, String field, int how) {
    Hooks hooks = current;
    if (hooks != null && value != null) {
      try {
        hooks.holding(value, field, how);
      } catch (Throwable failure) {
        // The value stays unwatched until the field is next touched.
      }
    }
  }

  /**
   * Gives up the processor at one call in 32. Shaken classes call this, so it may run during class
   * loading or inside the virtual-thread scheduler: it uses the clock rather than a random
   * generator, and a virtual thread spins, because a yield would re-enter the scheduler.
   */
  @SuppressWarnings("ThreadPriorityCheck") // The yield is the point.
  public static void shake() {
    long now = System.nanoTime();
    if ((now * 0x9E3779B97F4A7C15L) >>> 59 != 0) {
      return;
    }
    if (!Thread.currentThread().getClass().getName().equals("java.lang.VirtualThread")) {
      Thread.yield();
      return;
    }
    while (System.nanoTime() - now < 5_000) {
      Thread.onSpinWait();
    }
  }
}
