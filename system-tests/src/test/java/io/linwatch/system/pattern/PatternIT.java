package io.linwatch.system.pattern;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.linwatch.testkit.Await;
import io.linwatch.testkit.Child;
import io.linwatch.testkit.ChildJvm;
import io.linwatch.testkit.Jdk;
import io.linwatch.testkit.Loopback;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Patterns and the ceiling, on a {@link Shop}. */
class PatternIT {
  private static final String SHOP = Shop.class.getName() + "$";
  private static final String ALL = "watch=" + Shop.class.getPackageName() + ".*";

  private final int port = Loopback.freePort();
  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource(Jdk.class)
  void aPackageHasItsRacesSuspectedOnceAndTheRestLeftAlone(Jdk jdk) throws IOException {
    try (Child shop =
        jvm(jdk, ALL + ",exclude=*$Excluded,overhead=30%")
            .flags("-Xlog:redefine+class+load")
            .start(Shop.class)) {
      Await.until(
          () -> "two suspicions and a repeat from " + shop,
          () ->
              watch().get("suspected").asLong() >= 2
                  && watch().at("/unchecked/repeated").asLong() > 0
                  && classes(watch()).get("Totals").get("checked").asLong() > 0);
      shop.awaitLine("Checking " + SHOP + "Totals as its own spec");
      assertThat(Loopback.scrape(port))
          .contains("linwatch_suspicions_total")
          .doesNotContain("Numbers");
      shop.assertExit(0);

      assertThat(shop.out())
          .containsPattern("redefined.*Diary")
          .doesNotContain("Cursor", "Excluded");
      assertThat(shop.err())
          .contains("Suspicion in " + SHOP + "Numbers", "name it: watch=" + SHOP + "Numbers")
          .doesNotContain("Watching");
    }
    JsonNode watch = summary().at("/watches/0");
    Map<String, JsonNode> classes = classes(watch);
    assertThat(watch.get("violations").asLong()).isZero();
    assertThat(watch.get("suspected").asLong()).isEqualTo(2);
    assertThat(classes.keySet()).isSubsetOf("Numbers", "Batch", "Totals", "JobQueue");
    assertThat(classes.get("Numbers").get("suspicions")).hasToString("[\"next() and next()\"]");
    assertThat(classes.get("Batch").get("suspicions")).hasToString("[\"add() and add()\"]");
  }

  /** At so low a ceiling, even these calls are too many to leave idle advice in their way. */
  @Test
  void aBusyClassThatIsUnlikelyToRaceGetsItsOwnCodeBack() throws IOException {
    try (Child shop =
        jvm(Jdk.JDK_17, ALL + ",overhead=0.5%")
            .flags("-XX:ActiveProcessorCount=1", "-Xlog:redefine+class+load")
            .start(Shop.class, "queue")) {
      Await.until(
          "a probe, advice and the class's own code",
          () ->
              shop.out().lines().filter(line -> line.matches(".*redefined.*JobQueue.*")).count()
                  >= 3);
      Await.until(
          "the status to say so",
          () ->
              classes(watch()).get("JobQueue").get("note").asText().contains("its own code back"));
      shop.assertExit(0);
    }

    assertThat(summary().at("/watches/0/classes/0/calls").asLong()).isPositive();
    assertThat(summary().get("suspected").asLong()).isZero();
  }

  @Test
  void aNarrowPatternChecksAQueueFromItsFirstCallIfCallersMayWait() throws IOException {
    jvm(Jdk.JDK_17, ALL + "Queue,overload=wait").start(Shop.class, "once").assertExit(0);

    assertThat(summary().get("checked").asLong()).isEqualTo(3);
    assertThat(classes(summary().at("/watches/0")).get("JobQueue").get("spec").asText())
        .isEqualTo("queue");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"io.linwatch.system.pattern.Shop$JobQueue", "io.linwatch.system.pattern.*Queue"})
  void aPausedWatchRaisesNoAlarmAndCatchesAFaultInALaterTurn(String name) throws IOException {
    try (Child shop =
        jvm(Jdk.JDK_17, "watch=" + name + ":queue,overhead=3%")
            .flags("-XX:ActiveProcessorCount=2")
            .start(Shop.class, "queue")) {
      Await.until("a pause", () -> watch().at("/unchecked/paused").asLong() > 0);
      for (int turn = 0; turn < 2; turn++) {
        long checked = watch().get("checked").asLong();
        Await.until("another turn", () -> watch().get("checked").asLong() > checked);
        long paused = watch().at("/unchecked/paused").asLong();
        Await.until("another pause", () -> watch().at("/unchecked/paused").asLong() > paused);
      }
      assertThat(watch().get("violations").asLong() + watch().get("suspected").asLong()).isZero();

      shop.send("fail");
      Await.until("a violation", () -> watch().get("violations").asLong() > 0);
    }
  }

  @Test
  void aTimedAttachShowsProgressAndTheRankingAndDetachesAlsoOnASignal() {
    try (Child shop = ChildJvm.on(Jdk.JDK_17).brief().start(Shop.class)) {
      shop.awaitLine("ready");
      try (Child attach = timed(shop, "10m")) {
        attach.awaitLine(" suspected, ");
        assertThat(timed(shop, "1s").assertExit(2).err()).contains("detach first");
        attach.terminate();

        assertThat(attach.err()).containsPattern("\\d+ of 600 s: \\d+ classes, ");
        assertThat(attach.out())
            .contains("Detached: ", "Overlap", "Suspicion in " + SHOP)
            .containsPattern("self +\\S+, suspected: ");
      }
      assertThat(timed(shop, "1s").assertExit(0).out()).contains("Attached.", "Detached: ");
      assertThat(
              ChildJvm.on(Jdk.JDK_17)
                  .brief()
                  .linwatch("detach", "" + shop.pid())
                  .assertExit(0)
                  .out())
          .contains("not attached");
    }
  }

  private static Child timed(Child shop, String time) {
    return ChildJvm.on(Jdk.JDK_17)
        .brief()
        .linwatch("attach", "" + shop.pid(), ALL + ",port=off", "--for", time);
  }

  private ChildJvm jvm(Jdk jdk, String options) {
    return ChildJvm.on(jdk)
        .brief()
        .directory(folder)
        .agent(options + ",summary=summary.json,port=" + port);
  }

  private JsonNode watch() throws IOException {
    return new ObjectMapper().readTree(Loopback.get(port, "/status.json")).at("/watches/0");
  }

  private JsonNode summary() throws IOException {
    return new ObjectMapper().readTree(folder.resolve("summary.json").toFile());
  }

  private static Map<String, JsonNode> classes(JsonNode watch) {
    Map<String, JsonNode> classes = new HashMap<>();
    watch
        .get("classes")
        .forEach(one -> classes.put(one.get("name").asText().replace(SHOP, ""), one));
    return classes;
  }
}
