package io.linwatch.internal.check.fifo;

import io.linwatch.internal.check.fifo.Constraint.Kind;
import io.linwatch.internal.check.fifo.EnqueueLog.Entry;
import io.linwatch.internal.history.Operation;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Moves elements out of the way of a call that takes effect now, by leaving them to the pending
 * dequeues. Each {@code cause} is that call, and {@code causeOrigin} the enqueue of its result.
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
  void advance(
      FifoPossibility p,
      long time,
      long now,
      @Nullable Operation cause,
      @Nullable Operation causeOrigin) {
    int reach = calls.discipline.reach();
    if (p.unknownIsOpen()) {
      for (int i = 1; i < reach && p.unknown > 0; i++, p.unknown--) {
        p.add(
            new Constraint(
                Kind.OPTIONAL_REMOVAL, Constraint.ANY, Constraint.HELD, null, null, null));
      }
      p.unknownUntil = now;
    }
    long due = reach == 1 ? now : Constraint.HELD;
    while (p.head < log.end() && log.at(p.head).respondedAt < time) {
      Entry entry = log.at(p.head);
      for (int i = 0; i < calls.discipline.returns(); i++) {
        Kind kind = i > 0 || entry.optional ? Kind.OPTIONAL_REMOVAL : Kind.REQUIRED_REMOVAL;
        p.add(new Constraint(kind, entry.call.argument(), due, entry.call, cause, causeOrigin));
      }
      p.consume(p.head);
    }
  }

  /** Requires the elements that are held at the front to leave now. */
  void clear(FifoPossibility p, @Nullable Operation cause, @Nullable Operation causeOrigin) {
    for (int i = p.firstHeld(); i < p.constraintCount(); i++) {
      p.add(p.remove(i).due(calls.now, cause, causeOrigin));
    }
  }

  /** Makes the queue empty now. */
  void drain(FifoPossibility p, @Nullable Operation cause) {
    advance(p, Long.MAX_VALUE, calls.now, cause, null);
    clear(p, cause, null);
    p.emptyAt = calls.now;
  }

  /**
   * Gives each way to leave fewer elements held at the front than a semiqueue's reach. Uses up
   * {@code p}.
   */
  void makeWay(
      FifoPossibility p,
      Operation cause,
      @Nullable Operation causeOrigin,
      Consumer<FifoPossibility> ways) {
    makeWay(p, p.firstHeld(), cause, causeOrigin, ways);
  }

  private void makeWay(
      FifoPossibility p,
      int from,
      Operation cause,
      @Nullable Operation causeOrigin,
      Consumer<FifoPossibility> ways) {
    int excess = p.constraintCount() - p.firstHeld() - (calls.discipline.reach() - 1);
    if (excess <= 0) {
      ways.accept(p);
      return;
    }
    for (int i = from; i <= p.constraintCount() - excess && !successors.overflowed(); i++) {
      FifoPossibility way = p.copy();
      way.add(way.remove(i).due(calls.now, cause, causeOrigin));
      makeWay(way, i + 1, cause, causeOrigin, ways);
    }
  }
}
