package io.linwatch.internal.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.internal.history.Caller;
import io.linwatch.internal.history.History;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.history.Start;
import io.linwatch.internal.specs.BuiltIns;
import io.linwatch.internal.witness.Faults;
import io.linwatch.spec.Spec;
import io.linwatch.testkit.Browser;
import io.linwatch.testkit.Browser.Scheme;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Leaves its screenshots in {@code target/screenshots}. */
final class PageTest {
  private static final String HOSTILE =
      "</code></title><script>console.log(1)</script><img src=x>\"'&lt;{{calls}}$1\u202e";

  @TempDir Path scratch;

  @Test
  void thePageDrawsALaneForEachThreadAndMarksTheConflict() throws Exception {
    Caller first = new Caller(1, "producer-1");
    Caller second = new Caller(2, "producer-2");
    List<Operation> calls =
        List.of(
            call(
                new Caller(3, "consumer-1"),
                "dequeue",
                null,
                4_102,
                1,
                6,
                "Shipping.next(Shipping.java:58)"),
            call(first, "enqueue", 4_101, null, 2, 3, "Checkout.submit(Checkout.java:31)"),
            call(second, "enqueue", 4_102, null, 4, 5, "Checkout.submit(Checkout.java:31)"));

    Browser.Page page = open("shop.OrderQueue", calls, Scheme.LIGHT, "report");

    assertThat(page.isDark()).isFalse();
    assertThat(page.dom())
        .contains("shop.OrderQueue", "2026-03-14T02:17:05Z", "Shipping.java:58")
        .contains("4101, which was added first, was still in the queue")
        .containsOnlyOnce("class=\"call culprit\" style=\"grid-row:1;grid-column:2/8\"")
        .containsOnlyOnce("class=\"call conflicting\" style=\"grid-row:2;grid-column:3/5\"")
        .containsOnlyOnce("class=\"call context\" style=\"grid-row:3;grid-column:5/7\"");
  }

  @Test
  void hostileTextStaysText() throws Exception {
    Caller thread = new Caller(1, HOSTILE);
    List<Operation> calls =
        List.of(
            call(new Caller(2, "parked"), "take", null, null, 1, Operation.NEVER, null),
            call(thread, "enqueue", HOSTILE, null, 2, 3, HOSTILE),
            call(thread, "enqueue", "w".repeat(5_000), null, 4, 5, null),
            call(thread, "enqueue", HOSTILE + 2, null, 6, 8, null),
            call(new Caller(3, ""), "dequeue", null, HOSTILE + 2, 7, 9, null));

    Browser.Page page = open(HOSTILE, calls, Scheme.DARK, "report-hostile");

    assertThat(page.isDark()).isTrue();
    assertThat(page.dom())
        .doesNotContain("<script", "<img", "\u202e")
        .contains("&lt;script&gt;console.log(1)", "&amp;lt;{{calls}}$1\\u202e");
  }

  private Browser.Page open(String watch, List<Operation> calls, Scheme scheme, String picture)
      throws Exception {
    Spec<?> queue = BuiltIns.named("queue");
    Finding finding =
        new Finding(
            watch,
            watch,
            queue,
            Faults.confirmed(queue, new History(Start.INITIAL, calls)),
            Instant.parse("2026-03-14T02:17:05Z"));
    Report report = new Drafts(true, Thread::new, ReportsTest.AMPLE).report(finding);
    Path file = new ReportFolder(scratch.resolve("reports")).write(report);
    Path screenshot =
        Files.createDirectories(Path.of("target/screenshots")).resolve(picture + ".png");
    Browser.Page page =
        Browser.open(file.toUri(), scheme, 1_060, scratch, screenshot.toAbsolutePath());
    assertThat(page.console()).isEmpty();
    return page;
  }

  private static Operation call(
      Caller caller, String name, Object argument, Object result, long from, long to, String site) {
    Operation call =
        new Operation(caller, name, null, argument) {
          @Override
          public String site() {
            return site;
          }
        };
    call.invokeAt(from);
    call.respondAt(to);
    call.end(to == Operation.NEVER ? Status.OPEN : Status.OK, result);
    return call;
  }
}
