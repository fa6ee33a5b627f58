package io.linwatch.agent.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.READ;
import static java.util.Objects.requireNonNull;

import io.linwatch.internal.report.ReportFolder;
import io.linwatch.internal.status.MonitorStatus;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What each path serves. */
record Routes(
    Access access, Supplier<String> metrics, Supplier<MonitorStatus> status, @Nullable Path reports)
    implements Function<Request, Response> {
  private static final Set<String> OTHER_METHODS =
      Set.of("POST", "PUT", "PATCH", "DELETE", "CONNECT", "OPTIONS", "TRACE");
  private static final String REPORTS = "/reports/";
  private static final String STATUS_POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:;"
          + " require-trusted-types-for 'script'";
  private static final String REPORT_POLICY =
      "default-src 'none'; style-src 'unsafe-inline'; img-src data:";

  @Override
  public Response apply(Request request) {
    Response refusal = access.refusal(request);
    if (refusal != null) {
      return refusal;
    }
    if (OTHER_METHODS.contains(request.method())) {
      return Response.error(
          "405 Method Not Allowed", "This server is read-only.", "Allow: GET, HEAD");
    }
    if (!request.method().equals("GET") && !request.method().equals("HEAD")) {
      return Response.error("501 Not Implemented", "Use GET or HEAD.");
    }
    return conditional(request, get(request.path()));
  }

  /** RFC 9110, 13.2. Nothing here has an entity tag, so only {@code *} can match. */
  private static Response conditional(Request request, Response found) {
    boolean failed = !request.headers().getOrDefault("if-match", "*").equals("*");
    if (!found.isOk() || !(failed || request.header("if-none-match").equals("*"))) {
      return found;
    }
    Connection.closeQuietly(found);
    return failed
        ? Response.error("412 Precondition Failed", "Nothing here has an entity tag.")
        : Response.notModified();
  }

  private Response get(String path) {
    return switch (path) {
      case "/metrics" -> Response.ok("text/plain; version=0.0.4", metrics.get().getBytes(UTF_8));
      case "/status.json" -> Response.ok("application/json", StatusJson.of(status.get()));
      case "/" -> Response.ok("text/html", STATUS_POLICY, resource("status.html"));
      case "/status.css" -> Response.ok("text/css", resource("status.css"));
      case "/status.js" -> Response.ok("text/javascript", resource("status.js"));
      default ->
          path.startsWith(REPORTS)
              ? report(path.substring(REPORTS.length()))
              : Response.error("404 Not Found", "Try /, /status.json or /metrics.");
    };
  }

  private Response report(String name) {
    if (reports == null || !ReportFolder.isReport(name)) {
      return noSuchReport();
    }
    try {
      Path file = reports.resolve(name);
      BasicFileAttributes found =
          Files.readAttributes(file, BasicFileAttributes.class, NOFOLLOW_LINKS);
      if (!found.isRegularFile()) {
        return noSuchReport();
      }
      String type = name.endsWith(".html") ? "text/html" : "text/plain";
      return Response.file(
          type, REPORT_POLICY, FileChannel.open(file, READ, NOFOLLOW_LINKS), found.size());
    } catch (IOException e) {
      return noSuchReport();
    }
  }

  private static Response noSuchReport() {
    return Response.error("404 Not Found", "No such report. Old ones are deleted to make room.");
  }

  private static byte[] resource(String name) {
    try (InputStream in = requireNonNull(Routes.class.getResourceAsStream(name), name)) {
      return in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
