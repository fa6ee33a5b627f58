package io.linwatch.demo.load;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.FieldSource;

@Timeout(120)
class LoadTest {
  @ParameterizedTest
  @FieldSource("io.linwatch.demo.load.Subject#ALL")
  void makesItsCallsAndLeavesNoThreadBehind(Subject subject) throws InterruptedException {
    assertThat(new Load(new LoadPlan(subject, false, true, 0, 500, List.of())).run())
        .isGreaterThanOrEqualTo(500);
    assertThat(Thread.getAllStackTraces().keySet())
        .noneMatch(thread -> thread.getName().startsWith("worker-"));
  }

  @Test
  void aCallThatThrowsEndsTheRun() {
    List<Role> roles = List.of(Role.always(random -> random.nextInt(-1)));
    Subject broken = new Subject("broken", Object.class, "queue", Map.of(), 1, unused -> roles);

    assertThatIllegalStateException()
        .isThrownBy(new Load(new LoadPlan(broken, false, true, 0, 0, List.of()))::run)
        .withCauseInstanceOf(IllegalArgumentException.class);
  }

  @Test
  void aPlanSurvivesItsCommandLine() {
    LoadPlan plan = new LoadPlan(Subject.named("set"), true, false, 3, 70, List.of());

    assertThat(LoadPlan.parse(plan.arguments())).isEqualTo(plan);
  }

  @ParameterizedTest
  @CsvSource({
    "--seconds, --seconds needs a value",
    "--seconds -1, --seconds needs a whole number",
    "--object heap, unknown object \"heap\"; the objects are [herlihy-wing-queue"
  })
  void aBadArgumentIsNamed(String arguments, String message) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> LoadPlan.parse(List.of(arguments.split(" "))))
        .withMessageStartingWith(message);
  }
}
