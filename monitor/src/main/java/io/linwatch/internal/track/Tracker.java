package io.linwatch.internal.track;

import io.linwatch.internal.history.Operation;

/**
 * Follows one object's history, event by event, keeping every possibility for its state.
 *
 * <p>Each operation that responds gets exactly one verdict, at its response or by the next {@link
 * #settle()}. An accusation means that the tracker finds no linearization of the events up to that
 * response. After one, or after the budget is spent, the tracker carries on by itself from an
 * unknown state. Its memory follows what the object holds and the calls pending, never the length
 * of the history. It must not change the operations that it is given, since the verifier's log
 * holds them too.
 */
public interface Tracker {
  /**
   * Notes an invocation. If the window has shown how the call ends, its status says so already;
   * otherwise it is {@code OPEN} until just before {@link #respond}. A result known early only
   * prunes: it may reflect events that this tracker will never see, so it must not cause an
   * accusation before its own response. Inherited operations come before all others.
   */
  void invoke(Operation operation);

  /** Notes a response. The status is final, and not {@code OPEN}. */
  void respond(Operation operation);

  /**
   * Notes an invocation and its response with no event between, as most calls are. Such a call need
   * not be stored as pending, which spares the collector's write barriers.
   *
   * @return true only if the call told nothing: the state was known, and is as it was
   */
  default boolean invokeAndRespond(Operation operation) {
    invoke(operation);
    respond(operation);
    return false;
  }

  /** Gives every verdict that was put off. The history may go on afterwards. */
  default void settle() {}

  /** Whether the state is unknown in a way that {@link #bound} would help. */
  default boolean wantsBound() {
    return false;
  }

  /**
   * Counts the times that this tracker has fallen back on an unknown state, each of which begins an
   * epoch. A bound is good only for the epoch in which its measurement began.
   */
  default int epoch() {
    return 0;
  }

  /**
   * Promises that the collection now holds at most so many elements of unknown origin: those that
   * it held when this epoch began.
   */
  default void bound(long elements) {}

  /**
   * Promises that the collection would now hold at most so many elements in all, had no pending
   * call added one.
   */
  default void boundLength(long elements) {}

  /** The possibilities held now, summed over keys. A symbolic one counts once. */
  long possibilities();

  /** Roughly the heap that this tracker retains, in bytes, found in constant time. */
  long footprint();

  /**
   * Frees what can be spared, such as journals and idle keys, until the footprint is near {@code
   * bytes}. What is let go becomes unknown.
   */
  default void trim(long bytes) {}
}
