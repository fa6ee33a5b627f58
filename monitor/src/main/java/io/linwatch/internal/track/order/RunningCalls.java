package io.linwatch.internal.track.order;

import java.util.Arrays;

/**
 * Calls that have been invoked and have no place yet, the one that is due first at index 0. They
 * are stored backwards, so that parked threads cost nothing.
 */
final class RunningCalls {
  private SearchCall[] calls = new SearchCall[4];
  private int size;

  int size() {
    return size;
  }

  SearchCall get(int index) {
    return calls[size - 1 - index];
  }

  void add(SearchCall call) {
    if (size == calls.length) {
      calls = Arrays.copyOf(calls, 2 * size);
    }
    SearchCall[] all = calls;
    int i = size++;
    for (; i > 0 && isSooner(all[i - 1], call); i--) {
      all[i] = all[i - 1];
    }
    all[i] = call;
  }

  private static boolean isSooner(SearchCall a, SearchCall b) {
    return a.last < b.last || (a.last == b.last && a.first <= b.first);
  }

  /** Removes a call, and says whether it was here. */
  boolean remove(SearchCall call) {
    SearchCall[] all = calls;
    int i = size - 1;
    while (i >= 0 && all[i] != call) {
      i--;
    }
    if (i < 0) {
      return false;
    }
    for (size--; i < size; i++) {
      all[i] = all[i + 1];
    }
    return true;
  }

  /** Whether a call that is due sooner does the same as the one at an index. */
  boolean isCovered(int index) {
    for (int i = index - 1; i >= 0; i--) {
      if (get(i).covers(get(index))) {
        return true;
      }
    }
    return false;
  }

  /** Lets go of removed calls. G1 needs no fence for a store into the new array. */
  void renew() {
    calls = Arrays.copyOf(Arrays.copyOf(calls, size), size + 16);
  }
}
