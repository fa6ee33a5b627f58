package io.linwatch.agent.internal.boot;

import org.jspecify.annotations.Nullable;

/**
 * What a class that serves as its own spec calls where it asks the outside for something. Like
 * {@link Hooks} it is defined in {@code java.lang}, and outlives a detach. None of its methods
 * throws.
 */
@SuppressWarnings("NonAtomicVolatileUpdate") // See Hooks.faultsBegun.
public abstract class HooksAtSites {
  /** The running agent's hooks, or null. */
  public static volatile @Nullable HooksAtSites current;

  protected static final int ASKS = 0;
  protected static final int ANSWERED = 1;
  protected static final int READ = 2;
  protected static final int CAUGHT = 3;
  protected static final int LOCKED = 4;
  protected static final int WRAP = 5;
  protected static final int GIVEN = 6;
  protected static final int RECEIVER = 7;
  protected static final int CAPTURE = 8;

  protected HooksAtSites() {}

  /** Takes an event. Only {@link #WRAP} has a result other than {@code value}. */
  protected abstract @Nullable Object on(
      int event, @Nullable Object holder, @Nullable Object value, int site);

  static @Nullable Object tell(
      int event, @Nullable Object holder, @Nullable Object value, int site) {
    HooksAtSites hooks = current;
    try {
      return hooks == null ? value : hooks.on(event, holder, value, site);
    } catch (Throwable failure) {
      Hooks.faultsBegun++;
      Hooks.faultsEnded++;
      return value;
    }
  }

  /** A call is about to be made. */
  public static void asks(int site) {
    tell(ASKS, null, null, site);
  }

  /** That call's receiver. */
  public static void receiver(@Nullable Object receiver) {
    tell(RECEIVER, null, receiver, 0);
  }

  /** One of its arguments. */
  public static void given(@Nullable Object argument) {
    tell(GIVEN, null, argument, 0);
  }

  /** The JDK is about to read this, which may be a container. */
  public static void capture(@Nullable Object container) {
    tell(CAPTURE, null, container, 0);
  }

  /** It has returned. */
  public static void answered(@Nullable Object value, int site) {
    tell(ANSWERED, null, value, site);
  }

  /** A field or an element has been read. The holder is its object, its index, or null. */
  public static void read(@Nullable Object holder, @Nullable Object value, int site) {
    tell(READ, holder, value, site);
  }

  /** A handler has been entered. */
  public static void caught(Throwable thrown) {
    tell(CAUGHT, null, thrown, 0);
  }

  /** A lock has been taken. */
  public static void locked() {
    tell(LOCKED, null, null, 0);
  }

  /** The function to pass to the JDK in place of this one, which is of the named interface. */
  public static @Nullable Object wrap(@Nullable Object function, String type, int site) {
    return tell(WRAP, type, function, site);
  }
}
