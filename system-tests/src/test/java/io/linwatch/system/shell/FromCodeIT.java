package io.linwatch.system.shell;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.testkit.Checkout;
import io.linwatch.testkit.Child;
import io.linwatch.testkit.Docs;
import io.linwatch.testkit.Javac;
import io.linwatch.testkit.Jdk;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The agent, started by the application with the jar on its class path. */
class FromCodeIT {
  private static final String MISUSE =
      """
      import io.linwatch.agent.Agent;
      public class Misuse {
        public static void main(String[] args) {
          attempt("watch=Misuse,prot=1");
          Agent first = attempt("watch=a.*,port=off");
          if (first != null) {
            attempt("watch=a.*,port=off");
            first.close();
            first.close();
            System.out.println(first.summary());
            attempt("watch=a.*,port=off");
          }
        }
        static Agent attempt(String options) {
          try {
            Agent agent = Agent.install(options);
            System.out.println("installed");
            return agent;
          } catch (RuntimeException e) {
            System.out.println(e);
            return null;
          }
        }
      }
      """;

  private final Docs page = Docs.page("docs/embedding.md");
  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource(Jdk.class)
  void theManualsProgramChecksItselfAndPublishesItsMetrics(Jdk jdk) {
    Child program =
        Hosts.jvm(jdk, folder)
            .classPath(
                Javac.compile(folder, page.block("java", "class Installing")), Checkout.jar())
            .testLibraries()
            .start("Installing");

    assertThat(program.assertExit(0).out().lines())
        .containsSequence(page.block("text", "in the registry").lines().toList());
  }

  /** The jar is unpacked, so that it is no file of its own, as inside a Spring Boot jar. */
  @Test
  void withNoMicrometerItNamesEachMistakeAndStartsAgainAfterAClose() throws IOException {
    Path unpacked = folder.resolve("unpacked");
    try (FileSystem jar = FileSystems.newFileSystem(Checkout.jar());
        Stream<Path> entries = Files.walk(jar.getPath("/"))) {
      for (Path entry : entries.toList()) {
        Files.copy(entry, unpacked.resolve(entry.toString().substring(1)));
      }
    }

    Child program =
        Hosts.jvm(Jdk.JDK_17, folder)
            .classPath(Javac.compile(folder, MISUSE), unpacked)
            .start("Misuse");

    assertThat(program.assertExit(0).out())
        .containsSubsequence(
            "IllegalArgumentException",
            "did you mean 'port'?",
            "installed",
            "IllegalStateException: Linwatch is already running",
            "\"complete\" : true",
            "installed");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-XX:-EnableDynamicAgentLoading",
        "--limit-modules=java.instrument,java.management"
      })
  void whereTheJvmForbidsItTheMessageSaysWhatToDo(String flag) {
    Child program =
        Hosts.jvm(Jdk.JDK_17, folder)
            .flags(flag)
            .classPath(Javac.compile(folder, MISUSE), Checkout.jar())
            .start("Misuse");

    assertThat(program.assertExit(0).out())
        .contains("IllegalStateException", "JAVA_TOOL_OPTIONS=-javaagent:")
        .doesNotContain("installed");
  }
}
