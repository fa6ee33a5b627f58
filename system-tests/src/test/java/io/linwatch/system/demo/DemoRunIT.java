package io.linwatch.system.demo;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.demo.load.Subject;
import io.linwatch.testkit.Await;
import io.linwatch.testkit.Checkout;
import io.linwatch.testkit.Child;
import io.linwatch.testkit.Docs;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The script {@code demo-app/run}, called from another folder. */
class DemoRunIT {
  private static final String SOME = "[1-9][\\d,]*";

  @TempDir private Path folder;

  @Test
  void theCorrectQueueIsCheckedAndSilentEvenIfItsPortIsTaken() throws IOException {
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        Child demo = run("--seconds", "0", "port=" + taken.getLocalPort())) {
      Pattern status = Pattern.compile("s +checked +" + SOME + " +unchecked +0 +violations +0");
      Await.until(() -> "a status line from " + demo, () -> status.matcher(demo.out()).find());
      demo.terminate();

      assertThat(demo.out()).contains("Port " + taken.getLocalPort() + " is taken");
      assertThat(lastLine(demo)).matches(SOME + " operations checked, 0 violations");
    }
  }

  @Test
  void theDocumentedCommandCatchesTheFaultAndSaysWhereTheReportsAre() {
    String command = Docs.page("docs/demo.md").block("sh", "--faulty").strip();
    assertThat(command).startsWith("demo-app/run ");
    // The last option wins: run until the fault shows, however slow the machine is.
    String[] arguments =
        (command.substring("demo-app/run ".length()) + " --seconds 0 port=0").split(" ", -1);

    try (Child demo = run(arguments)) {
      demo.awaitLine("Violation in ");
      demo.terminate();

      assertThat(lastLine(demo)).matches(SOME + " operations checked, " + SOME + " violations");
      assertThat(demo.out()).contains("Reports: " + folder.resolve("linwatch-reports"));
      assertThat(folder.resolve("linwatch-reports")).isDirectoryContaining("glob:**.html");
    }
  }

  @Test
  void aServicesClassIsCaughtWithNoSpec() {
    try (Child demo = run("--object", "ledger", "--faulty", "--seconds", "0", "port=off")) {
      assertThat(demo.awaitLine("Violation in ")).contains("Ledger (self)", "ran at the same time");
      demo.terminate();
    }
  }

  @Test
  void aTimedRunEndsByItself() {
    try (Child demo = run("--object", "set", "--seconds", "1", "port=off").assertExit(0)) {
      assertThat(lastLine(demo)).matches(SOME + " operations checked, 0 violations");
    }
  }

  @Test
  void theListAndTheManualNameEveryObject() {
    String list = run("--list").assertExit(0).out();

    for (Subject subject : Subject.WITH_SERVICE) {
      assertThat(list).contains(subject.name() + " ");
      assertThat(Docs.page("docs/demo.md").text()).contains("| `" + subject + "` |");
    }
  }

  @Test
  void anUnknownOptionIsNamed() {
    assertThat(run("--fualty").assertExit(2).err())
        .isEqualTo("demo: unknown option \"--fualty\" (see --help)\n");
  }

  private Child run(String... arguments) {
    List<String> command = new ArrayList<>(List.of(arguments));
    command.add(0, Checkout.root().resolve("demo-app/run").toString());
    return Child.start(new ProcessBuilder(command).directory(folder.toFile()));
  }

  private static String lastLine(Child demo) {
    return demo.out().lines().reduce("", (earlier, later) -> later);
  }
}
