package io.linwatch.system.services;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.testkit.Jdk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class CallShapesIT {
  private static final String HOST = CallShapes.class.getName();

  /** With its spec named, one conflict is a violation. */
  private static final List<String> CLASSES =
      List.of(
          "$PairMap:map",
          "$Meter:counter",
          "$SweptMap:map",
          "$DrainedQueue:queue",
          "$LoadingCache:cache",
          "$Lookups:map",
          "$AsyncStore:map",
          "$Throttle:permits",
          "$OrderIdGenerator",
          "$KeyedLock:lock");

  private static final List<String> FIELDS =
      List.of(
          "#drained", "#drainedDeque", "#drainedByRank", "#swept", "#sweptInOrder", "#sweptSet");

  @TempDir Path folder;

  private String watches(Stream<String> members) throws IOException {
    String grid =
        """
        watch:
          - class: %s$Grid
            spec: map
            methods:
              at: {operation: get, key: [0, 1]}
              place: {operation: put, key: [0, 1]}
        """;
    return members.map(member -> "watch=" + HOST + member).collect(Collectors.joining(","))
        + ",config="
        + Files.writeString(folder.resolve("grid.yaml"), grid.formatted(HOST));
  }

  @ParameterizedTest
  @EnumSource(Jdk.class)
  void correctObjectsAreCheckedInSilence(Jdk jdk) throws IOException {
    Summaries run =
        Summaries.of(
            jdk,
            folder,
            watches(Stream.concat(CLASSES.stream(), FIELDS.stream())),
            CallShapes.class,
            "correct");
    assertThat(run.out()).isEqualToIgnoringNewLines("read b");
    CLASSES.forEach(
        name -> run.assertSilent(name.replaceFirst(":.*", ""), name.contains("Meter") ? 0.7 : 0.9));
    run.assertSilent("Grid", 1);
    FIELDS.forEach(name -> run.assertSilent(name, 0.9));
  }

  @Test
  void eachFaultIsCaughtAndExplained() throws IOException {
    Summaries run =
        Summaries.of(Jdk.JDK_17, folder, watches(CLASSES.stream()), CallShapes.class, "faulty");
    assertThat(run.violation("PairMap")).contains("get([1, 2]) returned [7, 4] instead of [7, 8]");
    assertThat(run.violation("Grid")).contains("at([1, 1]) returned");
    assertThat(run.violation("Meter")).contains("count() returned 0.5 instead of 2.75");
    assertThat(run.violation("SweptMap")).contains("get(1) returned null");
    assertThat(run.violation("DrainedQueue")).contains("returned 1");
    assertThat(run.violation("LoadingCache")).contains("get(1) returned");
    assertThat(run.violation("Lookups")).contains("get(1) returned");
    assertThat(run.violation("AsyncStore")).contains("get(0) returned");
    assertThat(run.violation("Throttle"))
        .contains("more permits out than the limit of 1; the others went to other");
    assertThat(run.violation("OrderIdGenerator"))
        .contains("(ids): nextId() returned", "and so did nextId() on other");
    assertThat(run.violation("KeyedLock")).contains("returned true while other held the lock");
  }
}
