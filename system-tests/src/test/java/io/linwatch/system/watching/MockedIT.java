package io.linwatch.system.watching;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.testkit.Child;
import io.linwatch.testkit.ChildJvm;
import io.linwatch.testkit.Jdk;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class MockedIT {
  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource(Jdk.class)
  void mocksAreNeitherProbedNorJudged(Jdk jdk) {
    Path summary = folder.resolve("summary.json");
    String host = Mocked.class.getName();
    String watches =
        "watch=%1$s#field:queue,watch=%1$s#service,watch=%1$s$Jobs:queue".formatted(host);
    try (Child test =
        ChildJvm.on(jdk)
            .brief()
            .testLibraries()
            .agent(watches + ",fail-on-violation,port=off,summary=" + summary)
            .start(Mocked.class)) {
      test.assertExit(0);
    }
    Outcome field = Outcome.of(summary, host + "#field").assertViolations(0);
    assertThat(field.checked()).as("the calls on the one real queue").isEqualTo(2);
    assertThat(field.unchecked()).isZero();
    assertThat(Outcome.of(summary, host + "$Jobs").assertViolations(0).suspected()).isZero();
  }
}
