package io.linwatch.internal.track;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;

import io.linwatch.internal.specs.BuiltIn;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Every tracker as a monitor uses it: started late, settled, trimmed, bounded and starved.
 *
 * <p>{@code -Dlinwatch.histories=N} sets the scripts for each spec, and {@code -Dlinwatch.seed=N}
 * the first seed. A failure prints a short script, to be added to {@code past-faults.txt}.
 */
public final class ScriptsTest {
  private static final int[] SIZES = {7, 10, 14, 20, 30};

  /** One script in a hundred has time to build a backlog, and to stall a call for long. */
  private static final int LONG = 200;

  public static List<BuiltIn<?>> specs() {
    return Stream.concat(
            EverySpec.withParameters().stream(),
            Stream.of(
                    "queue distinct=true",
                    "queue capacity=2",
                    "queue capacity=17",
                    "semiqueue k=3",
                    "stuttering-queue j=3 capacity=3",
                    "stack distinct=true",
                    "priority-queue distinct=true",
                    "deque distinct=true")
                .map(ScriptText::spec))
        .toList();
  }

  @ParameterizedTest
  @MethodSource("specs")
  void randomScriptsGetTheVerdictsOfTheSearches(BuiltIn<?> spec) {
    Referee referee = new Referee();
    long first = Long.getLong("linwatch.seed", 0);
    for (long seed = first; seed < first + Integer.getInteger("linwatch.histories", 250); seed++) {
      int size = seed % 100 == 99 ? LONG : SIZES[Math.floorMod(seed, SIZES.length)];
      RandomScripts.Drawn drawn = RandomScripts.generate(spec, seed, size);
      Optional<String> fault = referee.fault(drawn.script(), !drawn.corrupted());
      if (fault.isPresent()) {
        Script small =
            ScriptShrinker.shrink(drawn.script(), each -> referee.fault(each, false).equals(fault));
        fail("Seed %d shows %s:%n%s", seed, fault.get(), small);
      }
    }
    referee.assertDecidedEnough();
  }

  @ParameterizedTest
  @ValueSource(strings = {"past-faults.txt", "telling.txt"})
  void keptScriptsGetTheVerdictsOfTheSearches(String file) throws IOException {
    try (InputStream in = ScriptsTest.class.getResourceAsStream(file)) {
      List<String> lines =
          new String(in.readAllBytes(), UTF_8)
              .lines()
              .filter(line -> !line.isBlank() && !line.startsWith("#"))
              .toList();
      assertThat(lines).isNotEmpty();
      for (String line : lines) {
        assertThat(new Referee().fault(ScriptText.read(line), false)).as(line).isEmpty();
      }
    }
  }

  @Test
  void aScriptReadsBackAsItWasWritten() {
    for (BuiltIn<?> spec : specs()) {
      Script script = RandomScripts.generate(spec, 1, 10).script();
      Script read = ScriptText.read(script.toString());

      assertThat(read).hasToString(script.toString());
      assertThat(read.run().tally()).hasToString(script.run().tally().toString());
    }
  }

  @Test
  void theShrinkerKeepsOnlyWhatAFailureNeeds() {
    Script script =
        ScriptText.read(
            "queue 64/1: A enqueue 1, B enqueue! 2, A ok, settle, B ok, A peek, A ok 2, A take, A ok 3");

    assertThat(ScriptShrinker.shrink(script, each -> each.toString().contains("ok 3")))
        .hasToString("queue 64/1: A take, A ok 3");
  }
}
