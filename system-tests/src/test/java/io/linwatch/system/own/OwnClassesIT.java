package io.linwatch.system.own;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.linwatch.testkit.Await;
import io.linwatch.testkit.Child;
import io.linwatch.testkit.ChildJvm;
import io.linwatch.testkit.Docs;
import io.linwatch.testkit.Jdk;
import io.linwatch.testkit.Loopback;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Classes that are their own specs. */
class OwnClassesIT {
  private static final String PACKAGE = Traffic.class.getPackageName() + ".";

  private static final Docs PAGE = Docs.page("docs/own-classes.md");

  private static final List<String> WITH_A_RACE =
      List.of(
          "Bookings",
          "Flakes",
          "Jobs",
          "Journal",
          "Leases",
          "Mailbox",
          "Memo",
          "Owners",
          "Routes",
          "Scores",
          "Sessions",
          "Stock",
          "Votes",
          "Wallet");
  private static final List<String> ONLY_CORRECT =
      List.of(
          "Accounts",
          "Announcer",
          "Bulkhead",
          "Flags",
          "RemoteCount",
          "Swept",
          "Tallies",
          "LongPoll",
          "Timeouts");

  /** These are changed in ways that no bytecode of theirs shows. */
  private static final List<String> MISLEADING = List.of("Quota", "Reflected");

  @TempDir Path folder;
  private final int port = Loopback.freePort();

  @ParameterizedTest
  @EnumSource(Jdk.class)
  void correctClassesAreCheckedInSilenceAndNoEffectIsRepeated(Jdk jdk) throws IOException {
    List<String> checked = Stream.concat(WITH_A_RACE.stream(), ONLY_CORRECT.stream()).toList();
    List<String> all = Stream.concat(checked.stream(), MISLEADING.stream()).toList();
    try (Child app =
        jvm(jdk)
            .flags("-Drate=200")
            .agent(options(all) + ",shake")
            .start(Traffic.class, all.toArray(String[]::new))) {
      app.awaitLine("started");
      awaitEach(app, checked, "linwatch_operations_checked_total", 100);
      app.awaitLine("No longer checking " + PACKAGE + "Reflected");
      app.send("stop");

      assertThat(app.assertExit(0).out()).contains("repeated effects: 0");
      assertThat(app.err())
          .doesNotContain("Violation in", "Suspicion in", "interpreter met", "a bug in")
          .contains(PAGE.block("text", "Watching").strip().replace("com.shop.", PACKAGE))
          .contains(
              "the field limit, because it is written outside the object's calls, in Swept.tune");
    }
    for (JsonNode watch :
        new ObjectMapper().readTree(folder.resolve("summary.json").toFile()).required("watches")) {
      assertThat(watch.required("spec").asText()).isEqualTo("self");
      if (WITH_A_RACE.contains(watch.required("name").asText().substring(PACKAGE.length()))) {
        assertThat(watch.required("unchecked").path("unmodelled").asLong())
            .as("%s", watch)
            .isLessThan(watch.required("checked").asLong() / 10);
      }
    }
  }

  @Test
  void pastArgumentsDoNotFillTheHeap() {
    try (Child app =
        jvm(Jdk.JDK_17)
            .flags("-Xmx192m", "-XX:+ExitOnOutOfMemoryError")
            .agent(options(List.of("Uploads")))
            .start(Traffic.class, "Uploads")) {
      app.awaitLine("started");
      awaitEach(app, List.of("Uploads"), "linwatch_operations_checked_total", 1_500);
      app.send("stop");
      app.assertExit(0);
    }
  }

  @Test
  void aClassWhoseGuessIsDroppedBecomesItsOwnSpec() {
    try (Child app =
        jvm(Jdk.JDK_17)
            .flags("-Dthreads=1")
            .agent(options(List.of("Latest")))
            .start(Traffic.class, "Latest")) {
      app.awaitLine("does not behave as a queue");
      app.awaitLine("Latest as its own spec");
      double then = Loopback.metric(Loopback.scrape(port), "linwatch_operations_checked_total");
      awaitEach(app, List.of("Latest"), "linwatch_operations_checked_total", (int) then + 200);
      app.send("stop");
      assertThat(app.assertExit(0).err()).doesNotContain("Violation in");
    }
  }

  @ParameterizedTest
  @EnumSource(Jdk.class)
  void everyRaceIsCaughtAfterAnAttachAndAgainAfterThat(Jdk jdk) throws IOException {
    Path reports = folder.resolve("reports");
    try (Child app =
        jvm(jdk)
            .flags("-Dracy=true", "-Drate=300")
            .start(Traffic.class, WITH_A_RACE.toArray(String[]::new))) {
      app.awaitLine("started");
      ChildJvm.on(jdk)
          .brief()
          .linwatch("attach", "" + app.pid(), options(WITH_A_RACE) + ",reports=" + reports)
          .assertExit(0);
      awaitEach(app, WITH_A_RACE, "linwatch_violations_total", 1);
      assertThat(app.awaitLine("Violation in " + PACKAGE + "Journal"))
          .containsPattern(
              "write\\(String#\\d+\\) returned \\d+, which no way of running the calls one at a time gives: it would have returned \\d+\\. write.* and write.* ran at the same time");
      ChildJvm.on(jdk).brief().linwatch("detach", "" + app.pid()).assertExit(0);
      app.send("stop");

      assertThat(app.assertExit(0).out()).contains("repeated effects: 0");
      assertThat(app.err())
          .contains(
              "Journal$Load.next(Journal.java:", "watch=" + PACKAGE + "Journal:not-atomic=write");
    }
    try (Stream<Path> files = Files.list(reports)) {
      Path history =
          files.filter(file -> file.toString().endsWith(".jsonl")).findAny().orElseThrow();
      assertThat(history).content().contains("check cannot replay this file");
      assertThat(ChildJvm.on(jdk).brief().linwatch("check", history.toString()).assertExit(2).err())
          .contains("only the agent can take");
    }
  }

  private static ChildJvm jvm(Jdk jdk) {
    return ChildJvm.on(jdk).brief().testLibraries();
  }

  private String options(List<String> names) {
    return names.stream()
        .map(
            name ->
                (name.equals("Tallies")
                        ? PAGE.block("properties", "not-atomic")
                            .replace("total+sweep", "difference")
                        : PAGE.block("properties", "Orders"))
                    .strip()
                    .replaceFirst("com.shop.\\w+", PACKAGE + name))
        .collect(
            Collectors.joining(
                ",", "", ",port=" + port + ",summary=" + folder.resolve("summary.json")));
  }

  private void awaitEach(Child app, List<String> names, String metric, int above) {
    for (String name : names) {
      Await.until(
          () -> metric + " of " + name + "\n" + app.err(),
          () ->
              Loopback.metric(Loopback.scrape(port), metric, "watch=\"" + PACKAGE + name + "\"")
                  > above);
    }
  }
}
