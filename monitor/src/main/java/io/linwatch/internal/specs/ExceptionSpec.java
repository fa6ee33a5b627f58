package io.linwatch.internal.specs;

import io.linwatch.spec.Invocation;
import io.linwatch.spec.Outcomes;
import io.linwatch.spec.Spec;
import java.util.List;

/**
 * Says only that an object throws no exception that a race alone explains. Every watched class is
 * held to that, and one that has no other spec is held to nothing else. It has no states.
 *
 * @param stack in a report, the exception and its frames
 * @param evidence in a report, the sentence that says why nothing else explains it
 */
public record ExceptionSpec(List<String> stack, String evidence) implements Spec<Object> {
  public static final String NAME = "exceptions";

  /** The spec of a class that has no other. */
  public static final ExceptionSpec ALONE = new ExceptionSpec(List.of(), "");

  /** Why a report's history cannot be checked again. */
  public static final String NO_HISTORY =
      "an exception is judged by its stack and by how other calls ended, which a history does not hold";

  @Override
  public Object initial() {
    return Nothing.ABSENT;
  }

  @Override
  public void step(Object state, Invocation call, Outcomes<Object> outcomes) {
    outcomes.completes(state);
  }

  @Override
  public String name() {
    return NAME;
  }
}
