package io.linwatch.system.shell;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.testkit.Checkout;
import io.linwatch.testkit.Child;
import io.linwatch.testkit.Docs;
import io.linwatch.testkit.Javac;
import io.linwatch.testkit.Jdk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Follows the README in a fresh clone of the last commit. */
class ReadmeIT {
  private static final Docs README = Docs.page("README.md");

  private static final String SERVICE =
      """
      package com.shop;

      public class Service {
        public static void main(String[] unused) throws Exception {
          Orders orders = new Orders();
          orders.issue();
          // Both callers stop at the line that they print, having read the same number.
          var both = new java.util.concurrent.Phaser(2);
          System.setOut(new java.io.PrintStream(System.out) {
            @Override public void println(String line) { both.arriveAndAwaitAdvance(); }
          });
          Thread other = new Thread(orders::issue);
          other.start();
          orders.issue();
          other.join();
        }
      }
      """;

  @TempDir Path folder;

  @Test
  void theDemoBuildsItselfAndTheJarWatchesAService() {
    Path clone = Maven.cloneOfTheCheckout(folder.resolve("a fresh clone"));

    // The last option wins: run until the fault shows, however slow the machine is.
    String demo = README.block("sh", "demo-app/run").strip() + " --seconds 0 port=0";
    try (Child run = start(clone, clone.resolve("demo-app/run"), demo)) {
      run.awaitLine("Violation in ");
      run.terminate();
    }
    assertThat(clone.resolve("linwatch-reports")).isDirectoryContaining("glob:**.html");

    // The build that runs this test has linted the code, and packaged the other modules.
    List<String> commands = README.block("sh", "-javaagent").lines().toList();
    String[] build =
        (commands.get(0) + " -Dquick -pl agent -am").substring("mvn ".length()).split(" ", -1);
    Maven.start(clone, Maven.localRepository(), build).assertExit(0);
    packService(clone.resolve("service.jar"));
    Child service = start(clone, Jdk.JDK_17.program("java"), commands.get(1)).assertExit(0);
    assertThat(service.err())
        .containsPattern(
            README
                .block("text", "Violation")
                .strip()
                .replace("\n", " ")
                .replaceAll("[().]", "\\\\$0")
                .replaceAll("http-\\d", "\\\\S+")
                .replace("7", "2")
                .replace("8", "3"));
    assertThat(clone.resolve("found")).isDirectoryContaining("glob:**.html");
  }

  @Test
  void theTestCommandIsTheOneThatCiRuns() throws IOException {
    String ci = Files.readString(Checkout.root().resolve(".ci/run"));

    assertThat(ci.replace(" -B -ntp", "")).contains(README.block("sh", "verify"));
  }

  private void packService(Path jar) {
    String classes =
        Javac.compile(folder.resolve("classes"), README.block("java", "class Orders"), SERVICE)
            .toString();
    String[] arguments = {"-c", "-f", jar.toString(), "-e", "com.shop.Service", "-C", classes, "."};
    assertThat(ToolProvider.findFirst("jar").orElseThrow().run(System.out, System.err, arguments))
        .isZero();
  }

  private static Child start(Path directory, Path program, String command) {
    String[] words = command.split(" ", -1);
    words[0] = program.toString();
    ProcessBuilder process = new ProcessBuilder(words).directory(directory.toFile());
    process.environment().put("LINWATCH_PORT", "off");
    process
        .environment()
        .merge("MAVEN_OPTS", " -Dmaven.repo.local=" + Maven.localRepository(), String::concat);
    return Child.start(process);
  }
}
