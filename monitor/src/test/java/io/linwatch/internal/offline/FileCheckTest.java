package io.linwatch.internal.offline;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.linwatch.internal.format.BadInputException;
import io.linwatch.internal.history.Unchecked;
import io.linwatch.spec.Invocation;
import io.linwatch.spec.Outcomes;
import io.linwatch.spec.Spec;
import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

final class FileCheckTest {
  private final List<Long> progress = new ArrayList<>();

  @Test
  void eachObjectIsAHistoryOfItsOwnWithItsOwnSpec() throws Exception {
    Outcome outcome =
        check(
            null,
            """
            p Enq(1) A
            p Ok() A
            s Push(1) A
            s Ok() A
            q Deq() A
            q Ok(1) A
            """);

    assertThat(outcome.parts())
        .extracting(
            part ->
                part.object()
                    + " "
                    + part.spec()
                    + " "
                    + (part.verdict() instanceof Verdict.Linearizable))
        .containsExactly("p queue true", "s stack true", "q queue false");
  }

  @ParameterizedTest
  @CsvSource({
    "pop,stack",
    "read,register",
    "acquire,mutex",
    "first-key,sorted-map",
    "peek-last,deque"
  })
  void operationsImplyASpecOnlyIfNoOtherPlainOneFits(String name, String spec) throws Exception {
    String text = entry(0, "invoke", name, null);

    assertThat(check(null, text).parts().get(0).spec().name()).isEqualTo(spec);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
                   | enqueue | 1 | f: name the spec with --spec: the operations enqueue fit queue and priority-queue
                   | fly     | 1 | f: name the spec with --spec: the operations fly imply none of queue,
          queue    | enqeue  | 1 | f:1: spec 'queue' has no operation 'enqeue'. Did you mean 'enqueue'?
          queue    | enqueue |   | f:1: in a queue, 'enqueue' needs a value
          map      | get     | 1 | f:1: in a map, 'get' needs a "key"
          register | cas     | 1 | f:1: in a register, 'cas' needs a list of two values, not 1
          set      | add     | 1 | f:2: in a set, 'add' returns true or false, not 1
          """)
  void aSlipIsAnErrorAndNotAViolation(String spec, String name, Long value, String error) {
    assertThat(errorIn(SpecChoice.builtIn(spec), call(0, name, value, value))).startsWith(error);
  }

  @Test
  void aFaultAfterAViolationStillMakesTheFileUnusable() {
    String text = call(0, "pop", null, 1L) + call(0, "pop", null, null).repeat(FileCheck.WINDOW);

    assertThat(errorIn(SpecChoice.builtIn("stack"), text + "{\"process\":"))
        .startsWith("f:" + (2 * FileCheck.WINDOW + 3) + ": the file ends");
  }

  @ParameterizedTest
  @CsvSource({"1,true", "2,false"})
  void aCallLongerThanTheWindowIsJudgedAtItsResponse(long result, boolean fits) throws Exception {
    String text =
        entry(1, "invoke", "dequeue", null)
            + call(0, "peek", null, null).repeat(FileCheck.WINDOW)
            + call(0, "enqueue", 1L, null)
            + call(0, "enqueue", 2L, null)
            + entry(1, "ok", "dequeue", result);

    Outcome outcome = check("queue", text);

    assertThat(outcome.linearizable()).isEqualTo(fits);
    assertThat(outcome.violated()).isEqualTo(!fits);
    assertThat(progress).isNotEmpty().isSorted();
  }

  @Test
  void aRunInWhichOnlyTheNemesisActedHasNoPart() throws Exception {
    assertThat(check(null, "{:process :nemesis, :type :info, :f :kill}").parts()).isEmpty();
  }

  @Test
  void anInterruptStopsTheCheckAndKeepsTheViolationThatItHasFound() throws Exception {
    String more = "s Pop() A\ns Empty() A\n".repeat(2 * FileCheck.WINDOW);
    byte[] text = ("q Deq() A\nq Ok(1) A\n" + more).getBytes(UTF_8);

    Outcome outcome =
        FileCheck.check(
            new ByteArrayInputStream(text),
            SpecChoice.builtIn(null),
            read -> {
              if (read > 3 * FileCheck.WINDOW) {
                Thread.currentThread().interrupt();
              }
            });

    assertThat(Thread.interrupted()).isTrue();
    assertThat(outcome.parts().get(0).verdict()).isInstanceOf(Verdict.Violated.class);
    assertThat(outcome.parts().get(1).verdict()).isEqualTo(new Verdict.Stopped());
  }

  @Test
  void aReportThatSaysItProvesNothingIsNeverCalledLinearizable() throws Exception {
    String header = "{\"linwatch\":1,\"spec\":\"stack\",\"conclusive\":false}\n";

    assertThat(check(null, header + call(0, "pop", null, null)).parts().get(0).verdict())
        .isEqualTo(new Verdict.Inconclusive(Unchecked.DROPPED));
  }

  @Test
  void aSuspicionIsAViolationOnlyOfASpecThatTheUserNames() throws Exception {
    String text =
        "{\"linwatch\":1,\"spec\":\"stack\",\"suspected\":\"it was a guess\"}\n"
            + call(0, "pop", null, 1L);

    assertThat(check(null, text).parts().get(0).verdict())
        .isInstanceOfSatisfying(
            Verdict.Suspected.class, found -> assertThat(found.why()).isEqualTo("it was a guess"));
    assertThat(check("stack", text).violated()).isTrue();
  }

  @Test
  void aSpecThatThrowsIsAnErrorThatNamesIt() {
    SpecChoice broken = choosing((state, outcomes) -> outcomes.completes(1 / state));

    assertThat(errorIn(broken, call(0, "go", null, null)))
        .matches("f:\\d: spec 'mine' failed on operation 'go': java.lang.ArithmeticException.*");
  }

  @Test
  void pastTheBudgetTheAnswerIsInconclusive() throws Exception {
    // Each call may go two ways, and only the last call's result is wrong in all of them.
    SpecChoice branching =
        choosing(
            (state, outcomes) -> {
              for (long way = 1; way <= 2; way++) {
                outcomes.returns(null, state * 3 + way);
              }
            });
    String text = call(0, "go", null, null).repeat(30) + call(0, "go", null, 1L);

    assertThat(run(branching, text).parts().get(0).verdict())
        .isEqualTo(new Verdict.Inconclusive(Unchecked.TOO_MANY_STATES));
  }

  @Test
  void aStateThatATrackerLostIsNotBlamedOnTheFile() throws Exception {
    // Nothing reveals the order of these appends, and there are too many to keep for a search.
    StringBuilder text = new StringBuilder();
    for (String type : List.of("invoke", "ok")) {
      for (int process = 0; process < 12; process++) {
        text.append(
            "{\"process\":%d,\"type\":\"%s\",\"f\":\"append\",\"key\":1,\"value\":\"%1$d \"}\n"
                .formatted(process, type));
      }
    }
    String other =
        call(0, "put", 1L, null).replace(":1}", ":\"x\"}").replace("\"f\"", "\"key\":2,\"f\"");
    text.append(other.repeat(FileCheck.MOST_KEPT / other.length() + 1));

    Outcome outcome = check("kv", text.toString());

    assertThat(outcome.parts().get(0).verdict())
        .isEqualTo(new Verdict.Inconclusive(Unchecked.TOO_MANY_STATES));
    assertThat(outcome.notes()).singleElement().asString().startsWith("A search might decide it");
  }

  private interface Step {
    void step(long state, Outcomes<Long> outcomes);
  }

  private static SpecChoice choosing(Step step) {
    Spec<Long> spec =
        new Spec<>() {
          @Override
          public Long initial() {
            return 0L;
          }

          @Override
          public void step(Long state, Invocation call, Outcomes<Long> outcomes) {
            step.step(state, outcomes);
          }

          @Override
          public String name() {
            return "mine";
          }
        };
    return new SpecChoice("mine", Map.of(), (name, parameters) -> spec);
  }

  private static String call(int process, String name, Long argument, Long result) {
    return entry(process, "invoke", name, argument) + entry(process, "ok", name, result);
  }

  private static String entry(int process, String type, String name, Long value) {
    return "{\"process\":%d,\"type\":\"%s\",\"f\":\"%s\",\"value\":%s}\n"
        .formatted(process, type, name, value);
  }

  private String errorIn(SpecChoice specs, String text) {
    return catchThrowableOfType(BadInputException.class, () -> run(specs, text)).in("f");
  }

  private Outcome check(String spec, String text) throws InterruptedException {
    return run(SpecChoice.builtIn(spec), text);
  }

  private Outcome run(SpecChoice specs, String text) throws InterruptedException {
    return FileCheck.check(new ByteArrayInputStream(text.getBytes(UTF_8)), specs, progress::add);
  }
}
