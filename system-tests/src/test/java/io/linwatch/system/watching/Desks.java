package io.linwatch.system.watching;

import com.google.common.collect.ImmutableList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Classes that take and return the application's own objects, and plain classes for them. */
@SuppressWarnings({"ReturnValueIgnored", "StreamResourceLeak"})
public final class Desks {
  private Desks() {}

  enum Fare {
    CHEAP,
    FULL
  }

  record Booking(int seat, String customer, Fare fare) {}

  /** It has no equals, so each is a customer of its own. */
  static final class Guest {
    final String name;

    Guest(String name) {
      this.name = name;
    }
  }

  static final class Tab {
    int owed;
  }

  sealed interface Answer {}

  record Seated(Guest guest) implements Answer {}

  record Refused() implements Answer {}

  static class Plain {
    final Map<Integer, Booking> taken = new HashMap<>();
    final Set<Guest> guests = new HashSet<>();
    final Tab tab = new Tab();

    Optional<Booking> reserve(int seat, String customer, Fare fare) {
      Booking booking = new Booking(seat, customer, fare);
      return taken.putIfAbsent(seat, booking) == null ? Optional.of(booking) : Optional.empty();
    }

    Booking find(int seat) {
      return taken.get(seat);
    }

    Fare fare(Booking booking) {
      return booking.fare() == Fare.CHEAP ? Fare.CHEAP : Fare.FULL;
    }

    int reserveAll(List<Booking> bookings) {
      bookings.forEach(booking -> taken.putIfAbsent(booking.seat(), booking));
      return taken.size();
    }

    ImmutableList<Booking> among(ImmutableList<Integer> seats) {
      return seats.stream().map(taken::get).collect(ImmutableList.toImmutableList());
    }

    List<Booking> all() {
      return new ArrayList<>(taken.values());
    }

    Answer admit(Guest guest) {
      return guests.add(guest) ? new Seated(guest) : new Refused();
    }

    Tab charge() {
      tab.owed++;
      return tab;
    }

    Stream<Integer> seats() {
      return taken.keySet().stream();
    }
  }

  static final class Correct extends Plain {}

  static final class DoubleBooks extends Plain {
    @Override
    Optional<Booking> reserve(int seat, String customer, Fare fare) {
      taken.remove(seat);
      return super.reserve(seat, customer, fare);
    }
  }

  static final class MixesUp extends Plain {
    @Override
    Booking find(int seat) {
      return new Booking(seat, "someone else", Fare.CHEAP);
    }
  }

  static final class AdmitsTwice extends Plain {
    @Override
    Answer admit(Guest guest) {
      return new Seated(guest);
    }
  }

  /** Its results cannot be compared: one is a stream, and one is changed by its caller. */
  static final class Unreadable extends Plain {}

  static final class Tier {
    static final Tier GOLD = new Tier();
  }

  static class PlainPost {
    private final Set<Tier> free = new HashSet<>(Set.of(Tier.GOLD));

    int send(Tier tier, AtomicInteger stamps, List<String> log, Consumer<String> listener) {
      log.add("sent");
      listener.accept("told");
      return free.contains(tier) ? stamps.get() : stamps.addAndGet(-log.size());
    }
  }

  /** It changes its arguments and tells a listener, which must happen once. */
  static final class Post extends PlainPost {}

  record Receipt(UUID number) {}

  static class PlainTill {
    Receipt pay() {
      return new Receipt(UUID.randomUUID());
    }

    UUID open() {
      return UUID.randomUUID();
    }
  }

  static final class Till extends PlainTill {}

  public static void main(String[] args) {
    Stream.of(new Correct(), new DoubleBooks(), new MixesUp(), new AdmitsTwice())
        .forEach(Desks::use);
    Plain desk = new Unreadable();
    desk.seats();
    desk.charge().owed += 10;
    desk.charge();
    new Till().pay();
    new Till().open();
    AtomicInteger stamps = new AtomicInteger(10);
    List<String> log = new ArrayList<>();
    Post post = new Post();
    post.send(new Tier(), stamps, log, System.err::println);
    post.send(Tier.GOLD, stamps, log, log::add);
    Runtime.getRuntime().addShutdownHook(new Thread(() -> report(stamps, log)));
  }

  /** Waits, so that the agent has replayed the calls by then. */
  private static void report(AtomicInteger stamps, List<String> log) {
    LockSupport.parkNanos(500_000_000);
    System.err.println("left: " + stamps + " " + log);
  }

  private static void use(Plain desk) {
    desk.reserve(1, "a", Fare.CHEAP);
    desk.reserve(1, "b", Fare.FULL);
    desk.fare(desk.find(1));
    desk.reserveAll(List.of(new Booking(2, "c", Fare.FULL)));
    desk.among(ImmutableList.of(2, 1));
    desk.all().clear();
    Guest guest = new Guest("d");
    desk.admit(guest);
    desk.admit(guest);
    desk.admit(new Guest("d"));
    desk.charge();
  }
}
