package io.linwatch.agent.internal.http;

import static io.linwatch.agent.internal.http.RawClient.body;
import static io.linwatch.agent.internal.http.Statuses.ANY_PORT;
import static io.linwatch.agent.internal.http.Statuses.HOSTILE;
import static io.linwatch.agent.internal.http.Statuses.REPORT;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import io.linwatch.testkit.Child;
import io.linwatch.testkit.ChildJvm;
import io.linwatch.testkit.Jdk;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.LoggerFactory;

class StatusServerTest {
  @TempDir Path folder;
  private Path reports;
  private StatusServer server;
  private RawClient client;

  @BeforeEach
  void start() throws IOException {
    reports = Files.createDirectory(folder.resolve("reports"));
    server = Statuses.serve(Statuses::hostile, reports);
    client = new RawClient(Statuses.port(server));
  }

  @AfterEach
  void stop() {
    server.close();
  }

  private void restart(String token, Supplier<String> metrics) {
    server.close();
    server = StatusServer.start(ANY_PORT, token, metrics, Statuses::hostile, null, Thread::new);
    client = new RawClient(Statuses.port(server));
  }

  @Test
  void servesMetricsInThePrometheusTextFormat() throws IOException {
    assertThat(client.get("/metrics?x=1"))
        .startsWith("HTTP/1.1 200")
        .contains("Content-Type: text/plain; version=0.0.4", "Content-Length: 5\r\n")
        .endsWith("\r\n\r\nup 1\n");
  }

  @Test
  void headGivesTheLengthWithoutTheBody() throws IOException {
    Files.writeString(reports.resolve(REPORT), "12345");
    for (String path : List.of("/metrics", "/reports/" + REPORT)) {
      assertThat(client.exchange("HEAD " + path + " HTTP/1.0\nHost: [::1]:9474\n\n"))
          .contains("Content-Length: 5\r\n")
          .endsWith("\r\n\r\n");
    }
  }

  @Test
  void applicationTextSurvivesAsJsonStrings() throws IOException {
    String text = HOSTILE.replace('\ud800', '?');
    List<String> tokens = new ArrayList<>();
    try (JsonParser json = new JsonFactory().createParser(body(client.get("/status.json")))) {
      while (json.nextToken() != null) {
        tokens.add(json.getText());
      }
    }
    assertThat(tokens)
        .startsWith("{", "format", "1")
        .containsSequence("name", text, "spec", text)
        .containsSequence("methods", "{", text, text, "}")
        .containsSequence("unknown_state", "7")
        .containsSequence("lastViolation", "1970-01-01T00:00:01Z")
        .containsSequence("summary", text);
  }

  @Test
  void servesALargeReportWholeAndLetsItRunNoScript() throws IOException {
    String page = "<p>é</p>".repeat(200_000);
    Files.writeString(reports.resolve(REPORT), page);
    String response = client.get("/reports/" + REPORT);
    assertThat(body(response)).isEqualTo(page);
    assertThat(response.substring(0, 500))
        .contains("text/html", "default-src 'none'")
        .doesNotContain("script-src");
  }

  @Test
  void servesNothingFromTheFolderButOurOwnReports() throws IOException {
    Path outside = Files.writeString(folder.resolve(REPORT), "private");
    Files.writeString(reports.resolve("notes.html"), "private");
    Files.writeString(reports.resolve(REPORT + ".tmp"), "private");
    Files.createSymbolicLink(reports.resolve(REPORT), outside);
    Files.createDirectory(reports.resolve(REPORT.replace(".html", ".jsonl")));
    for (String name :
        List.of(
            "",
            "notes.html",
            REPORT,
            REPORT + ".tmp",
            REPORT.replace(".html", ".jsonl"),
            "../" + REPORT,
            "..%2f" + REPORT,
            outside.toString())) {
      assertThat(client.get("/reports/" + name)).as(name).startsWith("HTTP/1.1 404");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "shop.example", "127.0.0.1.example", "localhost.example:9474"})
  void refusesAForeignHostOnLoopback(String host) throws IOException {
    assertThat(client.exchange("GET /metrics HTTP/1.1\r\nHost: " + host + "\r\n\r\n"))
        .startsWith("HTTP/1.1 403");
  }

  @Test
  void acceptsAnyHostOnOtherAddresses() throws BadRequest {
    Request request = Request.parse("GET / HTTP/1.1\nHost: shop.example");
    assertThat(new Access(null, null).refusal(request)).isNull();
    assertThat(new Access(null, "sesame").refusal(request)).isNotNull();
  }

  @Test
  void acceptsTheLoopbackNameThatItWasBoundTo() throws IOException {
    server.close();
    InetAddress named =
        InetAddress.getByAddress("shop", InetAddress.getLoopbackAddress().getAddress());
    server =
        StatusServer.start(
            new InetSocketAddress(named, 0), null, () -> "", Statuses::hostile, null, Thread::new);
    client = new RawClient(Statuses.port(server));

    assertThat(client.exchange("GET / HTTP/1.1\nHost: Shop:9474\n\n")).startsWith("HTTP/1.1 200");
    assertThat(client.exchange("GET / HTTP/1.1\nHost: shops\n\n")).startsWith("HTTP/1.1 403");
  }

  /** A semicolon stands for the end of a line. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          200 | GET /metrics HTTP/1.0
          200 | ;GET /metrics HTTP/1.1;Host: localhost
          200 | GET /metrics HTTP/1.2;host:localhost:
          200 | GET /%6detrics HTTP/1.1;Host: localhost
          200 | GET http://localhost:9474/metrics?a HTTP/1.1;Host: shop.example
          200 | GET HTTP://localhost?a HTTP/1.1;Host: localhost
          200 | GET / HTTP/1.1;Host: localhost;Content-Length: 0;If-Match: *;If-None-Match: "a"
          200 | GET / HTTP/1.1;Host: localhost;Transfer-Encoding: chunked;;0
          304 | GET / HTTP/1.1;Host: localhost;If-None-Match: *
          400 | GET / HTTP/1.1
          400 | GET http://localhost/ HTTP/1.1
          400 | GET / HTTP/1.1;Host: localhost;Host: localhost
          400 | GET / HTTP/1.1;Host: local host
          400 | GET / HTTP/1.1;Host : localhost
          400 | GET / HTTP/1.1;Host: localhost;Accept: a,; b: c
          400 | GET / HTTP/1.1;Host: localhost;Accept: a\bb
          400 | GET http://me@localhost/ HTTP/1.1;Host: localhost
          400 | GET http:///metrics HTTP/1.1;Host: localhost
          400 | GET metrics HTTP/1.1;Host: localhost
          400 | GET * HTTP/1.1;Host: localhost
          400 | GET / HTTP/1.1;Host: localhost;Content-Length: -1
          400 | GET / HTTP/1.1;Host: localhost;Content-Length: 1;Content-Length: 2
          400 | GET / HTTP/1.1;Host: localhost;Transfer-Encoding: gzip
          400 | GET / HTTP/1.0;Transfer-Encoding: chunked
          403 | GET http://shop.example/ HTTP/1.1;Host: localhost
          404 | GET /other HTTP/1.1;Host: localhost;If-Match: "a"
          405 | OPTIONS * HTTP/1.1;Host: localhost
          405 | CONNECT localhost:9474 HTTP/1.1;Host: localhost
          412 | GET / HTTP/1.1;Host: localhost;If-Match: "a"
          421 | GET https://localhost/ HTTP/1.1;Host: localhost
          501 | get / HTTP/1.1;Host: localhost
          505 | GET / HTTP/2.0;Host: localhost
          """)
  void answersAsTheRfcsRequire(int status, String request) throws IOException {
    String head = request.replace(";", "\r\n") + "\r\n\r\n";

    assertThat(client.exchange(head))
        .startsWith("HTTP/1.1 " + status)
        .containsPattern("\r\nDate: \\w{3}, \\d\\d \\w{3} \\d{4} [\\d:]{8} GMT\r\n");
    if (request.startsWith("GET")) {
      assertThat(body(client.exchange(head.replaceFirst("GET", "HEAD")))).isEmpty();
    }
  }

  @Test
  void aDateHasTwoDigitsForTheDay() {
    assertThat(Response.date(Instant.parse("1994-11-06T08:49:00Z")))
        .isEqualTo("Sun, 06 Nov 1994 08:49:00 GMT");
  }

  @Test
  void aTokenGuardsEveryPath() throws IOException {
    restart("se:same", () -> "up 1\n");
    for (String path : List.of("/", "/metrics", "/status.json", "/reports/" + REPORT)) {
      assertThat(client.get(path)).startsWith("HTTP/1.1 401").contains("WWW-Authenticate: Bearer");
    }
    for (String wrong :
        List.of("Bearer", "Bearer se:sam", "Bearer se:same2", "se:same", "Basic !", basic("a:b"))) {
      assertThat(client.get("/metrics", "Authorization: " + wrong)).startsWith("HTTP/1.1 401");
    }
    for (String right : List.of("Bearer se:same", "bearer se:same", basic("anyone:se:same"))) {
      assertThat(client.get("/metrics", "Authorization: " + right)).endsWith("up 1\n");
    }
  }

  @Test
  void answersBadRequestsAndCarriesOn() throws IOException {
    assertThat(client.exchange("POST /metrics HTTP/1.1\r\nHost: localhost\r\n\r\nbody"))
        .startsWith("HTTP/1.1 405");
    assertThat(client.exchange("\r\n\r\n")).startsWith("HTTP/1.1 400");
    assertThat(client.get("/", "no colon")).startsWith("HTTP/1.1 400");
    assertThat(client.get("/", "Cookie: " + "x".repeat(40_000))).startsWith("HTTP/1.1 431");
    assertThat(client.get("/", "Accept: a\rb: c")).startsWith("HTTP/1.1 400");
    assertThat(client.get("/" + "x".repeat(40_000))).startsWith("HTTP/1.1 414");
    assertThat(client.get("/other")).startsWith("HTTP/1.1 404");
    assertThat(client.get("/")).startsWith("HTTP/1.1 200").contains("script-src 'self'");
  }

  @Test
  void aFailingScrapeLeavesTheServerUp() throws IOException {
    restart(
        null,
        () -> {
          throw new StackOverflowError("planted");
        });
    assertThat(client.get("/metrics")).startsWith("HTTP/1.1 500").doesNotContain("planted");
    assertThat(client.get("/status.json")).startsWith("HTTP/1.1 200");
  }

  @Test
  void aTakenPortIsNoFailure() throws IOException {
    try (StatusServer second =
        StatusServer.start(
            server.address().orElseThrow(), null, () -> "", Statuses::hostile, null, Thread::new)) {
      assertThat(second.address()).isEmpty();
    }
    assertThat(client.get("/metrics")).endsWith("up 1\n");
  }

  @Test
  void leavesTheJdksLoggingAloneAndLetsTheJvmExit() {
    Child child =
        ChildJvm.on(Jdk.JDK_17)
            .brief()
            .flags("-verbose:class")
            .classPathOf(
                StatusServer.class,
                Statuses.hostile().getClass(),
                JsonFactory.class,
                LoggerFactory.class,
                Jdk.class)
            .start(ServeEverything.class)
            .assertExit(0);
    assertThat(child.out())
        .contains("served 3", "sun.nio.ch.ServerSocketChannelImpl")
        .doesNotContain("java.util.logging.LogManager", "java.lang.System$LoggerFinder");
  }

  private static String basic(String pair) {
    return "Basic " + Base64.getEncoder().encodeToString(pair.getBytes(UTF_8));
  }

  static final class ServeEverything {
    public static void main(String[] args) throws IOException {
      RawClient client = new RawClient(Statuses.port(Statuses.serve(Statuses::hostile, null)));
      int served = 0;
      for (String path : List.of("/", "/metrics", "/status.json")) {
        served += client.get(path).startsWith("HTTP/1.1 200") ? 1 : 0;
      }
      System.out.println("served " + served);
    }
  }
}
