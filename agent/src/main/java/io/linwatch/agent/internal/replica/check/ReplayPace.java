package io.linwatch.agent.internal.replica.check;

import io.linwatch.internal.record.Replica;

/**
 * Says when replay gives way to emptying the buffer, and how far it may go back. Replay is slow,
 * most of all before it is compiled, and a full buffer would cost the replica.
 */
final class ReplayPace {
  static final long BYTES_PER_CALL = 400;

  /** An object with so many calls in a tick is filling the buffer itself, for this long. */
  private static final int MANY_CALLS = 64;

  private static final long STAYS_BUSY = 100_000_000;

  /** The instructions that going back may save up, and how many more it gets each millisecond. */
  private static final long MOST_CREDIT = 12_000_000;

  private static final long CREDIT_RATE = 6_000;

  private final Replica.Listener listener;

  /** How many calls may wait for their replay. */
  private final long room;

  private int calls;
  private long credit = MOST_CREDIT;
  private long creditAt = System.nanoTime();
  private long busyAt = creditAt - STAYS_BUSY;
  private boolean busy;

  ReplayPace(Replica.Listener listener, long bytes) {
    this.listener = listener;
    room = bytes / BYTES_PER_CALL;
  }

  void responded() {
    calls++;
  }

  void tick(long now) {
    busyAt = calls >= MANY_CALLS ? now : busyAt;
    busy = now - busyAt < STAYS_BUSY;
    calls = 0;
  }

  void neverWait() {
    busy = false;
  }

  boolean hasRoom(int waiting) {
    return waiting < room;
  }

  /** Whether replay should wait, with so many calls waiting. It first makes some room. */
  boolean shouldWait(int waiting) {
    return busy && waiting < room - room / 8 && listener.eventsPileUp();
  }

  /** How many instructions the next search may spend without getting further. */
  long patience() {
    long now = System.nanoTime();
    credit = Math.min(MOST_CREDIT, credit + (now - creditAt) / 1_000 * CREDIT_RATE / 1_000);
    creditAt = now;
    return Math.max(credit, MOST_CREDIT / 64);
  }

  void spend(long instructions) {
    credit -= Math.min(credit, instructions);
  }
}
