package io.linwatch.system.watching;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.testkit.Await;
import io.linwatch.testkit.Child;
import io.linwatch.testkit.ChildJvm;
import io.linwatch.testkit.Jdk;
import io.linwatch.testkit.Loopback;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class LateAttachIT {
  private static final String LOSSY = Running.Lossy.class.getName();
  private static final List<String> WATCHES =
      List.of(
          "java.util.concurrent.LinkedBlockingQueue",
          "java.util.concurrent.ArrayBlockingQueue",
          "java.util.concurrent.ConcurrentSkipListMap",
          Running.class.getName() + "#stock",
          Running.Batching.class.getName(),
          LOSSY);

  private final int port = Loopback.freePort();

  @ParameterizedTest
  @EnumSource(Jdk.class)
  void callsInFlightAndFullQueuesRaiseNoAlarmAndALaterLossIsSuspected(Jdk jdk) {
    try (Child app = ChildJvm.on(jdk).brief().start(Running.class)) {
      app.awaitLine("ready");
      // Only the last has a fault, which no overlap explains, so its spec must be named.
      String options =
          "watch=" + String.join(",watch=", WATCHES) + ":queue,overload=wait,port=" + port;
      ChildJvm.on(jdk).brief().linwatch("attach", "" + app.pid(), options).assertExit(0);

      app.send("release the parked calls");
      app.awaitLine("released");
      for (String watch : WATCHES) {
        int enough = watch.equals(LOSSY) ? 5_000 : 100;
        Await.until(
            () -> watch + " to be checked\n" + Loopback.scrape(port) + app.err(),
            () -> metric("linwatch_operations_checked_total", watch) > enough);
      }
      assertThat(Loopback.metric(Loopback.scrape(port), "linwatch_violations_total"))
          .as(app::err)
          .isZero();

      app.send("lose an element");
      // The queue is never empty, and its own size() is no proof.
      app.awaitLine("Suspicion in " + LOSSY);
      double then = metric("linwatch_operations_checked_total", LOSSY);
      Await.until(
          "checking to resume",
          () -> metric("linwatch_operations_checked_total", LOSSY) > then + 2_000);
      assertThat(Loopback.metric(Loopback.scrape(port), "linwatch_violations_total")).isZero();
      assertThat(metric("linwatch_suspicions_total", LOSSY)).isEqualTo(1);
    }
  }

  private double metric(String name, String watch) {
    return Loopback.metric(Loopback.scrape(port), name, "watch=\"" + watch + "\"");
  }
}
