package io.linwatch.system.own;

import java.time.Clock;
import java.time.Instant;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.ThreadLocalRandom;

/**
 * An injected clock, random ids and records. Racy: a renewal brings back a session that has ended.
 */
class Sessions {
  record Session(UUID id, String user, Instant expires) {}

  private final Clock clock;
  private final ConcurrentMap<String, Session> byUser = new ConcurrentHashMap<>();

  Sessions(Clock clock) {
    this.clock = clock;
  }

  Session open(String user) {
    Session session = new Session(UUID.randomUUID(), user, clock.instant().plusMillis(20));
    byUser.put(user, session);
    return session;
  }

  Optional<Session> renew(String user) {
    Instant now = clock.instant();
    if (!Traffic.RACY) {
      return Optional.ofNullable(byUser.computeIfPresent(user, (key, old) -> renewed(old, now)));
    }
    Optional<Session> renewed = Optional.ofNullable(byUser.get(user)).map(old -> renewed(old, now));
    renewed.ifPresent(session -> byUser.put(user, session));
    return renewed;
  }

  private static Session renewed(Session old, Instant now) {
    Traffic.effect();
    return old.expires().isBefore(now)
        ? null
        : new Session(old.id(), old.user(), now.plusMillis(20));
  }

  boolean close(String user) {
    return byUser.remove(user) != null;
  }

  int count() {
    return byUser.size();
  }

  static final class Load implements Traffic.Requests {
    private final Sessions sessions = new Sessions(Clock.systemUTC());

    @Override
    public void next(ThreadLocalRandom random) {
      String user = "u" + random.nextInt(2);
      switch (random.nextInt(6)) {
        case 0 -> sessions.open(user);
        case 1 -> sessions.close(user);
        case 2 -> sessions.count();
        default -> sessions.renew(user);
      }
    }
  }
}
