package io.linwatch.agent.internal.ceiling;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Shares a budget among accounts. Credit builds up at a steady rate, and is spent by their work.
 * When it is gone, all but the cheapest are paused. When it has built up again, those that have
 * been served least get a turn together, so that one look at the threads serves them all.
 */
final class Turns {
  /** The credit that can be saved is this many nanoseconds' worth. */
  private static final double SAVINGS = 2.5e9;

  /** A turn should last this long, since its first calls only find out the state. */
  private static final double TURN = 0.5e9;

  /** The part of the budget that may go to accounts which are never paused. */
  private static final double STEADY = 0.3;

  private static final double LEAST_GRANT = 0.1e9;
  private static final long UNTIL_SECOND_TURN = 2_000_000_000;

  final List<Account> accounts = new ArrayList<>();

  /** The budget, in processors; infinite if there is none. */
  private final double rate;

  private double most;
  private double credit;

  /**
   * Credit for the first turns, which new classes take together and at once. The JVM is then
   * profiling their new code; advice that first ran later would have it compile them yet again.
   */
  private double grant;

  private boolean secondTurnDue;
  private long secondTurnAt;

  /** Every other turn goes first to those that are untried. */
  private boolean triesNext;

  Turns(double rate) {
    this.rate = rate;
    most = rate * SAVINGS;
    credit = most;
  }

  void add(Account account) {
    account.served = leastServed();
    if (!account.recording) {
      grantTurn();
    }
    accounts.add(account);
  }

  private void grantTurn() {
    if (Double.isFinite(rate)) {
      double one = Math.max(most, LEAST_GRANT);
      grant = Math.min(10 * one, grant + one);
    }
  }

  /**
   * The checker may have spent the first turn in loading its code, so those with no verdict get a
   * second.
   */
  private void repeatFirstTurn(long now, List<Account> resumed) {
    secondTurnDue = false;
    for (Account account : accounts) {
      if (account.untried()) {
        grantTurn();
        if (!account.recording) {
          account.beginTurn(now);
          resumed.add(account);
        }
      }
    }
  }

  private double leastServed() {
    return accounts.stream()
        .filter(one -> one.recording)
        .mapToDouble(one -> one.served)
        .min()
        .orElseGet(() -> accounts.stream().mapToDouble(one -> one.served).min().orElse(0));
  }

  /**
   * Accounts for a stretch of time.
   *
   * @param others what was spent by those who come first, which can leave only a small debt
   */
  void spend(long elapsed, double own, double others) {
    if (Double.isFinite(rate)) {
      double granted = Math.min(grant, own);
      grant = Math.max(0, grant - granted - 2 * rate * elapsed);
      credit = Math.min(most, credit + rate * elapsed - (own - granted));
      credit = Math.max(Math.min(credit, -most), credit - others);
    }
  }

  /** Saves for longer if beginning a turn is costly, as it is with thousands of threads. */
  void turnCosts(double nanos) {
    most = Math.max(rate * SAVINGS, (most + 8 * nanos) / 2);
  }

  boolean hasCredit() {
    return credit > 0;
  }

  /**
   * Ends and begins turns.
   *
   * @param owed what the calls in the buffers will yet cost
   */
  void decide(long now, double owed, List<Account> paused, List<Account> resumed) {
    for (Account account : accounts) {
      if (account.recording && account.restsFrom(now)) {
        account.recording = false;
        paused.add(account);
      }
    }
    if (secondTurnDue && now - secondTurnAt > 0 && owed < LEAST_GRANT / 10 && paused.isEmpty()) {
      repeatFirstTurn(now, resumed);
    } else if (grant > owed) {
      for (Account account : accounts) {
        if (account.isNew()) {
          secondTurnDue = Double.isFinite(rate);
          secondTurnAt = now + UNTIL_SECOND_TURN;
          account.beginTurn(now);
          resumed.add(account);
        }
      }
    } else if (credit < owed) {
      pauseCostliest(credit < -4 * most ? 0 : STEADY * rate, paused);
    } else if (credit - owed >= 0.75 * most) {
      resumeLeastServed(now, resumed);
    }
  }

  private void pauseCostliest(double steady, List<Account> paused) {
    double left = steady;
    List<Account> cheapestFirst = new ArrayList<>(accounts);
    cheapestFirst.sort(Comparator.comparingDouble(account -> account.rate() / account.weight()));
    for (Account account : cheapestFirst) {
      if (account.recording && account.rate() <= left) {
        left -= account.rate();
      } else if (account.recording) {
        account.recording = false;
        paused.add(account);
      }
    }
  }

  private void resumeLeastServed(long now, List<Account> resumed) {
    List<Account> waiting = new ArrayList<>(accounts);
    waiting.removeIf(account -> account.recording || account.rests(now));
    waiting.sort(
        Comparator.comparing((Account account) -> !(triesNext && account.untried()))
            .thenComparingDouble(Turns::servedAfterTurn));
    double left = credit / TURN + rate - spending();
    // None goes ahead of one that deserves several turns first, unless there is credit for all.
    double latest =
        waiting.stream().mapToDouble(Account::rate).sum() <= left
            ? Double.POSITIVE_INFINITY
            : accounts.stream()
                .filter(account -> !account.rests(now) && !isCheap(account))
                .mapToDouble(Turns::servedAfterTurn)
                .min()
                .orElse(0);
    // While the credit is still rising, the first in line gets a turn whatever it costs.
    boolean first = spending() < rate;
    for (Account account : waiting) {
      if (isCheap(account)
          || first
          || (account.rate() <= left
              && (account.served <= latest || (triesNext && account.untried())))) {
        account.beginTurn(now);
        resumed.add(account);
        left -= account.rate();
        first &= isCheap(account);
      }
    }
    triesNext ^= resumed.stream().anyMatch(account -> !isCheap(account));
  }

  private boolean isCheap(Account account) {
    return account.rate() <= rate / 200;
  }

  private static double servedAfterTurn(Account account) {
    return account.served + TURN * account.rate() / account.weight();
  }

  /** About how long the credit will last, in nanoseconds. */
  double lasts() {
    double spending = spending();
    return spending <= rate ? Double.POSITIVE_INFINITY : (credit + grant) / (spending - rate);
  }

  private double spending() {
    return accounts.stream().filter(one -> one.recording).mapToDouble(Account::rate).sum();
  }
}
