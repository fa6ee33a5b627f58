package io.linwatch.system.watching;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.testkit.Await;
import io.linwatch.testkit.Child;
import io.linwatch.testkit.ChildJvm;
import io.linwatch.testkit.Jdk;
import io.linwatch.testkit.Loopback;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class HardshipsIT {
  private static final String HOST = Hardships.class.getName();

  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource(Jdk.class)
  void anOverflowInTheAdviceHarmsNoOneAndADiscardedLoaderIsCollected(Jdk jdk) {
    Path summary = folder.resolve("summary.json");
    int port = Loopback.freePort();
    String options =
        "watch=%1$s$Counter,watch=%1$s$Plugin,watch=%1$s#SHARED,cpu=1,port=%2$d,summary=%3$s"
                .formatted(HOST, port, summary)
            + ",watch=%1$s$Plugin#SORTED,watch=%1$s$Plugin#RANKED".formatted(HOST);
    try (Child app = ChildJvm.on(jdk).brief().agent(options).start(Hardships.class)) {
      assertThat(app.awaitLine("lost updates")).endsWith(": 0");
      // An overflow can hold the buffer up until it is full, and new calls are then dropped.
      Await.until("the backlog to go", () -> metric(port, "linwatch_buffer_fill_ratio") < 0.002);
      double before = checked(port);
      Await.until(() -> "checking to resume\n" + app.err(), () -> checked(port) > before + 100);
      app.send("run the plugin");
      app.awaitLine("the loader is collected");
      app.assertExit(0);
    }

    assertThat(Outcome.of(summary, HOST + "$Counter").violations()).isZero();
    Outcome.of(summary, HOST + "$Plugin").assertViolations(0).assertChecked(2);
    Outcome.of(summary, HOST + "#SHARED").assertViolations(0).assertChecked(4);
    Outcome.of(summary, HOST + "$Plugin#SORTED").assertViolations(0).assertChecked(2);
    Outcome.of(summary, HOST + "$Plugin#RANKED").assertViolations(0).assertChecked(3);
  }

  private static double checked(int port) {
    return metric(port, "linwatch_operations_checked_total");
  }

  private static double metric(int port, String name) {
    return Loopback.metric(Loopback.scrape(port), name);
  }
}
