package io.linwatch.internal.track.fifo;

import io.linwatch.internal.track.fifo.Constraint.Kind;
import io.linwatch.internal.track.fifo.EnqueueLog.Entry;
import java.util.function.Consumer;

/**
 * Moves elements out of the way of a call that takes effect now, by leaving them to the pending
 * dequeues.
 */
final class QueueFront {
  private final SharedCalls calls;
  private final EnqueueLog log;
  private final Successors successors;

  QueueFront(SharedCalls calls, Successors successors) {
    this.calls = calls;
    this.log = calls.log;
    this.successors = successors;
  }

  /**
   * Leaves the unknown part, and the entries that responded before {@code time}, to dequeues that
   * take effect {@code now}.
   */
  void advance(FifoPossibility p, long time, long now) {
    int reach = calls.discipline.reach();
    if (p.unknownIsOpen()) {
      for (int i = 1; i < reach && p.unknown > 0; i++, p.unknown--) {
        p.add(new Constraint(Kind.OPTIONAL_REMOVAL, Constraint.ANY, Constraint.HELD));
      }
      p.unknownUntil = now;
    }
    long due = reach == 1 ? now : Constraint.HELD;
    while (p.head < log.end() && log.at(p.head).respondedAt < time) {
      Entry entry = log.at(p.head);
      for (int i = 0; i < calls.discipline.returns(); i++) {
        Kind kind = i > 0 || entry.optional ? Kind.OPTIONAL_REMOVAL : Kind.REQUIRED_REMOVAL;
        p.add(new Constraint(kind, entry.call.argument(), due));
      }
      p.consume(p.head);
    }
  }

  /** Requires the elements that are held at the front to leave now. */
  void clear(FifoPossibility p) {
    for (int i = p.firstHeld(); i < p.constraintCount(); i++) {
      leaveNow(p, i);
    }
  }

  private void leaveNow(FifoPossibility p, int index) {
    Constraint held = p.remove(index);
    p.add(new Constraint(held.kind(), held.value(), calls.now));
  }

  /** Makes the queue empty now. */
  void drain(FifoPossibility p) {
    advance(p, Long.MAX_VALUE, calls.now);
    clear(p);
    p.emptyAt = calls.now;
  }

  /**
   * Gives each way to leave fewer elements held at the front than a semiqueue's reach. Uses up
   * {@code p}.
   */
  void makeWay(FifoPossibility p, Consumer<FifoPossibility> ways) {
    makeWay(p, p.firstHeld(), ways);
  }

  private void makeWay(FifoPossibility p, int from, Consumer<FifoPossibility> ways) {
    int excess = p.constraintCount() - p.firstHeld() - (calls.discipline.reach() - 1);
    if (excess <= 0) {
      ways.accept(p);
      return;
    }
    for (int i = from; i <= p.constraintCount() - excess && !successors.overflowed(); i++) {
      FifoPossibility way = p.copy();
      leaveNow(way, i);
      makeWay(way, i + 1, ways);
    }
  }
}
