package io.linwatch.agent.internal.runtime;

import io.linwatch.agent.internal.config.Settings;
import io.linwatch.agent.internal.http.StatusServer;
import io.linwatch.internal.engine.Engine;
import io.linwatch.internal.metrics.Meters;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Metrics and the HTTP server. They start in the background, so the application need not wait. */
final class Exporter implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofSeconds(30);

  private final Task starting;
  private @Nullable StatusServer server;
  private boolean closed;

  /**
   * Returns at once.
   *
   * @param late whether the application is running already; if not, this thread is to run it
   */
  Exporter(Settings.Endpoint endpoint, Engine engine, @Nullable Path reports, boolean late) {
    Thread launching = late ? null : Thread.currentThread();
    starting = Task.start("start", () -> serve(endpoint, engine, reports, launching));
  }

  private void serve(
      Settings.Endpoint endpoint,
      Engine engine,
      @Nullable Path reports,
      @Nullable Thread launching) {
    if (launching != null) {
      HostStart.await(launching);
    }
    PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    Meters.bind(engine, registry);
    InetSocketAddress address = new InetSocketAddress(endpoint.host(), endpoint.port());
    synchronized (this) {
      if (!closed) {
        server =
            StatusServer.start(
                address, endpoint.token(), registry::scrape, engine::status, reports, Task.THREADS);
      }
    }
  }

  /** Waits for the start, and returns where the server listens, unless it could not. */
  Optional<InetSocketAddress> awaitAddress() {
    starting.await(PATIENCE);
    synchronized (this) {
      return Optional.ofNullable(server).flatMap(StatusServer::address);
    }
  }

  @Override
  public void close() {
    starting.await(PATIENCE);
    synchronized (this) {
      closed = true;
      if (server != null) {
        server.close();
      }
    }
  }
}
