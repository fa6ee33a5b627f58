package io.linwatch.internal.record;

import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.track.Tracker;
import io.linwatch.internal.witness.Witness;
import java.lang.ref.Reference;
import org.jspecify.annotations.Nullable;

/** One object that is checked against a copy of itself. The agent provides it. */
public interface Replica {
  /** What is recorded of one call. It is the argument of the call's operation. */
  interface Call {
    /** The method is about to run. */
    void begin(Reference<Object> object);

    /** It has ended. Returns whether the call wants to be told who made it. */
    boolean end(@Nullable Object returned, @Nullable Throwable thrown);

    void calledFrom(String site);

    /** Ends it with no result, unless it has ended. */
    void abandon();

    /** Its arguments, after a place for the receiver. */
    @Nullable Object[] arguments();

    /** Whether another call ran on the object at the same time. It must have ended. */
    boolean overlapped();

    /** Whether its replay has thrown the same exception that it did. */
    boolean threwInReplay();

    /** Notes a call on an object that this thread is already inside a call on. */
    void reentered(Replica object, int method);
  }

  /** Receives one verdict for each call that responded. */
  interface Listener {
    void checked(int operations);

    void unchecked(Unchecked reason, int operations);

    /** The verifier has confirmed that one more call fits no order. */
    void confirmed(Witness witness);

    /** Whether the buffer is filling, so that replay should wait if it can. */
    boolean eventsPileUp();

    /** Says why coverage is being lost. */
    void hint(String advice);

    /** The class has shown that replay does not repeat it. */
    void distrust(String reason);
  }

  /** A tracker that owes verdicts until it is closed. */
  interface Following extends Tracker {

    void close();
  }

  /**
   * Makes the record of a call, on the caller's thread.
   *
   * @param a0 the first argument or, if there are more than three, an array of them all
   * @param outer the call that the thread is inside, on another object
   */
  Call call(
      int method,
      @Nullable Object a0,
      @Nullable Object a1,
      @Nullable Object a2,
      @Nullable Call outer);

  /** Starts to check the calls from now on, with so many bytes for all copies together. */
  Following follow(Listener listener, long memory);
}
