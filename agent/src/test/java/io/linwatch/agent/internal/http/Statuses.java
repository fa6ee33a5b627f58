package io.linwatch.agent.internal.http;

import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.status.ClassStatus;
import io.linwatch.internal.status.FindingStatus;
import io.linwatch.internal.status.MonitorStatus;
import io.linwatch.internal.status.WatchStatus;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Instant;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Snapshots to serve, and a server for them. */
final class Statuses {
  static final InetSocketAddress ANY_PORT =
      new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
  static final String REPORT = "violation-20261220T004858Z-OrderQueue-0123abcd.html";
  static final String HOSTILE =
      "</script><img src=x onerror=console.log(1)>\"'&amp; \\ \n\0 \u2028 \ud800 é";

  private Statuses() {}

  static StatusServer serve(Supplier<MonitorStatus> status, Path reports) {
    return StatusServer.start(ANY_PORT, null, () -> "up 1\n", status, reports, Thread::new);
  }

  static int port(StatusServer server) {
    return server.address().orElseThrow().getPort();
  }

  static MonitorStatus healthy(long checked) {
    return new MonitorStatus(true, 0.01, 0.02, List.of(sessions(checked)), List.of());
  }

  static MonitorStatus violated() {
    Instant time = Instant.now().minusSeconds(200);
    WatchStatus orders =
        new WatchStatus(
            "com.example.shop.OrderQueue",
            "queue",
            true,
            null,
            Map.of("offer(Object)", "offer", "poll()", "dequeue"),
            Map.of("com.example.shop.RemoteOrders", "it holds a connection"),
            2,
            48_112_907,
            Map.of(Unchecked.UNKNOWN_STATE, 1_204L, Unchecked.SHED, 6_310_455L),
            2,
            time.toEpochMilli(),
            0,
            List.of());
    WatchStatus misspelt =
        new WatchStatus(
            "com.example.shop.Bakset",
            "none",
            false,
            null,
            Map.of(),
            Map.of(),
            0,
            0,
            Map.of(),
            0,
            0,
            0,
            List.of());
    String why = "dequeue returned Order#7, but Order#5 was enqueued first and was still held.";
    return new MonitorStatus(
        true,
        0.21,
        0.12,
        List.of(sessions(9_402_113), misspelt, orders),
        List.of(
            new FindingStatus(time, orders.name(), why, REPORT, null),
            new FindingStatus(time.minusSeconds(7_300), orders.name(), why, null, null)));
  }

  /** Hostile text in every string, and some operations under every reason. */
  static MonitorStatus hostile() {
    Map<Unchecked, Long> unchecked = new EnumMap<>(Unchecked.class);
    for (Unchecked reason : Unchecked.values()) {
      unchecked.put(reason, 7L);
    }
    WatchStatus watch =
        new WatchStatus(
            HOSTILE,
            HOSTILE,
            true,
            HOSTILE,
            Map.of(HOSTILE, HOSTILE),
            Map.of(HOSTILE, HOSTILE),
            1,
            30,
            unchecked,
            1,
            1_000,
            7,
            List.of(
                new ClassStatus(
                    HOSTILE, HOSTILE, false, 9, 3, 5, 40, 36, 0, List.of(HOSTILE), HOSTILE)));
    FindingStatus violation =
        new FindingStatus(
            Instant.ofEpochSecond(1), HOSTILE, HOSTILE, "javascript:\"><b>/../x", null);
    FindingStatus suspicion =
        new FindingStatus(Instant.ofEpochSecond(1), HOSTILE, HOSTILE, null, HOSTILE);
    return new MonitorStatus(false, 12, 1, List.of(watch), List.of(violation, suspicion));
  }

  private static WatchStatus sessions(long checked) {
    return new WatchStatus(
        "com.example.shop.Sessions#byId",
        "map",
        true,
        null,
        Map.of("get(Object)", "get"),
        Map.of(),
        1,
        checked,
        Map.of(),
        0,
        0,
        0,
        List.of());
  }
}
