package io.linwatch.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.testkit.Checkout;
import io.linwatch.testkit.Child;
import io.linwatch.testkit.Docs;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The manual's commands. They are run to see that they work, and no figure is judged. */
class BenchmarksIT {
  private static final List<String> COMMANDS =
      Docs.page("docs/performance.md").block("sh", "benchmarks/run").lines().toList();

  @Test
  void aPeerThatIsNoProgramIsNamed() {
    assertThat(run(COMMANDS.get(0)).assertExit(2).err()).startsWith("PATH is not a program");
  }

  @Test
  void aShortSoakPrintsItsRowAndFindsNoViolation() {
    assertThat(run(COMMANDS.get(1) + " --soak-minutes 0.02").assertExit(0).out())
        .contains("100,000 distinct keys", "live heap")
        .doesNotContain("VIOLATIONS");
  }

  private static Child run(String command) {
    String[] words = command.split(" ", -1);
    words[0] = Checkout.root().resolve(words[0]).toString();
    ProcessBuilder process = new ProcessBuilder(words);
    process.environment().put("SKIP_BUILD", "1");
    return Child.start(process);
  }
}
