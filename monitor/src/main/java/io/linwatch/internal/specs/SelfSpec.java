package io.linwatch.internal.specs;

import io.linwatch.internal.history.Opaque;
import io.linwatch.spec.Invocation;
import io.linwatch.spec.Outcomes;
import io.linwatch.spec.Spec;

/**
 * Says that a class is its own spec. It has no states of its own: the agent makes a spec of each
 * copy that it takes of an object.
 *
 * @param watch how the user names the class in the option {@code watch}
 */
public record SelfSpec(String watch) implements Spec<Object> {
  public static final String NAME = "self";

  /** The parameter that lists the methods whose results are not judged, joined by {@code +}. */
  public static final String NOT_ATOMIC = "not-atomic";

  /** Why nothing but the agent can use this spec. */
  public static final String NEEDS_AGENT =
      "the spec 'self' replays calls on a copy of the live object, which only the agent can take";

  /** The result of a method that returns nothing. */
  public static final Opaque VOID = new Opaque.Named("void");

  /** What the result of a call that threw begins with. */
  public static final String THREW = "threw ";

  /** What a call does that would wait for ever. */
  public static final Opaque WAITS = new Opaque.Named("still waiting");

  @Override
  public Object initial() {
    throw new UnsupportedOperationException(NEEDS_AGENT);
  }

  @Override
  public void step(Object state, Invocation call, Outcomes<Object> outcomes) {
    throw new UnsupportedOperationException(NEEDS_AGENT);
  }

  @Override
  public String name() {
    return NAME;
  }
}
