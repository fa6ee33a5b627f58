package io.linwatch.agent.internal.http;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.testkit.Await;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class ListenerTest {
  private static final Duration FOREVER = Duration.ofDays(1);
  private static final String HALF_A_REQUEST = "GET / HT";

  private final List<Thread> threads = new ArrayList<>();
  private final List<Socket> stuck = new ArrayList<>();
  private Listener listener;

  /** Answers {@code /large} with more than the kernel will buffer, and all else with one byte. */
  private RawClient listen(InetSocketAddress address, Duration lifetime) throws IOException {
    listener =
        Listener.open(
            address,
            request ->
                Response.ok("text/plain", new byte[request.path().equals("/large") ? 16 << 20 : 1]),
            lifetime,
            task -> {
              threads.add(new Thread(task));
              return threads.get(threads.size() - 1);
            });
    return new RawClient(listener.address().getPort());
  }

  @AfterEach
  void stop() {
    listener.close();
    stuck.forEach(Connection::closeQuietly);
  }

  @Test
  void aClientThatDoesNotReadDelaysNoOther() throws IOException {
    RawClient client = listen(Statuses.ANY_PORT, FOREVER);
    stuck.add(client.send("GET /large HTTP/1.0\r\n\r\n"));
    assertThat(stuck.get(0).getInputStream().read()).isEqualTo('H');
    assertThat(client.get("/")).startsWith("HTTP/1.1 200");
  }

  @Test
  void stuckClientsMakeWayForANewOne() throws IOException {
    RawClient client = listen(Statuses.ANY_PORT, FOREVER);
    stuck.add(client.send(""));
    for (int i = 0; i < Listener.MAX_CONNECTIONS + 8; i++) {
      stuck.add(client.send(HALF_A_REQUEST));
    }
    assertThat(client.get("/")).startsWith("HTTP/1.1 200");
    assertThat(RawClient.rest(stuck.get(0))).isEmpty();
  }

  @Test
  void aRequestMayArriveInPieces() throws IOException {
    RawClient client = listen(Statuses.ANY_PORT, FOREVER);
    try (Socket slow = client.send(HALF_A_REQUEST)) {
      assertThat(client.get("/")).startsWith("HTTP/1.1 200");
      slow.getOutputStream().write(new byte[] {'T', 'P', '/', '1', '.', '0', '\n', '\n'});
      assertThat(RawClient.rest(slow)).startsWith("HTTP/1.1 200");
    }
  }

  @Test
  void aSilentClientIsDroppedInTheEnd() throws IOException {
    try (Socket silent = listen(Statuses.ANY_PORT, Duration.ofMillis(1)).send("")) {
      assertThat(RawClient.rest(silent)).isEmpty();
    }
  }

  @Test
  void anInterruptDoesNotEndIt() throws IOException {
    RawClient client = listen(Statuses.ANY_PORT, FOREVER);
    threads.get(0).interrupt();
    Await.until("the interrupt to be noticed", () -> !threads.get(0).isInterrupted());
    assertThat(client.get("/")).startsWith("HTTP/1.1 200");
  }

  @Test
  void closingFreesThePortTheClientsAndTheOneThread() throws IOException {
    RawClient client = listen(Statuses.ANY_PORT, FOREVER);
    stuck.add(client.send(""));
    assertThat(client.get("/")).startsWith("HTTP/1.1 200");
    listener.close();
    assertThat(threads).singleElement().matches(thread -> thread.isDaemon() && !thread.isAlive());
    assertThat(RawClient.rest(stuck.get(0))).isEmpty();
    assertThat(listen(listener.address(), FOREVER).get("/")).startsWith("HTTP/1.1 200");
  }
}
