package io.linwatch.system.services;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.testkit.Jdk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ThrowingIT {
  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource(Jdk.class)
  void anExceptionIsAViolationOnlyIfNothingSequentialExplainsIt(Jdk jdk) throws IOException {
    String watches =
        Stream.of("Racy", "ShrinkingMap", "Excused", "Unsure", "Directory", "Balances")
            .map(name -> "watch=" + Throwing.class.getName() + "$" + name)
            .collect(Collectors.joining(","));
    Summaries run = Summaries.of(jdk, folder, watches, Throwing.class);

    assertThat(run.violation("Racy"))
        .contains("last() threw ArrayIndexOutOfBoundsException from inside the object");
    assertThat(run.log())
        .contains(
            "Index 7 out of bounds for length 2",
            "Throwing$Table.last(Throwing.java:",
            "Only its exceptions are judged");
    assertThat(run.violation("ShrinkingMap")).contains("get(long) threw");
    run.assertSilent("Excused", 0);
    run.assertSilent("Balances", 0.5);
    run.assertNoViolation("Directory");
    run.assertNoViolation("Unsure");
    assertThat(run.watch("Unsure").required("suspected").asLong()).isEqualTo(1);

    try (Stream<Path> files = Files.list(folder.resolve("reports"))) {
      assertThat(files.filter(file -> file.toString().endsWith(".html")).toList())
          .hasSize(4)
          .allSatisfy(
              page ->
                  assertThat(page)
                      .content()
                      .contains("<h2>Stack</h2>", "Throwing.main(Throwing.java:"));
    }
  }
}
