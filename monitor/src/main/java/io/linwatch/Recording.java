package io.linwatch;

import io.linwatch.internal.record.ByHand;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * The history of one object, recorded by hand. Any number of threads may use it.
 *
 * <p>Call {@link #invoke} before each call starts, and one method of the {@link Call} after it
 * ends. Keys, arguments and results are compared by {@code equals} on another thread, so they must
 * not change afterwards.
 */
public final class Recording {
  private final ByHand history;

  Recording(ByHand history) {
    this.history = history;
  }

  /**
   * Notes that the current thread is about to make a call.
   *
   * @param operation the spec's name for it
   * @param argument its argument, a list if it has several, or null
   * @return the call, to be ended later
   * @throws IllegalArgumentException if a built-in spec has no such operation
   */
  public Call invoke(String operation, @Nullable Object argument) {
    return new Call(history.invoke(operation, null, argument));
  }

  /**
   * Notes that the current thread is about to make a call on one key.
   *
   * @param operation the spec's name for it
   * @param key the key
   * @param argument its argument, a list if it has several, or null
   * @return the call, to be ended later
   * @throws IllegalArgumentException if a built-in spec has no such operation
   */
  public Call invoke(String operation, Object key, @Nullable Object argument) {
    return new Call(history.invoke(operation, key, argument));
  }

  /** A call in progress. Any thread may end it, once. */
  public static final class Call {
    private final ByHand.Open call;
    private final AtomicBoolean ended = new AtomicBoolean();

    private Call(ByHand.Open call) {
      this.call = call;
    }

    /**
     * Notes that the call has returned.
     *
     * @param result its result; null stands for empty or absent
     * @throws IllegalStateException if the call has been ended already
     */
    public void returned(@Nullable Object result) {
      end().returned(result);
    }

    /**
     * Notes that the call is over and surely had no effect, as after a time-out.
     *
     * @throws IllegalStateException if the call has been ended already
     */
    public void hadNoEffect() {
      end().hadNoEffect();
    }

    /**
     * Notes that the call is over, and may or may not have taken effect, as after most exceptions.
     *
     * @throws IllegalStateException if the call has been ended already
     */
    public void effectUnknown() {
      end().effectUnknown();
    }

    private ByHand.Open end() {
      if (ended.getAndSet(true)) {
        throw new IllegalStateException("This call has been ended already");
      }
      return call;
    }
  }
}
