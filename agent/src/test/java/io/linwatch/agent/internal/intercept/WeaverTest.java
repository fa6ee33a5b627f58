package io.linwatch.agent.internal.intercept;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.linwatch.agent.internal.boot.Hooks;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.security.ProtectionDomain;
import java.util.ArrayList;
import java.util.List;
import net.bytebuddy.agent.ByteBuddyAgent;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The advice, woven into a class that is already loaded, with hooks that fail on demand. */
class WeaverTest {
  private final Till till = new Till();
  private final List<String> heard = new ArrayList<>();

  static final class Till {
    private long total;

    long add(long amount) {
      total = Math.addExact(total, amount);
      return total;
    }
  }

  @BeforeAll
  static void weave() throws UnmodifiableClassException {
    Weaver weaver = new Weaver(new Methods(List.of()), false);
    ClassFileTransformer transformer =
        new ClassFileTransformer() {
          @Override
          public byte[] transform(
              ClassLoader loader,
              String name,
              Class<?> type,
              ProtectionDomain domain,
              byte[] bytes) {
            return type == Till.class
                ? weaver.weave(
                    type.getName(), bytes, loader, new Weaving(false, true, null, List.of(), null))
                : null;
          }
        };
    Instrumentation instrumentation = ByteBuddyAgent.install();
    instrumentation.addTransformer(transformer, true);
    instrumentation.retransformClasses(Till.class);
    instrumentation.removeTransformer(transformer);
  }

  @AfterEach
  void detach() {
    Hooks.current = null;
  }

  @Test
  void theHooksHearOfArgumentsResultsAndExceptions() {
    Hooks.current = new Listening("");

    assertThat(till.add(5)).isEqualTo(5);
    assertThatThrownBy(() -> till.add(Long.MAX_VALUE)).isInstanceOf(ArithmeticException.class);

    assertThat(heard)
        .containsExactly(
            "enter 5", "exit 5", "enter " + Long.MAX_VALUE, "exit ArithmeticException");
  }

  @Test
  void aFailureAtTheEntryChangesNoResultAndIsCounted() {
    assertAFailureIsHarmlessAndCounted("enter");
    assertThat(heard).containsExactly("enter 5");
  }

  @Test
  void aFailureAtTheExitChangesNoResultAndIsCounted() {
    assertAFailureIsHarmlessAndCounted("exit");
    assertThat(heard).containsExactly("enter 5", "exit 5");
  }

  private void assertAFailureIsHarmlessAndCounted(String where) {
    AdviceFailures failures = new AdviceFailures();
    long before = failures.getAsLong();
    Hooks.current = new Listening(where);

    assertThat(till.add(5)).isEqualTo(5);

    long after = failures.getAsLong();
    assertThat(after).isNotEqualTo(before);
    assertThat(failures.getAsLong()).as("once the call is over").isEqualTo(after);
  }

  private final class Listening extends Hooks {
    private final String failsAt;

    Listening(String failsAt) {
      this.failsAt = failsAt;
    }

    private void hear(String where, Object what) {
      heard.add(where + " " + what);
      if (where.equals(failsAt)) {
        throw new StackOverflowError();
      }
    }

    @Override
    public Object find(Object self) {
      return self;
    }

    @Override
    public Object[] enter(Object found, Object self, int method, Object a0, Object a1, Object a2) {
      hear("enter", a0);
      return new Object[2];
    }

    @Override
    public Object spy(Object[] ticket, Object function, Object second) {
      return function;
    }

    @Override
    public void exit(Object[] ticket, Object returned, Throwable thrown) {
      hear("exit", thrown == null ? returned : thrown.getClass().getSimpleName());
    }

    @Override
    public void constructed(Object self, String declaring, boolean fromNothing) {}

    @Override
    protected void holding(Object value, String field, int how) {}
  }
}
