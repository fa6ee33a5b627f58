package io.linwatch.agent.internal.http;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.status.MonitorStatus;
import io.linwatch.testkit.Browser;
import io.linwatch.testkit.Browser.Page;
import io.linwatch.testkit.Browser.Scheme;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Opens the page with a token for its password, and leaves its screenshots in {@code
 * target/screenshots}.
 */
class StatusPageTest {
  @TempDir Path scratch;
  private final AtomicInteger polls = new AtomicInteger();

  private Page open(String name, Scheme scheme, Supplier<MonitorStatus> status) throws IOException {
    try (StatusServer server =
        StatusServer.start(Statuses.ANY_PORT, "sesame", () -> "", status, null, Thread::new)) {
      URI url = URI.create("http://anyone:sesame@127.0.0.1:" + Statuses.port(server) + "/");
      Path png = Path.of("target", "screenshots", "status-" + name + ".png");
      Page page = Browser.open(url, scheme, 1_100, scratch, png);
      assertThat(page.isDark()).isEqualTo(scheme == Scheme.DARK);
      return page;
    }
  }

  @Test
  void showsAViolationThatComesWhileItIsOpen() throws IOException {
    Page page =
        open(
            "violation",
            Scheme.LIGHT,
            () -> polls.getAndIncrement() == 0 ? Statuses.healthy(5) : Statuses.violated());
    assertThat(page.console()).isEmpty();
    assertThat(page.dom())
        .contains("<h1>2 violations found</h1>", "href=\"reports/" + Statuses.REPORT + "\"")
        .contains("48,112,907", "88.4%", "Matches nothing", "<code>poll()</code>")
        .contains("Classes not checked: 1", "RemoteOrders</code></td><td>it holds a connection")
        .doesNotContain("No violation found");
  }

  @Test
  void keepsHostileTextAsTextAndExplainsEveryReason() throws IOException {
    Page page = open("hostile", Scheme.DARK, Statuses::hostile);
    assertThat(page.console()).isEmpty();
    assertThat(page.dom())
        .contains("&lt;/script&gt;&lt;img src=x onerror=console.log(1)&gt;\"'&amp;amp;")
        .contains("href=\"reports/javascript%3A%22%3E%3Cb%3E%2F..%2Fx\"")
        .contains("not checking new calls")
        .contains(
            "YAML that keeps these classes", "<td>33.3%</td>", "<td>about 11.1%</td>", " paused")
        .doesNotContain("<img");
    for (Unchecked reason : Unchecked.values()) {
      assertThat(page.dom()).containsPattern(reason.label() + "</code></td><td>[^<]{20,}</td>");
    }
  }

  @Test
  void saysSoWhenItsFiguresAreOutOfDate() throws IOException {
    Page page =
        open(
            "offline",
            Scheme.DARK,
            () -> {
              if (polls.getAndIncrement() > 0) {
                throw new IllegalStateException("planted");
              }
              return Statuses.healthy(9_402_113);
            });
    assertThat(page.dom())
        .contains("<h1>No violation found</h1>", "does not answer (HTTP 500)", "class=\"stale\"");
  }
}
