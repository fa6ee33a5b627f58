package io.linwatch.system.check;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.internal.format.Corpus;
import io.linwatch.testkit.Child;
import io.linwatch.testkit.ChildJvm;
import io.linwatch.testkit.Docs;
import io.linwatch.testkit.Javac;
import io.linwatch.testkit.Jdk;
import io.linwatch.testkit.Prerequisite;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

final class CheckIT {
  private static final Docs MANUAL = Docs.page("docs/histories.md");

  @TempDir Path folder;

  @BeforeEach
  void saveTheManualsExamples() throws IOException {
    save("stack.jsonl", MANUAL.block("json", "push"));
    save("register.edn", MANUAL.block("edn", ":write"));
    save("queue.txt", MANUAL.block("text", "Enq"));
    save("report.jsonl", Docs.page("docs/reports.md").block("json", "linwatch"));
    save(
        "partial.jsonl",
        MANUAL
            .block("json", "push")
            .lines()
            .findFirst()
            .orElseThrow()
            .replace("{", "{\"linwatch\":1,\"spec\":\"stack\",\"conclusive\":false}\n{"));
  }

  @Test
  void theManualsCommandPrintsWhatTheManualSays() {
    String command =
        MANUAL.block("sh", "check").strip().replace("java -jar linwatch.jar check ", "");

    assertThat(check(1, command).out().strip())
        .isEqualTo(MANUAL.block("text", "violation").strip());
  }

  @Test
  void eachFileGetsALineAndTheWorstSetsTheStatus() throws IOException {
    save("empty", "");
    save("cut.jsonl", MANUAL.block("json", "push").substring(0, 70));

    assertThat(check(0, "register.edn queue.txt").out().lines())
        .containsExactly(
            "register.edn: linearizable (register, 2 operations)",
            "queue.txt: linearizable (queue, 3 operations)");
    assertThat(check(3, "partial.jsonl queue.txt").out()).startsWith("partial.jsonl: inconclusive");
    assertThat(check(1, "report.jsonl partial.jsonl").out())
        .contains("report.jsonl: violation", "producer-1: enqueue(Order#3)");
    assertThat(check(2, "cut.jsonl missing empty . stack.jsonl").err().lines())
        .containsExactly(
            "cut.jsonl:2: the file ends in the middle of an entry or a list; is it truncated?",
            "missing: no such file",
            "empty: the file has no operations, so there is nothing to check",
            ".: this folder holds no run of Jepsen's (history.edn, history.txt, jepsen.log); name the files in it");
  }

  @Test
  void aStoreGetsALineForEachRunAndARunsFolderGetsOne() throws IOException {
    String stale = MANUAL.block("text", ":invoke");
    Files.createDirectories(folder.resolve("store/etcd/1/independent/0"));
    Files.createDirectories(folder.resolve("store/etcd/2"));
    Files.createSymbolicLink(folder.resolve("store/latest"), Path.of("etcd/2"));
    save("store/etcd/1/history.edn", MANUAL.block("edn", ":write"));
    save("store/etcd/1/jepsen.log", "not read");
    save("store/etcd/1/independent/0/history.edn", "not read");
    save("store/etcd/2/history.txt", stale);

    assertThat(check(1, "store").out().lines().filter(line -> !line.startsWith("  ")))
        .containsExactly(
            "store/etcd/1: linearizable (register, 2 operations)",
            "store/etcd/2: violation (register, 2 objects, 3 operations)");
    assertThat(check(1, "store/latest").out())
        .startsWith("store/latest: violation")
        .contains("key 0: read() returned null", "With --ignore-nil-reads");
    assertThat(check(0, "--ignore-nil-reads store/latest").out()).contains("linearizable");
    assertThat(check(1, "--independent no store/latest").out())
        .contains("(register, 3 operations)");
  }

  @Test
  void aSpecThatNeverReturnsIsGivenUpOnAndTheNextFileIsChecked() {
    Javac.compile(
        folder.resolve("specs"),
        """
        public class Stuck {
          public void push(long item) {
            while (true) {
              java.util.concurrent.locks.LockSupport.park();
            }
          }

          public Long pop() {
            return null;
          }
        }
        """);

    assertThat(
            check(3, "--timeout 500ms --spec Stuck --spec-path specs stack.jsonl stack.jsonl")
                .out())
        .isEqualTo(
            "stack.jsonl: inconclusive\n  Time ran out before a verdict. Allow more with --timeout.\n"
                .repeat(2));
    assertThat(check(1, "--timeout 5m stack.jsonl").out()).contains("violation");
    assertThat(check(2, "--timeout soon stack.jsonl").err()).contains("such as 30s or 5m");
  }

  @Test
  void aMistypedSpecIsNamedOnce() {
    assertThat(check(2, "--spec stak stack.jsonl stack.jsonl").err())
        .hasLineCount(1)
        .contains("Did you mean 'stack'?");
  }

  @Test
  void standardInputIsReadAndItsReportReplaysWithItsParameters() throws IOException {
    try (Child check =
        java().linwatch("check --spec queue --param capacity=1 --reports out -".split(" "))) {
      check.send(MANUAL.block("text", "Enq"));

      assertThat(check.assertExit(1).out()).startsWith("-: violation").contains("Report: ");
    }

    assertThat(report("html")).content().contains("enqueue(7) completed while the queue was full");
    assertThat(check(1, "out/" + report("jsonl").getFileName()).out())
        .contains("the queue was full");
  }

  @Test
  void aUsersSpecIsLoadedOnlyFromThePathThatTheyGive() throws IOException {
    Javac.compile(
        folder.resolve("specs"),
        """
        package shop;

        public class Pile {
          private final java.util.ArrayDeque<Long> items = new java.util.ArrayDeque<>();

          public void push(long item) {
            items.push(item);
          }

          public Long pop() {
            return items.poll();
          }
        }
        """);

    assertThat(check(1, "--spec shop.Pile --spec-path specs --reports out stack.jsonl").out())
        .contains("could have returned 7");
    String report = "out/" + report("jsonl").getFileName();
    assertThat(check(2, report).err()).contains("shop.Pile; give the jar with --spec-path");
    assertThat(check(1, "--spec-path specs " + report).out()).contains(": violation (shop.Pile");
  }

  @Test
  void thePackagedJarGivesThePublishedVerdictsOfThePublicRegisterHistories() throws IOException {
    Prerequisite.file(Corpus.FOLDER);
    List<String> arguments = new ArrayList<>(List.of("check", "--spec", "register"));
    List<String> expected = new ArrayList<>();
    for (Corpus.Sample sample : Corpus.samples()) {
      if (sample.spec().equals("register")) {
        arguments.add(sample.file().toString());
        expected.add(sample.file() + (sample.linearizable() ? ": linearizable" : ": violation"));
      }
    }

    try (Child check = java().linwatch(arguments.toArray(String[]::new))) {
      assertThat(check.assertExit(1).out().lines().filter(line -> !line.startsWith("  ")))
          .map(line -> line.substring(0, line.lastIndexOf(" (")))
          .isNotEmpty()
          .isEqualTo(expected);
    }
  }

  private Path report(String extension) throws IOException {
    try (Stream<Path> files = Files.list(folder.resolve("out"))) {
      return files.filter(file -> file.toString().endsWith(extension)).findFirst().orElseThrow();
    }
  }

  private void save(String name, String text) throws IOException {
    Files.writeString(folder.resolve(name), text);
  }

  private ChildJvm java() {
    return ChildJvm.on(Jdk.JDK_17).brief().directory(folder);
  }

  private Child check(int status, String arguments) {
    try (Child check = java().linwatch(("check " + arguments).split(" "))) {
      return check.assertExit(status);
    }
  }
}
