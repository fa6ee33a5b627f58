package io.linwatch.spec;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Receives the outcomes that a {@link Spec} allows for one call.
 *
 * @param <S> the spec's state
 */
public interface Outcomes<S> {
  /**
   * Allows the call to return {@code result}.
   *
   * @param result the result; null stands for empty or absent
   * @param next the state after the call
   */
  void returns(@Nullable Object result, S next);

  /**
   * Allows the call to complete, whatever it returns.
   *
   * @param next the state after the call
   */
  void completes(S next);

  /**
   * Allows the call to return any result that {@code next} accepts, such as an id that has not been
   * given before.
   *
   * @param next gives the state after the call returns a result, or null if it may not return that
   * @param ifNotSeen the state after a call whose result is not known. It must allow all that any
   *     of the others allows, so it is usually the state before the call
   */
  default void returnsAny(Function<@Nullable Object, @Nullable S> next, S ifNotSeen) {
    completes(ifNotSeen);
  }
}
