package io.linwatch.internal.verify;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.internal.history.History;
import io.linwatch.internal.history.Start;
import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.specs.BuiltIns;
import io.linwatch.internal.track.LongRun;
import io.linwatch.internal.track.RandomScripts;
import io.linwatch.internal.track.ScriptsTest;
import io.linwatch.internal.track.SmallHistories;
import io.linwatch.internal.track.Timeline;
import io.linwatch.internal.track.Trackers;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

/**
 * The verifier confirms nearly all that the trackers find. Each test prints its share. {@code
 * -Dlinwatch.histories=N} sets the histories for each spec, and {@code -Dlinwatch.seed=N} the first
 * seed.
 */
final class ConfirmedSharesTest {
  private static final long FIRST = Long.getLong("linwatch.seed", 0);
  private static final int HISTORIES = Integer.getInteger("linwatch.histories", 60);

  private long accused;
  private long confirmed;
  private final Map<String, Integer> others = new TreeMap<>();

  @Test
  void inSmallCorruptedHistories() {
    for (BuiltIn<?> spec : ScriptsTest.specs()) {
      for (long seed = FIRST; seed < FIRST + HISTORIES; seed++) {
        History history =
            SmallHistories.generate(spec, spec.operations(), seed, 10, seed % 3 > 0).history();
        count(spec + "", Rulings.on(spec, history).all);
      }
    }
    assertShare("small corrupted histories");
  }

  @Test
  void inCorruptedScriptsWithLateStartsAndBounds() {
    for (BuiltIn<?> spec : ScriptsTest.specs()) {
      for (long seed = FIRST; seed < FIRST + 2L * HISTORIES; seed++) {
        RandomScripts.Drawn drawn = RandomScripts.generate(spec, seed, seed % 20 == 19 ? 200 : 30);
        if (drawn.corrupted()) {
          count(spec + "", ScriptRun.of(drawn.script(), Trackers::create, false, 100_000).all);
        }
      }
    }
    assertShare("corrupted scripts");
  }

  @Test
  void inLongRunsWithTwoResultsSwapped() {
    for (String name : List.of("queue", "stack", "priority-queue", "map")) {
      for (long seed = FIRST; seed <= FIRST + HISTORIES / 50; seed++) {
        LongRun run = LongRun.of(name, 30_000, 2 << (seed % 4), seed % 3 == 0 ? 10 : 1_000);
        Rulings rulings = new Rulings(BuiltIns.named(name), Start.INITIAL);
        run.stalling(500 * (int) (seed % 5)).withSwap().seeded(seed).feed(rulings.tracker, true);
        count(name, rulings.all);
      }
    }
    assertShare("long runs");
  }

  /** JDK-8256833: from [1], both ends give 1 although 2 has been added. */
  @Test
  void inTheRaceOfTheJdksDeque() {
    Timeline calls = new Timeline().call("add-first", 1, null).invoke("A", "poll-first");
    calls.call("add-first", 2, null).call("peek-last", null, 1).ok("A", 1);

    assertThat(Rulings.on(BuiltIns.named("deque"), calls.from(Start.INITIAL)).all)
        .singleElement()
        .matches(Ruling::confirmed);
  }

  private void count(String kind, List<Ruling> rulings) {
    for (Ruling ruling : rulings) {
      accused++;
      if (ruling.confirmed()) {
        confirmed++;
      } else {
        others.merge(kind + " " + ruling.decision(), 1, Integer::sum);
      }
    }
  }

  private void assertShare(String of) {
    String share =
        "Confirmed in %s: %d of %d; the rest: %s".formatted(of, confirmed, accused, others);
    System.out.println(share);
    assertThat(accused).isGreaterThan(HISTORIES / 10);
    assertThat(100.0 * confirmed / accused).as(share).isGreaterThanOrEqualTo(99);
  }
}
