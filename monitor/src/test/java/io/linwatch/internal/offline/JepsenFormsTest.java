package io.linwatch.internal.offline;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.internal.format.BadInputException;
import io.linwatch.internal.format.Corpus;
import io.linwatch.internal.specs.BuiltIns;
import io.linwatch.testkit.Prerequisite;
import java.io.ByteArrayInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** In these histories, {@code read nil > 3; ...} is a call that is over before the next begins. */
final class JepsenFormsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
                | write [0 3]; write [1 4]; read [0 nil] > [0 3]         | register linearizable
                | write [0 3]; write [1 4]; read [0 nil] > [0 4]         | register violation
                | write [0 3]; write ["0" 4]; read [0 nil] > 3           | register linearizable
                | write [0 3]; write [1 4]; cas [0 [3 5]]                | register linearizable
                | write [0 3]; cas [1 [3 5]]                             | register violation
                | write 0; cas [0 [3 5]]; read nil > [3 5]               | register linearizable
                | write [0 3]; write [1 4]; read nil > [1 4]             | register linearizable
                | write [0 3]; write [0 4]; read nil > [0 3]             | register violation
                | write [0 3]; write [1 4]; read nil > [0 3]             | f: it is ambiguous
                | read [0 nil] > [1 nil]                                 | f:2: with independent keys the value must be [0 result]
                | read [0 nil]; write 3                                  | f:3: with independent keys the value must be [key value]
          queue | enqueue [0 1]; enqueue [1 2]; dequeue [1 nil] > [1 2]  | queue linearizable
          queue | enqueue [0 1]; enqueue [1 2]; dequeue nil > [1 2]      | queue violation
                | acquire [0 nil]; acquire [1 nil]                       | mutex linearizable
                | acquire ["n1" 1]; acquire ["n2" 2]                     | mutex violation
                | Write 3; READ nil > 3                                  | register linearizable
                | add 3; add 4; read nil > 7                             | counter linearizable
                | add [0 3]; add [1 4]; read [0 nil] > [0 3]             | counter linearizable
                | add 3; add 4; read nil > [4 3]                         | grow-only-set linearizable
                | add 3; add 4; read nil > #{3}                          | grow-only-set violation
                | add [0 3]; add [1 4]; read [0 nil] > [0 #{3}]          | grow-only-set linearizable
                | add :a; read nil > #{:a}                               | grow-only-set linearizable
          set   | add 3; read nil > #{3 4}                               | grow-only-set violation
                | add 3; read nil > "3"                                  | f:4: the operations suggest a counter, but 'read' returns "3"
                | write 3; read nil > {:n1 3}                            | f:4: the operations suggest a register, but
          register | write 3; read nil > {:n1 3}                         | register violation
                | txn [[:write :a 1] [:write :b 1]]; txn [[:read :a nil] [:read :b nil]] > [[:read :a 1] [:read :b 1]]   | multi-register linearizable
                | txn [[:write :a 1] [:write :b 1]]; txn [[:read :a nil] [:read :b nil]] > [[:read :a 1] [:read :b nil]] | multi-register violation
                | write [[:w 1 5]]; read [[:r 1 nil]] > [[:r 1 5]]       | multi-register linearizable
                | txn [0 [[:w 1 5]]]; txn [1 [[:r 1 nil]]]               | multi-register linearizable
                | txn [[:r 1 nil]] > [[:r 2 nil]]                        | f:2: the operations suggest a multi-register, but
                | txn [[:append 1 5]]                                    | f:1: in a multi-register, 'txn' needs a list of reads and writes
          queue | enqueue 3; enqueue 4; drain nil > [3 4]; enqueue 5     | queue linearizable
          queue | enqueue 3; enqueue 4; drain nil > [4 3]                | queue violation
          queue | enqueue 3; enqueue 4; drain nil > [3]                  | queue violation
          queue | enqueue [0 3]; enqueue [1 4]; drain [1 nil] > [1 [4]]  | queue linearizable
          queue | enqueue 3; drain nil > :exhausted                      | f:4: in a queue, 'drain' returns a list of elements
          """)
  void eachFormIsRecognised(String spec, String calls, String answer) throws Exception {
    assertThat(answer(SpecChoice.builtIn(spec), inTurn(calls))).startsWith(answer);
  }

  @ParameterizedTest
  @CsvSource({"true,linearizable", "false,violation"})
  void theUserSettlesWhetherPairsHoldKeys(boolean independent, String verdict) throws Exception {
    String text = inTurn("write [0 3]; write [1 4]; read nil > [0 3]");

    assertThat(answer(reading(new Reading(independent, false)), text)).endsWith(verdict);
  }

  @ParameterizedTest
  @CsvSource({
    "write 3; read nil > nil, true",
    "write [0 3]; read [0 nil] > [0 nil], true",
    "txn [[:w 1 3] [:r 2 nil]] > [[:w 1 3] [:r 2 nil]]; txn [[:r 1 nil]], true",
    "write 3; read nil > nil; read nil > 4, false",
    "txn [[:w 1 3]]; txn [[:r 1 nil] [:r 2 nil]] > [[:r 1 nil] [:r 2 3]], false"
  })
  void knossosReadingOfNilIsMentionedOnlyIfItChangesTheVerdict(String calls, boolean changes)
      throws Exception {
    Outcome strict = check(reading(Reading.DEFAULT), inTurn(calls));
    Outcome lenient = check(reading(new Reading(null, true)), inTurn(calls));

    assertThat(strict.violated()).isTrue();
    assertThat(strict.notes().toString().contains("--ignore-nil-reads")).isEqualTo(changes);
    assertThat(lenient.linearizable()).isEqualTo(changes);
  }

  @ParameterizedTest
  @CsvSource({"read nil > 0; write 1, true", "write 1; read nil > 0, false"})
  void aStartAtZeroIsMentionedOnlyIfItChangesTheVerdict(String calls, boolean changes)
      throws Exception {
    Outcome outcome = check(reading(Reading.DEFAULT), inTurn(calls));

    assertThat(outcome.violated()).isTrue();
    assertThat(outcome.notes().toString().contains("--param initial=0")).isEqualTo(changes);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          :val 3   | :val 3    | f:1: no invocation has a "value"; this one has process, type, f, val.
          :value 3 | :result 3 | f:4: no response has a "value"; this one has process, type, f, result.
          :time 1  | :time 2   | f:1: no invocation has a "value"; this one has process, type, f, time.
          :value 3 | :time 2   | register violation
          """)
  void valuesUnderAnotherNameAreRefusedButANullMayBeLeftOut(
      String written, String read, String answer) throws Exception {
    String text =
        """
        {:process 0 :type :invoke :f :write %s}
        {:process 0 :type :ok :f :write}
        {:process 0 :type :invoke :f :read}
        {:process 0 :type :ok :f :read %s}
        """
            .formatted(written, read);

    assertThat(answer(reading(Reading.DEFAULT), text)).startsWith(answer);
  }

  @ParameterizedTest
  @CsvSource({
    ",add,read,0,linearizable",
    ",add,read,1,violation",
    "queue,enqueue,drain,0,linearizable",
    "queue,enqueue,drain,1,violation"
  })
  void theLastReadMayComeLongAfterTheWindow(
      String spec, String add, String read, int lost, String verdict) throws Exception {
    List<Integer> all = IntStream.range(0, FileCheck.WINDOW).boxed().toList();
    String adds = all.stream().map(i -> add + " " + i + "; ").collect(joining());
    String text = inTurn(adds + read + " nil > " + all.subList(lost, all.size()));

    assertThat(answer(SpecChoice.builtIn(spec), text)).endsWith(verdict);
  }

  @Test
  void keysMayFirstShowLongAfterTheWindow() throws Exception {
    String text =
        inTurn(
            "enqueue [0 1]; ".repeat(FileCheck.WINDOW) + "enqueue [1 2]; dequeue [1 nil] > [1 2]");

    assertThat(answer(SpecChoice.builtIn("queue"), text)).isEqualTo("queue linearizable");
  }

  @Test
  void aSetWithManyAdditionsThatTimedOutIsDecided() throws Exception {
    String timedOut =
        IntStream.range(1, 500)
            .mapToObj(i -> "%d :invoke :add %d\n%d :info :add %d\n".formatted(i, i, i, i))
            .collect(joining());
    List<Integer> odd = IntStream.range(1, 500).filter(i -> i % 2 == 1).boxed().toList();
    String read = timedOut + inTurn("read nil > " + odd);
    String forgetful = read + inTurn("read nil > " + odd.subList(1, odd.size()));

    assertThat(answer(reading(Reading.DEFAULT), read)).isEqualTo("grow-only-set linearizable");
    assertThat(answer(reading(Reading.DEFAULT), forgetful)).isEqualTo("grow-only-set violation");
  }

  @Test
  void aDrainAtTheEndOfALongPipeIsRefused() throws Exception {
    String text = inTurn("dequeue nil; ".repeat(FileCheck.MOST_KEPT / 30) + "drain nil > []");

    assertThat(answer(SpecChoice.builtIn("queue"), text)).endsWith("use a file");
  }

  /** The verdicts of the runs in {@code jepsen} are Knossos's, so nil is read as it reads it. */
  @Test
  void theSharedCasesGetTheirVerdicts() throws Exception {
    Path folder = Corpus.FOLDER.resolveSibling("cases/files");
    Prerequisite.file(folder);
    List<String[]> rows =
        Files.readAllLines(folder.resolve("expected.tsv")).stream()
            .skip(1)
            .map(line -> line.split("\t", -1))
            .filter(row -> !row[0].endsWith(".gz"))
            .toList();

    for (String[] row : rows) {
      String[] flags = row[1].split("[ =]", -1);
      SpecChoice specs =
          new SpecChoice(
              flags.length > 1 ? flags[1] : null,
              flags.length > 4 ? Map.of(flags[3], flags[4]) : Map.of(),
              BuiltIns::named,
              new Reading(null, row[0].startsWith("jepsen/")));
      assertThat(answer(specs, Files.readString(folder.resolve(row[0]))))
          .as(row[0])
          .endsWith(row[2]);
    }
    assertThat(rows).isNotEmpty();
  }

  private static String inTurn(String calls) {
    return Stream.of(calls.split("; "))
        .map(
            call -> {
              String[] sides = call.split(" > ", -1);
              String response = sides.length == 1 ? call : call.split(" ", 2)[0] + " " + sides[1];
              return "0 :invoke :%s\n0 :ok :%s\n".formatted(sides[0], response);
            })
        .collect(joining());
  }

  private static SpecChoice reading(Reading reading) {
    return SpecChoice.builtIn(null).reading(reading);
  }

  private static String answer(SpecChoice specs, String text) throws InterruptedException {
    try {
      Outcome outcome = check(specs, text);
      return outcome.parts().get(0).spec().name()
          + (outcome.violated()
              ? " violation"
              : outcome.linearizable() ? " linearizable" : " open");
    } catch (BadInputException e) {
      return e.in("f");
    }
  }

  private static Outcome check(SpecChoice specs, String text) throws InterruptedException {
    return FileCheck.check(new ByteArrayInputStream(text.getBytes(UTF_8)), specs, read -> {});
  }
}
