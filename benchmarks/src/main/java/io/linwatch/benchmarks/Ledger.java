package io.linwatch.benchmarks;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;

/** A service's class, with calls that span two keys and one call to the outside. */
final class Ledger {
  private static final LongAdder DEBITS = new LongAdder();

  private final Map<String, Long> balances = new ConcurrentHashMap<>();

  Ledger(String[] accounts) {
    for (String account : accounts) {
      balances.put(account, 1_000L);
    }
  }

  synchronized void deposit(String account, long amount) {
    balances.merge(account, amount, Long::sum);
  }

  void withdraw(String account, long amount) {
    synchronized (this) {
      debit(account, amount);
    }
  }

  synchronized void transfer(String from, String to, long amount) {
    debit(from, amount);
    deposit(to, amount);
  }

  synchronized long balance(String account) {
    return balances.getOrDefault(account, 0L);
  }

  private void debit(String account, long amount) {
    DEBITS.increment();
    balances.put(account, balances.getOrDefault(account, 0L) - amount);
  }
}
