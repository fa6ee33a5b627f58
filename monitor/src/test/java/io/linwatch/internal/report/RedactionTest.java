package io.linwatch.internal.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.internal.format.HistoryReader;
import io.linwatch.internal.history.History;
import io.linwatch.internal.history.Opaque;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Start;
import io.linwatch.internal.offline.FileCheck;
import io.linwatch.internal.offline.SpecChoice;
import io.linwatch.internal.specs.BuiltIns;
import io.linwatch.internal.track.Timeline;
import io.linwatch.internal.track.search.ExhaustiveSearch;
import io.linwatch.internal.verify.Ruling;
import io.linwatch.internal.witness.Faults;
import io.linwatch.internal.witness.Witness;
import io.linwatch.internal.witness.Wording;
import io.linwatch.spec.Invocation;
import io.linwatch.spec.Outcomes;
import io.linwatch.spec.Spec;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

final class RedactionTest {
  private final Timeline calls = new Timeline();

  @Test
  void everyReportReplaysToAViolationWithNoFlag() {
    int tried =
        Faults.forEach(
            (spec, ruling) -> {
              try {
                byte[] file = report(spec, ruling).jsonLines();
                assertThat(
                        FileCheck.check(
                                new ByteArrayInputStream(file),
                                SpecChoice.builtIn(null),
                                read -> {})
                            .violated())
                    .as(new String(file, UTF_8))
                    .isTrue();
              } catch (Exception e) {
                throw new AssertionError(e);
              }
            });

    assertThat(tried).isGreaterThan(100);
  }

  @Test
  void onlyNumbersBooleansAndEnumsAreShown() throws IOException {
    Object element = List.of(1, 2.5, true, DayOfWeek.MONDAY, "secret", 'c', LocalDate.EPOCH);
    calls.call("push", element, null).call("pop", null, element);

    assertThat(written("stack").operations().get(0).argument())
        .isEqualTo(List.of(1L, 2.5, true, "MONDAY", "String#1", "Character#1", "LocalDate#1"));
  }

  @Test
  void valuesThatLookAlikeStayDistinct() throws IOException {
    List<Object> values =
        List.of(
            1,
            1L,
            1.0,
            new BigDecimal("1.0"),
            "1",
            "String#1",
            0L,
            4_294_967_297L,
            new Opaque.Named("String#1"),
            Set.of(0L),
            Set.of(4_294_967_297L));
    values.forEach(value -> calls.call("push", value, null));

    assertThat(written("stack").operations())
        .extracting(Operation::argument)
        .doesNotHaveDuplicates();
  }

  @Test
  void differentTokensMayStillBeEqualToTheApplication() throws IOException {
    calls.call("put", "secret", new Opaque.Named("A#1"), null);
    calls.call("remove-if", "secret", new Opaque.Named("A#2"), true);

    assertStaysLinearizable("map");
  }

  @Test
  void ranksKeepTheirOrderAndTheirTies() throws IOException {
    Object late = List.of("secret-z", 1);
    Object early = List.of("secret-a", 2);
    Object tied = List.of("secret-a", 3);
    calls.call("offer", late, true).call("offer", early, true).call("offer", tied, true);
    calls.call("dequeue", null, tied).call("dequeue", null, early).call("dequeue", null, late);

    assertStaysLinearizable("priority-queue");
  }

  @Test
  void sortedKeysKeepTheirOrder() throws IOException {
    calls.call("put", "secret-z", 1, null).call("put", "secret-a", 2, null);
    calls.call("floor-key", "secret-m", "secret-a").call("last-key", null, "secret-z");

    assertStaysLinearizable("sorted-map");
  }

  @Test
  void appendedStringsStillAddUp() throws IOException {
    calls.call("get", "k", null, "").call("append", "k", "secret", null);
    calls.call("append", "k", "s", null).call("get", "k", null, "secrets");

    assertStaysLinearizable("kv");
  }

  @Test
  void aReportThatItsSpecCannotReplaySaysSo() throws Exception {
    Spec<Integer> measuring =
        new Spec<>() {
          @Override
          public Integer initial() {
            return 0;
          }

          @Override
          public void step(Integer state, Invocation call, Outcomes<Integer> outcomes) {
            outcomes.returns(((LocalDate) call.argument()).getYear(), state);
          }
        };
    History history = calls.call("year", LocalDate.EPOCH, 1).from(Start.INITIAL);

    Report report = report(measuring, Faults.confirmed(measuring, history));

    assertThat(report.wording().alternatives()).contains("1970");
    assertThat(new String(report.jsonLines(), UTF_8)).contains("\"conclusive\":false");
    assertThat(Page.of(report, "f")).contains("cannot confirm it");
  }

  static Report report(Spec<?> spec, Ruling ruling) throws Exception {
    return new Drafts(false, Thread::new, ReportsTest.AMPLE)
        .report(new Finding("w", "C", spec, ruling, Instant.now()));
  }

  /** Redaction that could spoil a correct history could also fake a violation. */
  private void assertStaysLinearizable(String spec) throws IOException {
    assertThat(ExhaustiveSearch.linearizable(BuiltIns.named(spec), calls.from(Start.INITIAL)))
        .isTrue();
    assertThat(ExhaustiveSearch.linearizable(BuiltIns.named(spec), written(spec))).isTrue();
  }

  private History written(String name) throws IOException {
    Spec<?> spec = BuiltIns.named(name);
    History history = calls.from(Start.INITIAL);
    Witness all = new Witness(history, history.operations().get(0), Set.of(), List.of(), true);
    Witness redacted = Redaction.of(spec, all, false, new Tokens()).witness();
    byte[] file =
        new Report("w", "C", Instant.now(), new Wording(spec, redacted), true, true, null)
            .jsonLines();
    assertThat(new String(file, UTF_8)).doesNotContain("secret");
    return new HistoryReader(new ByteArrayInputStream(file)).readAll();
  }
}
