package io.linwatch.internal.verify;

import io.linwatch.internal.history.History;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.specs.CounterSpec;
import io.linwatch.spec.Spec;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Arithmetic on a counter that is only added to and read. Its additions commute, so a search would
 * try every subset of those that overlap; but a read is just the start plus those before it.
 */
final class Sums {
  /** Numbers below this cannot wrap round, in a history of fewer calls. */
  private static final long SMALL = 1 << 30;

  /** The reads by invocation. */
  private final List<Operation> reads = new ArrayList<>();

  /** For each, what it returned less the additions that surely came first. */
  private long[] slack = {};

  /** A response that no start explains together with those before it, or 0. */
  long blockedAt;

  private long start;
  private boolean rising = true;

  /** Null unless the history is of that kind. */
  static @Nullable Sums of(Spec<?> spec, History history) {
    if (!(spec instanceof CounterSpec counter) || !(counter.initial() instanceof Long initial)) {
      return null;
    }
    boolean wide = !"32".equals(counter.parameters().get("bits"));
    double size = Math.abs((double) initial);
    double mostRead = 0;
    for (Operation call : history.operations()) {
      boolean read = counter.typeOf(call).reads();
      Object number = read ? call.result() : call.argument();
      if (call.status() == Status.FAILED || (read && Slices.isOptional(call))) {
        continue;
      } else if (!(number instanceof Long || number instanceof Integer)
          || !(read || call.name().equals("add"))) {
        return null;
      }
      size += read ? 0 : Math.abs((double) whole(number));
      mostRead = Math.max(mostRead, read ? Math.abs((double) whole(number)) : 0);
    }
    return size + mostRead < (wide ? SMALL * SMALL : SMALL) ? new Sums(history, initial) : null;
  }

  private Sums(History history, long initial) {
    TreeMap<Long, Operation> events = new TreeMap<>();
    for (Operation call : history.operations()) {
      if (call.status() != Status.FAILED
          && (call.name().equals("add") || !Slices.isOptional(call))) {
        events.put(call.invokedAt(), call);
        events.put(call.respondedAt(), call);
      }
    }
    events.remove(Operation.NEVER);
    start = initial;
    rising = history.start().known();
    long lowestStart = history.start().known() ? initial : -SMALL * SMALL;
    long highestStart = history.start().known() ? initial : SMALL * SMALL;
    // All that may have been added so far and taken away, and all that surely has been.
    long mayRise = 0;
    long mayFall = 0;
    long rose = 0;
    long fell = 0;
    IdentityHashMap<Operation, long[]> sureAtInvocation = new IdentityHashMap<>();
    for (Map.Entry<Long, Operation> event : events.entrySet()) {
      Operation call = event.getValue();
      boolean invoked = event.getKey() == call.invokedAt();
      if (call.name().equals("add")) {
        long amount = invoked || !Slices.isOptional(call) ? whole(call.argument()) : 0;
        rising &= amount >= 0;
        mayRise += invoked ? Math.max(0, amount) : 0;
        mayFall += invoked ? Math.min(0, amount) : 0;
        rose += invoked ? 0 : Math.max(0, amount);
        fell += invoked ? 0 : Math.min(0, amount);
      } else if (invoked) {
        reads.add(call);
        sureAtInvocation.put(call, new long[] {rose, fell});
      } else {
        long[] sure = Objects.requireNonNull(sureAtInvocation.get(call));
        lowestStart = Math.max(lowestStart, whole(call.result()) - mayRise - sure[1]);
        highestStart = Math.min(highestStart, whole(call.result()) - mayFall - sure[0]);
        blockedAt = blockedAt == 0 && lowestStart > highestStart ? event.getKey() : blockedAt;
      }
    }
    slack =
        reads.stream()
            .mapToLong(
                read ->
                    whole(read.result())
                        - start
                        - Objects.requireNonNull(sureAtInvocation.get(read))[0])
            .toArray();
  }

  private static long whole(@Nullable Object number) {
    return ((Number) Objects.requireNonNull(number)).longValue();
  }

  /**
   * Whether a counter that only rises is already too high for a read that is yet to take effect.
   *
   * @param now the response that the order has got to
   * @param early the calls that respond after it, and have taken effect
   * @param waiting the calls that are running then, and have not
   */
  boolean overshoots(Object count, long now, List<Operation> early, List<Operation> waiting) {
    if (!rising) {
      return false;
    }
    for (Operation call : waiting) {
      if (call.name().equals("read") && whole(call.result()) < whole(count)) {
        return true;
      }
    }
    int next =
        -1
            - Collections.binarySearch(
                reads, null, (read, unused) -> read.invokedAt() < now ? -1 : 1);
    long ahead = 1;
    for (; next < reads.size() && ahead > 0; next++) {
      // This read sees the additions that responded before it began, and these as well.
      ahead = 0;
      for (Operation call : early) {
        boolean counts =
            call.name().equals("add")
                && !Slices.isOptional(call)
                && call.respondedAt() > reads.get(next).invokedAt();
        ahead += counts ? whole(call.argument()) : 0;
      }
      if (ahead > slack[next]) {
        return true;
      }
    }
    return false;
  }
}
