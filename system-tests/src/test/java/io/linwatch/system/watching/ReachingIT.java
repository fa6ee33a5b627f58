package io.linwatch.system.watching;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.testkit.Jdk;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

@ParameterizedClass
@EnumSource(Jdk.class)
class ReachingIT {
  private static final String HOST = Reaching.class.getName();

  @TempDir static Path folder;
  private static Path summary;
  private static String log;

  private final Jdk jdk;

  ReachingIT(Jdk jdk) {
    this.jdk = jdk;
  }

  @BeforeParameterizedClassInvocation
  static void play(Jdk jdk) {
    summary = folder.resolve(jdk + ".json");
    log =
        Outcome.play(
            jdk,
            Reaching.class,
            "$Lender:queue $Accounts:map $Metered:map $Confined $Ranked:priority-queue:values=equals",
            summary);
  }

  private static Outcome watch(String name) {
    return Outcome.of(summary, HOST + name);
  }

  @Test
  void aLambdaThatIsHandedOutIsSeenWhenItRuns() {
    watch("$Lender").assertViolations(1);
    assertThat(log).contains("poll() returned 3");
  }

  @Test
  void aMethodThatIsGivenTheObjectIsSeen() {
    watch("$Accounts").assertViolations(1);
    assertThat(log).contains("get(1) returned 9");
  }

  @Test
  void aLambdaThatAsksForTheSizeOrRunsInsideACallExcusesNothing() {
    assertThat(watch("$Metered").assertViolations(1).unchecked()).isZero();
  }

  @Test
  void aLambdaOnAnotherThreadIsAPartOfTheCallOnlyIfTheUserSaysSo() {
    assertThat(watch("$Confined").assertViolations(0).unchecked("unmodelled")).isPositive();
    assertThat(log).containsPattern("Confined#lambda.put.*set read-only-views");

    Path promised = folder.resolve(jdk + "-promised.json");
    Outcome.play(jdk, Reaching.class, "$Confined:map:read-only-views=true", promised);
    Outcome.of(promised, HOST + "$Confined").assertViolations(1);
  }

  @Test
  void aComparatorThatTheMonitorRunsCostsNoCoverage() {
    watch("$Ranked").assertViolations(0).assertChecked(6_000);
  }
}
