package io.linwatch.agent.internal.http;

import io.linwatch.internal.status.MonitorStatus;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.ThreadFactory;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Serves metrics, the status page and reports from one daemon thread. It changes nothing. */
public final class StatusServer implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(StatusServer.class);
  private static final Duration CONNECTION_LIFETIME = Duration.ofSeconds(30);

  private final @Nullable Listener listener;

  private StatusServer(@Nullable Listener listener) {
    this.listener = listener;
  }

  /**
   * Starts serving, and logs where. If the address cannot be had, that is a warning, and the result
   * has no {@link #address()}.
   *
   * @param address where to listen; port 0 picks a free one
   * @param token what every client must present, or null
   * @param metrics the text of {@code /metrics}
   * @param status what the status page shows
   * @param reports the report folder, if there is one
   * @param threads makes the one thread, which is then named and made a daemon
   */
  public static StatusServer start(
      InetSocketAddress address,
      @Nullable String token,
      Supplier<String> metrics,
      Supplier<MonitorStatus> status,
      @Nullable Path reports,
      ThreadFactory threads) {
    try {
      if (address.isUnresolved()) {
        throw new IOException("unknown host");
      }
      boolean loopback = address.getAddress().isLoopbackAddress();
      Access access = new Access(loopback ? address.getHostString() : null, token);
      Routes routes = new Routes(access, metrics, status, reports);
      Listener listener = Listener.open(address, routes, CONNECTION_LIFETIME, threads);
      String url = url(address.getHostString(), listener.address().getPort());
      LOG.info("Status page at {}, metrics at {}metrics", url, url);
      if (!loopback && token == null) {
        LOG.warn("No token is set, so anyone who can reach {} can read the reports", url);
      }
      return new StatusServer(listener);
    } catch (IOException e) {
      LOG.warn(
          "Cannot listen on port {} of {}: {}. Checking goes on without metrics or a status page;"
              + " choose another port with port=N",
          address.getPort(),
          address.getHostString(),
          e.getMessage());
      return new StatusServer(null);
    }
  }

  /** Where the server listens, unless it could not. */
  public Optional<InetSocketAddress> address() {
    return Optional.ofNullable(listener).map(Listener::address);
  }

  /** Frees the port, drops every client and ends the thread. */
  @Override
  public void close() {
    if (listener != null) {
      listener.close();
    }
  }

  private static String url(String host, int port) {
    return "http://" + (host.contains(":") ? "[" + host + "]" : host) + ":" + port + "/";
  }
}
