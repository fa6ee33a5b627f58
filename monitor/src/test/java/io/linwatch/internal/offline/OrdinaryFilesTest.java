package io.linwatch.internal.offline;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.internal.format.HistoryWriter;
import io.linwatch.internal.history.History;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.specs.BuiltIns;
import io.linwatch.internal.track.Shape;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

final class OrdinaryFilesTest {
  @TempDir Path folder;

  static Set<String> loads() {
    return Shape.ORDINARY.keySet();
  }

  @ParameterizedTest
  @MethodSource("loads")
  void isDecidedWithAndWithoutAnImpossibleResult(String load) throws Exception {
    Shape shape = Shape.ORDINARY.get(load);
    History history = shape.history(shape.crashes() > 0 ? 5_000 : 2_000, 1);
    assertThat(check(shape, history)).isEqualTo(new Verdict.Linearizable());

    Operation spoiled = Shape.spoil(history, 1);
    assertThat(check(shape, history))
        .isInstanceOfSatisfying(
            Verdict.Violated.class,
            verdict -> assertThat(verdict.ruling().accused().result()).isEqualTo(spoiled.result()));
  }

  private Verdict check(Shape shape, History history) throws Exception {
    Path file = folder.resolve("history.jsonl");
    try (HistoryWriter writer = new HistoryWriter(Files.newOutputStream(file))) {
      writer.operations(history.operations());
    }
    BuiltIn<?> spec = shape.builtIn();
    SpecChoice choice =
        new SpecChoice(spec.name(), spec.parameters(), BuiltIns::named, new Reading(null, false));
    return FileCheck.check(file, choice, events -> {}).parts().get(0).verdict();
  }
}
