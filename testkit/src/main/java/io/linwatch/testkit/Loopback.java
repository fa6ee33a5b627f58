package io.linwatch.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Proxy;
import java.net.ServerSocket;
import java.net.URI;
import java.net.URLConnection;
import java.util.Arrays;

/** Ports and requests on the loopback address. */
public final class Loopback {
  private Loopback() {}

  /** A port that was free a moment ago. */
  public static int freePort() {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The body of a successful GET, with each header given as a name and then a value. */
  public static String get(int port, String path, String... headers) throws IOException {
    URLConnection connection =
        URI.create("http://127.0.0.1:" + port + path).toURL().openConnection(Proxy.NO_PROXY);
    connection.setReadTimeout((int) Await.PATIENCE.toMillis());
    connection.setRequestProperty("Connection", "close");
    for (int i = 0; i < headers.length; i += 2) {
      connection.setRequestProperty(headers[i], headers[i + 1]);
    }
    try (InputStream body = connection.getInputStream()) {
      return new String(body.readAllBytes(), UTF_8);
    }
  }

  /** The text of {@code /metrics}, once the server answers. */
  public static String scrape(int port) {
    StringBuilder text = new StringBuilder();
    Await.until("metrics on port " + port, () -> !text.append(get(port, "/metrics")).isEmpty());
    return text.toString();
  }

  /**
   * Sums the samples of one metric that have all the given labels, such as {@code reason="shed"}.
   * Returns NaN if there are none, so that a missing metric is not mistaken for zero.
   */
  public static double metric(String scraped, String name, String... labels) {
    return scraped
        .lines()
        .filter(line -> line.startsWith(name + "{") || line.startsWith(name + " "))
        .filter(line -> Arrays.stream(labels).allMatch(line::contains))
        .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' ') + 1)))
        .reduce(Double::sum)
        .orElse(Double.NaN);
  }
}
