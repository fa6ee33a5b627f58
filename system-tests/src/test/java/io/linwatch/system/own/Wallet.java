package io.linwatch.system.own;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.LongAdder;

/** Money, arguments in a list that the caller reuses, and Micrometer. Racy: no lock. */
class Wallet {
  private final MeterRegistry meters;
  private final List<BigDecimal> latest = new ArrayList<>();
  private volatile BigDecimal balance = BigDecimal.ZERO;

  Wallet(MeterRegistry meters) {
    this.meters = meters;
    meters.gauge("latest", latest, List::size);
  }

  BigDecimal book(List<BigDecimal> amounts) {
    meters.counter("bookings", "kind", "batch").increment();
    return meters
        .timer("booking")
        .record(
            () -> {
              if (Traffic.RACY) {
                return apply(amounts);
              }
              synchronized (this) {
                return apply(amounts);
              }
            });
  }

  private BigDecimal apply(List<BigDecimal> amounts) {
    BigDecimal after =
        amounts.stream().reduce(balance, BigDecimal::add).setScale(2, RoundingMode.HALF_EVEN);
    Traffic.effect();
    synchronized (latest) {
      latest.clear();
      latest.addAll(amounts);
    }
    balance = after;
    return after;
  }

  List<BigDecimal> latest() {
    synchronized (this) {
      return List.copyOf(latest);
    }
  }

  static final class Load implements Traffic.Requests {
    private final MeterRegistry meters = new SimpleMeterRegistry();
    private final Wallet wallet = new Wallet(meters);
    private final LongAdder bookings = new LongAdder();

    @Override
    public void next(ThreadLocalRandom random) {
      if (!Traffic.RACY && random.nextInt(4) == 0) {
        wallet.latest();
        return;
      }
      List<BigDecimal> amounts =
          new ArrayList<>(List.of(BigDecimal.valueOf(random.nextInt(999), 2), BigDecimal.ONE));
      wallet.book(amounts);
      amounts.clear();
      bookings.increment();
    }

    @Override
    public long repeatedEffects() {
      return meters.timer("booking").count()
          + (long) meters.counter("bookings", "kind", "batch").count()
          - 2 * bookings.sum();
    }
  }
}
