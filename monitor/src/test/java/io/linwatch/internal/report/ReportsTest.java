package io.linwatch.internal.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.internal.history.History;
import io.linwatch.internal.history.Opaque;
import io.linwatch.internal.history.Start;
import io.linwatch.internal.offline.FileCheck;
import io.linwatch.internal.offline.Outcome;
import io.linwatch.internal.offline.SpecChoice;
import io.linwatch.internal.specs.BuiltIns;
import io.linwatch.internal.track.Timeline;
import io.linwatch.internal.verify.Ruling;
import io.linwatch.spec.Invocation;
import io.linwatch.spec.Outcomes;
import io.linwatch.spec.Spec;
import io.linwatch.testkit.Await;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

final class ReportsTest {
  static final Patience AMPLE = new Patience(Await.PATIENCE, Await.PATIENCE, Await.PATIENCE);
  private static final Duration BRIEF = Duration.ofMillis(20);

  @TempDir Path folder;
  private final List<Notice> heard = new CopyOnWriteArrayList<>();
  private final List<Thread> threads = new CopyOnWriteArrayList<>();
  private final Semaphore gate = new Semaphore(0);

  @AfterEach
  void everyThreadIsADaemonAndEnds() {
    gate.release(10_000);
    assertThat(threads).allMatch(Thread::isDaemon);
    Await.until("the threads to end", () -> threads.stream().noneMatch(Thread::isAlive));
  }

  @Test
  void aFindingBecomesAPageAndAHistoryThatReplays() throws Exception {
    Reports reports = submit(open(folder, false, heard::add), finding("../a b/C#d", "hunter2"));

    Path page = heard.get(0).report().orElseThrow();
    Path history = Path.of(page.toString().replace(".html", ".jsonl"));
    assertThat(folder.toFile().listFiles())
        .containsExactlyInAnyOrder(page.toFile(), history.toFile());
    assertThat(FileCheck.check(history, SpecChoice.builtIn(null), read -> {}).violated()).isTrue();
    assertThat(List.of(Files.readString(page), Files.readString(history), heard.get(0).toString()))
        .allSatisfy(text -> assertThat(text).contains("String#1").doesNotContain("hunter2"));
    assertThat(reports.recent().get(0).report()).isEqualTo(page.getFileName().toString());
    assertThat(counts(reports)).containsExactly(1L, 0L, 0L);
  }

  @Test
  void aReportOfFormatOneAlwaysReplays() throws Exception {
    try (InputStream fixture = getClass().getResourceAsStream("format-1.jsonl")) {
      Outcome outcome = FileCheck.check(fixture, SpecChoice.builtIn(null), read -> {});

      assertThat(outcome.violated()).isTrue();
      assertThat(outcome.parts().get(0).spec()).hasToString("queue{capacity=8}");
    }
  }

  @Test
  void aValueKeepsItsTokenFromReportToReport() {
    submit(open(null, false, heard::add), finding("w", "a"), finding("w", "b"), finding("w", "a"));

    assertThat(heard)
        .extracting(violation -> violation.summary().replaceAll(".*(String#\\d).*", "$1"))
        .containsExactly("String#1", "String#2", "String#1");
  }

  @Test
  void shownValuesCannotForgeALogLine() {
    submit(open(null, true, heard::add), finding("w\n", order(() -> "a\nINFO \u001b[2Jfine")));

    assertThat(heard.get(0).toString().lines().findFirst().orElseThrow())
        .contains("in w\\n (stack)", "a\\nINFO \\u001b[2Jfine");
  }

  @Test
  void aValueWhoseToStringThrowsKeepsItsToken() {
    Opaque order =
        order(
            () -> {
              throw new StackOverflowError();
            });

    submit(open(null, true, heard::add), finding("w", order));

    assertThat(heard.get(0).summary()).startsWith("pop() returned Order#3,");
  }

  @Test
  void aValueWhoseToStringBlocksKeepsItsToken() {
    Opaque order =
        order(
            () -> {
              gate.acquireUninterruptibly();
              return "late";
            });

    submit(
        new Reports(
            null, true, heard::add, this::thread, new Patience(BRIEF, BRIEF, Await.PATIENCE)),
        finding("w", order));

    assertThat(heard.get(0).summary()).startsWith("pop() returned Order#3,");
  }

  @Test
  void aSpecThatBlocksStillGivesAViolationAndHoldsFewThreads() {
    Finding plain = finding("w", 1);
    Finding stuck = new Finding("w", "C", new Stuck(gate), plain.ruling(), plain.time());
    Reports reports =
        new Reports(null, false, heard::add, this::thread, new Patience(BRIEF, BRIEF, BRIEF));

    submit(reports, stuck, stuck, stuck, stuck);

    assertThat(heard).hasSize(4).allMatch(each -> each.witness().contains("TimeoutException"));
    assertThat(counts(reports)).containsExactly(0L, 0L, 4L);
    assertThat(threads).hasSizeLessThanOrEqualTo(4);
  }

  @Test
  void aStormInOneWatchIsLimitedButHeardAndHidesNoOther() {
    Finding[] storm = new Finding[101];
    Arrays.fill(storm, finding("noisy", 1));
    storm[100] = finding("quiet", 1);

    Reports reports = submit(open(folder, false, heard::add), storm);

    assertThat(reports.written()).isBetween(Reports.BURST + 1L, 20L);
    assertThat(reports.written() + reports.suppressed()).isEqualTo(101);
    assertThat(folder.toFile().list()).hasSize(2 * (int) reports.written());
    assertThat(heard).hasSize(101);
    assertThat(heard.get(100).report()).isPresent();
  }

  @Test
  void theRateLimitRecoversWithTime() {
    RateLimit limit = new RateLimit(2, Duration.ofNanos(10), 0);

    assertThat(List.of(0, 0, 0, 9, 10, 10, 100, 100, 100).stream().map(limit::allows))
        .containsExactly(true, true, false, false, true, false, true, true, false);
    assertThat(limit.takeRefused()).isEqualTo(4);
  }

  @Test
  void aListenerThatBlocksAndThrowsStopsNothing() {
    Consumer<Notice> listener =
        violation -> {
          gate.acquireUninterruptibly();
          heard.add(violation);
          throw new AssertionError("the listener's own");
        };
    try (Reports reports = open(folder, false, listener)) {
      reports.submit(finding("w", 1));
      reports.submit(finding("w", 2));

      Await.until("both reports", () -> reports.written() == 2);
      assertThat(reports.flush(Duration.ofMillis(10))).isFalse();
      gate.release(2);
      Await.until("both calls", () -> heard.size() == 2);
    }
  }

  @Test
  void aFolderThatCannotBeWrittenLosesOnlyTheFiles() throws Exception {
    Path blocked = Files.createFile(folder.resolve("file")).resolve("reports");

    Reports reports = submit(open(blocked, false, heard::add), finding("w", 1));

    assertThat(heard.get(0).report()).isEmpty();
    assertThat(reports.recent().get(0).summary()).startsWith("pop() returned 1");
    assertThat(counts(reports)).containsExactly(0L, 0L, 1L);
  }

  private record Stuck(Semaphore gate) implements Spec<Integer> {
    @Override
    public Integer initial() {
      gate.acquireUninterruptibly();
      return 0;
    }

    @Override
    public void step(Integer state, Invocation call, Outcomes<Integer> outcomes) {}
  }

  private Reports open(Path to, boolean showValues, Consumer<Notice> listener) {
    return new Reports(to, showValues, listener, this::thread, AMPLE);
  }

  private Thread thread(Runnable task) {
    Thread thread = new Thread(task);
    threads.add(thread);
    return thread;
  }

  private static Reports submit(Reports reports, Finding... findings) {
    try (reports) {
      List.of(findings).forEach(reports::submit);
      assertThat(reports.flush(Await.PATIENCE)).isTrue();
    }
    return reports;
  }

  private static List<Long> counts(Reports reports) {
    return List.of(reports.written(), reports.suppressed(), reports.failed());
  }

  /** A pop that returns a value that was never pushed. */
  static Finding finding(String watch, Object value) {
    History history = new Timeline().call("pop", null, value).from(Start.INITIAL);
    Ruling ruling = new Ruling(Ruling.Decision.CONFIRMED, history.operations().get(0), history);
    return new Finding(watch, "a.Stack", BuiltIns.named("stack"), ruling, Instant.now());
  }

  private static Opaque order(Supplier<String> text) {
    return new Opaque() {
      @Override
      public String label() {
        return "Order#3";
      }

      @Override
      public Object referent() {
        return new Object() {
          @Override
          public String toString() {
            return text.get();
          }
        };
      }
    };
  }
}
