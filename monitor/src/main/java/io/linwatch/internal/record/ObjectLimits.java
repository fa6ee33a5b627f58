package io.linwatch.internal.record;

import io.linwatch.internal.mapping.Contract;
import io.linwatch.internal.mapping.Getter;
import io.linwatch.internal.specs.ClaimSpec;
import io.linwatch.internal.values.Tuple;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLongArray;
import org.jspecify.annotations.Nullable;

/**
 * The limits of one pool or limiter, as its own getters give them. Each is the highest that has
 * been read, because what was given out under a higher limit may stay out, or be lent again.
 */
final class ObjectLimits {
  private static final Getter ACTIVE = new Getter("getNumActive");
  private static final Getter IDLE = new Getter("getNumIdle");
  private static final Getter TAKES_BACK = new Getter("isAbandonedConfig");

  private final List<Getter> getters;
  private final @Nullable Getter period;
  private final AtomicLongArray highest;
  private volatile boolean met;

  ObjectLimits(Contract contract) {
    getters = contract.limits().stream().map(Getter::new).toList();
    period = contract.period() == null ? null : new Getter(contract.period());
    highest = new AtomicLongArray(getters.size());
  }

  /** The argument of a claim: its amount, and then the limits. */
  Object argument(@Nullable Object object, @Nullable Object amount) {
    @Nullable Object[] parts = new Object[1 + getters.size()];
    parts[0] = amount == null ? 1 : amount;
    read(object);
    for (int i = 0; i < getters.size(); i++) {
      parts[i + 1] = highest.get(i);
    }
    return Tuple.of(parts);
  }

  /** Whether the limits and the period are still those with which a claim began. */
  boolean unchanged(@Nullable Object object, Frame frame) {
    read(object);
    List<?> argument = (List<?>) Objects.requireNonNull(frame.kept);
    for (int i = 0; i < getters.size(); i++) {
      if (!argument.get(i + 1).equals(highest.get(i))) {
        return false;
      }
    }
    return period == null || (frame.period != null && frame.period.equals(period.read(object)));
  }

  /** The period that a permit given now belongs to, or else the call's own key. */
  @Nullable Object key(@Nullable Object object, @Nullable Object key) {
    return period == null ? key : period.read(object);
  }

  void read(@Nullable Object object) {
    // A pool that takes back abandoned objects has more out than it counts.
    boolean none = Boolean.TRUE.equals(TAKES_BACK.read(object));
    // Its limit may have been lowered before it was watched.
    long made = met ? 0 : count(ACTIVE, object) + count(IDLE, object);
    for (int i = 0; i < getters.size(); i++) {
      long now =
          !none && getters.get(i).read(object) instanceof Number limit && limit.longValue() > 0
              ? Math.max(made, limit.longValue())
              : ClaimSpec.UNLIMITED;
      if (now > highest.get(i)) {
        highest.accumulateAndGet(i, now, Math::max);
      }
    }
    if (!met) {
      met = true;
    }
  }

  private static long count(Getter getter, @Nullable Object object) {
    return getter.read(object) instanceof Number count ? count.longValue() : 0;
  }
}
