package io.linwatch.system.check;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.internal.offline.LongRunFile;
import io.linwatch.internal.track.LongRun;
import io.linwatch.testkit.Child;
import io.linwatch.testkit.ChildJvm;
import io.linwatch.testkit.Jdk;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

final class LongHistoryIT {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"queue", "stack", "priority-queue", "map"})
  void aMillionOperationsWithStallsAreDecidedInASmallHeap(String spec) throws IOException {
    LongRun run = LongRun.of(spec, 1_000_000, 16, 2_000).stalling(5_000);
    LongRunFile.write(run, folder.resolve("correct"));
    LongRunFile.write(run.withSwap(), folder.resolve("swapped"));
    ChildJvm java = ChildJvm.on(Jdk.JDK_17).flags("-Xmx128m").directory(folder);

    try (Child check = java.linwatch("check", "--spec", spec, "correct", "swapped")) {
      assertThat(check.assertExit(1).out())
          .startsWith(
              "correct: linearizable (" + spec + ", 1000000 operations)\nswapped: violation")
          .doesNotContain("incomplete");
    }
  }
}
