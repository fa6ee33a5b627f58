package io.linwatch.internal.track;

import io.linwatch.internal.history.Operation;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;

/** The latest calls to respond, in that order, so that they can be judged again. */
public final class Journal {
  private ArrayDeque<Operation> calls = new ArrayDeque<>(1);
  private int capacity;
  private long startsAfter;
  private boolean complete = true;

  /** An empty journal of what follows the given position. */
  public Journal(long startsAfter, int capacity) {
    this.startsAfter = startsAfter;
    this.capacity = capacity;
  }

  public void add(Operation call) {
    calls.addLast(call);
    if (calls.size() > capacity) {
      dropOldest();
    }
  }

  /** Makes this an empty, complete journal of what follows the given position. */
  public void restart(long position) {
    calls.clear();
    startsAfter = position;
    complete = true;
  }

  public void resize(int newCapacity) {
    capacity = newCapacity;
    if (calls.size() > capacity) {
      while (calls.size() > capacity) {
        dropOldest();
      }
      calls = new ArrayDeque<>(calls);
    }
  }

  private void dropOldest() {
    startsAfter = calls.removeFirst().respondedAt();
    complete = false;
  }

  /** Whether no call has been dropped. */
  public boolean complete() {
    return complete;
  }

  /** Every call that responded after this position is here. */
  public long startsAfter() {
    return startsAfter;
  }

  public int size() {
    return calls.size();
  }

  /** A new list of the calls, oldest first. */
  public List<Operation> calls() {
    return new ArrayList<>(calls);
  }
}
