package io.linwatch.internal.specs;

import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.specs.OperationType.Argument;
import io.linwatch.internal.specs.OperationType.Returns;
import io.linwatch.spec.Invocation;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.pcollections.HashTreePMap;
import org.pcollections.HashTreePSet;
import org.pcollections.PMap;
import org.pcollections.PSet;

/** A pool: it lends no object twice at once, none that it has destroyed, and only so many. */
public final class PoolSpec extends ClaimSpec<PoolSpec.State> {
  private static final List<OperationType> OPERATIONS =
      List.of(
          claiming("borrow", Argument.NONE, Returns.VALUE)
              .with(Effect.CHANGES_IF_PRESENT)
              .alias("borrowObject/0 acquire/0 tryAcquire/0 lease/0 checkOut/0 obtain/0 take/0"),
          claiming("reserve", Argument.VALUE, Returns.BOOLEAN).with(Effect.CHANGES_IF_TRUE),
          freeing("return", Argument.VALUE)
              .alias(
                  "returnObject/1 release/1 requite/1 unreserve/1 giveBack/1 checkIn/1 recycle/1"),
          freeing("destroy", Argument.VALUE).alias("invalidateObject/1 invalidate/1 remove/1"),
          freeing("add", Argument.VALUE),
          claiming("disown", Argument.VALUE, Returns.NOTHING));

  /** Each lent object with its key, how many are lent for each key, and the destroyed objects. */
  public record State(
      PMap<Object, Object> lent, PMap<Object, Long> counts, PSet<Object> destroyed) {}

  private final long limit;
  private final long limitPerKey;

  PoolSpec(Parameters parameters) {
    super(parameters, OPERATIONS);
    limit = parameters.number("limit", UNLIMITED);
    limitPerKey = parameters.number("limit-per-key", UNLIMITED);
  }

  @Override
  public State initial() {
    return new State(HashTreePMap.empty(), HashTreePMap.empty(), HashTreePSet.empty());
  }

  @Override
  public State freed(State pool, Invocation call) {
    Object object = Nothing.state(call.argument());
    Object key = frees(call) ? pool.lent.get(object) : null;
    if (call.name().equals("add")) {
      pool = new State(pool.lent, pool.counts, pool.destroyed.minus(object));
    }
    if (key == null) {
      return pool;
    }
    State free =
        new State(pool.lent.minus(object), Counts.plus(pool.counts, key, -1), pool.destroyed);
    // An object that its holder destroys is never idle on the way.
    return Objects.requireNonNull(claimed(free, call, null));
  }

  @Override
  public @Nullable State claimed(State pool, Invocation call, @Nullable Object result) {
    Object object = Nothing.state(result != null ? result : call.argument());
    if (frees(call)) {
      return call.name().equals("destroy")
          ? new State(pool.lent, pool.counts, pool.destroyed.plus(object))
          : pool;
    }
    Object key = Nothing.state(call.key());
    if (call.name().equals("disown")) {
      return key.equals(pool.lent.get(object)) ? null : pool;
    }
    boolean full =
        pool.lent.size() >= limit(call) || pool.counts.getOrDefault(key, 0L) >= limitPerKey(call);
    return full || pool.lent.containsKey(object) || pool.destroyed.contains(object)
        ? null
        : new State(pool.lent.plus(object, key), Counts.plus(pool.counts, key, 1), pool.destroyed);
  }

  @Override
  public @Nullable Object subject(Operation call) {
    return !call.name().equals("borrow")
        ? call.argument()
        : call.status() == Status.OK ? call.result() : null;
  }

  @Override
  public long limit(Invocation call) {
    return call.name().equals("borrow") ? part(call, 1, limit) : limit;
  }

  public long limitPerKey(Invocation call) {
    return call.name().equals("borrow") ? part(call, 2, limitPerKey) : limitPerKey;
  }

  @Override
  public int size(State pool) {
    return pool.lent.size() + pool.destroyed.size();
  }
}
