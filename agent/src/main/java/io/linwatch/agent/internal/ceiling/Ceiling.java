package io.linwatch.agent.internal.ceiling;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * Decides what is recorded when, so that recording and checking together stay within a share of the
 * processors. Named watches are served first, and the classes that patterns found get what is left.
 *
 * <p>Neither may spend all of the share. The rest is for what cannot be measured: collecting the
 * records, compiling the advice, and the application's cache misses.
 */
public final class Ceiling {
  private static final double FOR_NAMED = 0.75;
  private static final double FOR_ALL = 0.4;
  private static final long SHORTEST_STEP = 4_000_000;
  private static final long LONGEST_STEP = 100_000_000;

  /** What changes at one step. */
  public record Decision(List<Account> paused, List<Account> resumed) {}

  private final Turns named;
  private final Turns found;
  private long steppedAt;

  /** The checker's time for each recorded event, in nanoseconds. */
  private double checkingCost = 20e6;

  private double eventsChecked = 10_000;
  private long calls;
  private long resumedAt;

  /**
   * @param processors how many may be kept busy; infinite if there is no ceiling
   */
  public Ceiling(double processors, long now) {
    named = new Turns(FOR_NAMED * processors);
    found = new Turns(FOR_ALL * processors);
    steppedAt = now;
    resumedAt = now;
  }

  public void add(Account account) {
    (account.watch.discovered() ? found : named).add(account);
  }

  public void remove(Account account) {
    found.accounts.remove(account);
    named.accounts.remove(account);
  }

  /**
   * Accounts for the time since the last step, and ends and begins turns.
   *
   * @param checking the time spent since then that the accounts must share: the checker's, above
   *     all
   * @param looking the time spent in looking for what to record
   * @param buffered the events that wait to be checked
   */
  public Decision step(long now, double checking, double looking, long buffered) {
    // A JVM that was suspended has earned nothing meanwhile.
    long elapsed = Math.min(now - steppedAt, 2 * LONGEST_STEP);
    steppedAt = now;
    Map<Account, Long> work = new HashMap<>();
    Stream.concat(named.accounts.stream(), found.accounts.stream())
        .forEach(account -> work.put(account, account.takeWork()));
    double perWork = checking / Math.max(1, work.values().stream().mapToLong(n -> n).sum());
    ToDoubleFunction<Account> charge =
        account -> account.charge(now, elapsed, perWork * work.getOrDefault(account, 0L));
    double byNamed = named.accounts.stream().mapToDouble(charge).sum();
    double byFound = found.accounts.stream().mapToDouble(charge).sum();
    named.spend(elapsed, byNamed, 0);
    found.spend(elapsed, byFound + looking, byNamed);

    long all = work.keySet().stream().mapToLong(account -> account.watch.usage.calls.sum()).sum();
    if (all > calls) {
      checkingCost = 0.9 * checkingCost + checking;
      eventsChecked = 0.9 * eventsChecked + 2 * (all - calls);
    }
    calls = all;
    double owed = buffered * Math.min(10_000, checkingCost / eventsChecked);

    Decision decision = new Decision(new ArrayList<>(), new ArrayList<>());
    // The buffers do not say whose events they hold, and a named watch must not pay for others.
    boolean onlyNamed = byFound == 0 && found.accounts.stream().noneMatch(Account::recording);
    named.decide(now, onlyNamed ? owed : 0, decision.paused(), decision.resumed());
    boolean namedWait = named.accounts.stream().anyMatch(account -> !account.recording);
    found.decide(now, namedWait ? Double.MAX_VALUE : owed, decision.paused(), decision.resumed());
    resumedAt = decision.resumed().isEmpty() ? resumedAt : now;
    return decision;
  }

  /** Notes what it cost to begin the turns of the last step. */
  public void resumed(List<Account> accounts, double nanos) {
    boolean forNamed = accounts.stream().anyMatch(account -> !account.watch.discovered());
    (forNamed ? named : found).turnCosts(nanos);
    named.spend(0, forNamed ? nanos : 0, 0);
    found.spend(0, forNamed ? 0 : nanos, forNamed ? nanos : 0);
  }

  /** Whether more objects of the classes that were found may be recorded now. */
  public boolean hasCredit() {
    return found.hasCredit();
  }

  /** How long until the next step, in nanoseconds. A turn's cost is least known as it begins. */
  public long nextStep() {
    double nanos =
        Math.min(Math.min(named.lasts(), found.lasts()) / 2, (double) (steppedAt - resumedAt));
    return (long) Math.max(SHORTEST_STEP, Math.min(LONGEST_STEP, nanos));
  }
}
