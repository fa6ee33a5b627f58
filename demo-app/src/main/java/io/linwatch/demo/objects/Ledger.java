package io.linwatch.demo.objects;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * A service's own class, for which there is no spec but itself.
 *
 * <p>The fault is a missing lock: a withdrawal reads the balance and writes it back while other
 * calls change it.
 */
public final class Ledger {
  private final Map<Integer, Long> balances = new ConcurrentHashMap<>();
  private final boolean faulty;
  private final Jitter jitter;

  public Ledger(boolean faulty, boolean yields) {
    this.faulty = faulty;
    this.jitter = new Jitter(yields);
  }

  public synchronized void deposit(int account, long amount) {
    balances.merge(account, amount, Long::sum);
  }

  /** Takes money out, and says whether there was enough. */
  public boolean withdraw(int account, long amount) {
    if (faulty) {
      return debit(account, amount);
    }
    synchronized (this) {
      return debit(account, amount);
    }
  }

  public synchronized void transfer(int from, int to, long amount) {
    if (debit(from, amount)) {
      deposit(to, amount);
    }
  }

  public synchronized long balance(int account) {
    return balances.getOrDefault(account, 0L);
  }

  private boolean debit(int account, long amount) {
    long balance = balances.getOrDefault(account, 0L);
    jitter.mayYield();
    if (balance >= amount) {
      balances.put(account, balance - amount);
    }
    return balance >= amount;
  }
}
