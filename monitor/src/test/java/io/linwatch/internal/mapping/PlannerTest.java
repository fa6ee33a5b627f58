package io.linwatch.internal.mapping;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.LinkedTransferQueue;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PlannerTest {
  @Test
  void aMethodThatIsNoOperationMayStillWait() throws Declined {
    List<Signature> methods =
        Stream.of(LinkedTransferQueue.class.getMethods()).map(Signature::of).toList();
    Plan plan =
        Planner.plan(
            ClassDescription.of(LinkedTransferQueue.class, methods, false), WatchOptions.NONE);

    assertThat(
            methods.stream()
                .filter(method -> plan.mappings().get(method).blocking())
                .map(Signature::toString))
        .contains("transfer(Object)", "tryTransfer(Object, long, TimeUnit)", "take()")
        .doesNotContain("poll()", "drainTo(Collection)", "tryTransfer(Object)");
  }
}
