package io.linwatch.system.own;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;

/** Correct. It hands out its entities, and keeps those that it is given; callers change them. */
class Accounts {
  static final class Account {
    volatile long balance;
    final List<String> notes = Collections.synchronizedList(new ArrayList<>());
  }

  private static volatile int fee;

  private final Map<Integer, Account> accounts = new HashMap<>();

  synchronized Account find(int id) {
    return accounts.computeIfAbsent(id, unused -> new Account());
  }

  synchronized void replace(int id, Account account) {
    accounts.put(id, account);
  }

  long worth(int id) {
    Account account = find(id);
    Traffic.effect();
    return account.balance + account.notes.size() - fee;
  }

  static final class Load implements Traffic.Requests {
    private final Accounts accounts = new Accounts();

    @Override
    public void next(ThreadLocalRandom random) {
      int id = random.nextInt(3);
      fee = random.nextInt(3);
      switch (random.nextInt(8)) {
        case 0 -> accounts.replace(id, new Account());
        case 1 -> accounts.find(id).balance = random.nextInt(99);
        case 2 -> accounts.find(id).notes.add("note");
        default -> accounts.worth(id);
      }
    }
  }
}
