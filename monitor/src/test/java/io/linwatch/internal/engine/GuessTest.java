package io.linwatch.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.Specs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a conflict means when nobody has named the spec. */
class GuessTest {
  private final Rig rig = new Rig();

  /** Runs once, on another thread, in the middle of the next call. */
  private Runnable meanwhile;

  interface Line {
    void offer(Integer item);

    Integer poll();

    int size();
  }

  interface Store {
    Integer get(Integer key);

    Integer put(Integer key, Integer value);
  }

  /** Two polls that overlap get the same element. */
  private final class RacyLine implements Line {
    final Deque<Integer> items = new ArrayDeque<>();

    @Override
    public void offer(Integer item) {
      items.add(item);
    }

    @Override
    public Integer poll() {
      Integer first = items.peek();
      letAnotherRun();
      items.remove(first);
      return first;
    }

    @Override
    public int size() {
      return items.size();
    }
  }

  private final class TimedStore implements Store {
    final Map<Integer, Integer> entries = new HashMap<>();

    @Override
    public Integer get(Integer key) {
      letAnotherRun();
      return entries.get(key);
    }

    @Override
    public Integer put(Integer key, Integer value) {
      return entries.put(key, value);
    }
  }

  @AfterEach
  void close() {
    rig.close();
  }

  private void letAnotherRun() {
    Runnable other = meanwhile;
    meanwhile = null;
    if (other != null) {
      CompletableFuture.runAsync(other, task -> new Thread(task).start()).join();
    }
  }

  private static void useAlone(Line line, int times) {
    for (int i = 0; i < times; i++) {
      line.offer(i);
      line.poll();
    }
  }

  private void race(Line line) {
    line.offer(-1);
    meanwhile = line::poll;
    line.poll();
  }

  private void assertOutcome(int violations, int suspected) {
    rig.assertViolations(violations);
    assertThat(rig.monitor.suspected()).isEqualTo(suspected);
    assertThat(rig.violations).hasSize(violations);
  }

  @Test
  void aRaceInAClassThatHasFittedAloneIsAViolation() {
    Line line = rig.monitor.wrap("line", Line.class, new RacyLine());
    useAlone(line, 500);
    race(line);
    assertOutcome(1, 0);
  }

  @Test
  void aRaceIsOnlySuspectedUntilEnoughCallsHaveRunAlone() {
    Line line = rig.monitor.wrap("line", Line.class, new RacyLine());
    race(line);
    assertOutcome(0, 1);

    useAlone(line, 500);
    race(line);
    assertOutcome(1, 1);
  }

  @Test
  void aNamedSpecNeedsNoSuchProof() {
    race(rig.monitor.wrap("line", Line.class, new RacyLine(), Specs.named("queue")));
    assertOutcome(1, 0);
  }

  @Test
  void aConflictWithNoOverlapDropsTheGuessForEveryObject() {
    RacyLine real = new RacyLine();
    Line line = rig.monitor.wrap("line", Line.class, real);
    useAlone(line, 500);
    line.offer(1);
    real.items.clear();
    line.poll();
    assertOutcome(0, 1);

    long checked = rig.monitor.checked();
    useAlone(rig.monitor.wrap("line", Line.class, new RacyLine()), 5);
    assertThat(rig.unchecked("no_spec")).isEqualTo(10);
    assertThat(rig.monitor.checked()).isEqualTo(checked);
  }

  @Test
  void anEntryThatExpiresWhileOtherKeysAreUsedShowsNoRace() {
    TimedStore real = new TimedStore();
    Store store = rig.monitor.wrap("store", Store.class, real);
    for (int i = 0; i < 2_000; i++) {
      store.put(1, i);
      store.get(1);
    }
    real.entries.clear();
    meanwhile = () -> store.put(2, 2);
    store.get(1);
    assertOutcome(0, 1);
  }

  @Test
  void aSubclassOfAKnownClassIsAGuessOnlyIfItOverrides() {
    Queue<Integer> overriding =
        new ConcurrentLinkedQueue<>() {
          @Override
          public Integer peek() {
            return super.peek();
          }
        };
    loseAnElement("overriding", overriding);
    assertOutcome(0, 1);
    loseAnElement("plain", new ConcurrentLinkedQueue<>() {});
    assertOutcome(1, 1);
  }

  private void loseAnElement(String name, Queue<Integer> real) {
    Queue<Integer> queue = rig.monitor.wrap(name, Queue.class, real);
    queue.offer(1);
    real.clear();
    queue.poll();
  }

  @Test
  void aSuspicionIsReportedWithItsReason(@TempDir Path folder) throws IOException {
    try (Rig reporting = new Rig(builder -> builder.reports(folder))) {
      race(reporting.monitor.wrap("line", Line.class, new RacyLine()));
      reporting.assertSilent();
    }
    try (Stream<Path> files = Files.list(folder)) {
      assertThat(files.toList())
          .hasSize(2)
          .allSatisfy(
              file -> {
                assertThat(file.getFileName().toString()).startsWith("suspicion-");
                assertThat(file).content().contains("the spec was only a guess", "Specs.named(");
              });
    }
  }
}
