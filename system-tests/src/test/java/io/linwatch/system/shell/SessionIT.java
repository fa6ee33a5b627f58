package io.linwatch.system.shell;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.linwatch.testkit.Child;
import io.linwatch.testkit.Docs;
import io.linwatch.testkit.Javac;
import io.linwatch.testkit.Jdk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** From the agent's options to the JVM's exit. */
class SessionIT {
  private static final String OPTIONS = Host.WATCH + ",port=off,summary=summary.json";

  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource(Jdk.class)
  void sigtermWritesTheSummaryAndKeepsItsStatus(Jdk jdk) throws IOException {
    try (Child host = Hosts.jvm(jdk, folder).agent(OPTIONS).start(Host.class, "work", "fault")) {
      host.awaitLine("ready");

      assertThat(host.terminate()).isEqualTo(143);
    }
    JsonNode summary = Hosts.summary(folder);
    assertThat(summary.get("checked").asLong()).isGreaterThan(200);
    assertThat(summary.get("violations").asLong()).isEqualTo(1);
    assertThat(summary.get("complete").asBoolean()).isTrue();
    assertThat(summary.at("/unchecked/dropped")).hasToString("0");
    assertThat(summary.at("/watches/0/name").asText()).isEqualTo(Host.Orders.class.getName());
    assertThat(summary.at("/watches/0/violations").asLong()).isEqualTo(1);
    assertThat(folder.toFile().list()).containsExactly("summary.json");
  }

  @Test
  void eachMistakeGetsOneLineAndTheGoodWatchStillWorks() throws IOException {
    Child host =
        Hosts.jvm(Jdk.JDK_17, folder)
            .agent("bufer=9,watch=A:qeue,watch=a/B,watch=com.shop.Absent," + OPTIONS)
            .env("LINWATCH_CI", "true")
            .flags("-Dlinwatch.log=warn")
            .env("LINWATCH_LOG_FILE", "logs/linwatch.log")
            .start(Host.class, "work")
            .assertExit(0);

    assertThat(host.err()).isEmpty();
    List<String> log = Files.readAllLines(folder.resolve("logs/linwatch.log"));
    for (String mistake : List.of("'bufer'", "'qeue'", "'a/B'")) {
      assertThat(log).filteredOn(line -> line.contains(mistake)).hasSize(1);
    }
    assertThat(log).anyMatch(line -> line.contains("com.shop.Absent"));
    assertThat(log).noneMatch(line -> line.contains("INFO"));
    Hosts.assertWorkWasChecked(folder);
  }

  @ParameterizedTest
  @EnumSource(Jdk.class)
  void aViolationFailsTheJvmAfterItsOwnHooksHaveRun(Jdk jdk) {
    Child host =
        Hosts.jvm(jdk, folder)
            .agent(OPTIONS + ",fail-on-violation")
            .start(Host.class, "hook", "fault")
            .assertExit(1);

    assertThat(host.out()).contains("hook ended");
  }

  @Test
  void aMistakeCannotMakeFailOnViolationPass() {
    Child host =
        Hosts.jvm(Jdk.JDK_17, folder)
            .agent("wacth=A,port=off,fail-on-violation")
            .start(Host.class, "fault")
            .assertExit(2);

    assertThat(host.out()).contains("ready");
  }

  @Test
  void aDeclinedWatchCannotMakeFailOnViolationPass() {
    Child host =
        Hosts.jvm(Jdk.JDK_17, folder)
            .agent("watch=" + Host.class.getName() + "#absent,port=off,fail-on-violation")
            .start(Host.class)
            .assertExit(2);

    assertThat(host.err()).contains("a watch was declined");
  }

  @Test
  void aSpecOnTheApplicationsClassPathJudgesItsObjects() throws IOException {
    String spec =
        """
        import io.linwatch.spec.*;
        public class AlwaysEmpty implements Spec<String> {
          public String initial() { return ""; }
          public void step(String state, Invocation call, Outcomes<String> outcomes) {
            outcomes.returns(null, state);
          }
        }
        """;

    Hosts.jvm(Jdk.JDK_17, folder)
        .classPath(Javac.compile(folder.resolve("classes"), spec))
        .agent(OPTIONS.replace(":queue", ":AlwaysEmpty"))
        .start(Host.class, "work")
        .assertExit(0);

    JsonNode summary = Hosts.summary(folder);
    assertThat(summary.at("/watches/0/spec").asText()).isEqualTo("AlwaysEmpty");
    assertThat(summary.get("violations").asLong()).isPositive();
  }

  @Test
  void theAgentGivenTwiceCountsEachCallOnce() throws IOException {
    Child host =
        Hosts.jvm(Jdk.JDK_17, folder).agent(OPTIONS).agent(OPTIONS).start(Host.class, "work");

    assertThat(host.assertExit(0).err()).contains("already running");
    Hosts.assertWorkWasChecked(folder);
  }

  @Test
  void theManualsFirstCommandReportsAViolation() throws IOException {
    String command = Docs.page("docs/configuration.md").block("sh", "-javaagent");
    String options = command.split(" ", -1)[1].split("=", 2)[1];

    Hosts.jvm(Jdk.JDK_17, folder)
        .env("LINWATCH_PORT", "off")
        .agent(options.replace("com.shop.Orders", Host.Orders.class.getName() + ":queue"))
        .start(Host.class, "fault")
        .assertExit(0);

    assertThat(folder.resolve("found")).isDirectoryContaining("glob:**.html");
  }
}
