package io.linwatch.agent.internal.replica.heap;

import io.linwatch.agent.internal.replica.code.ClassInfo;
import org.jspecify.annotations.Nullable;

/** Says which of the objects that some object refers to belong with it. */
public interface Ownership {
  /** The same for the object in a field or element, or null if that is not to be copied. */
  @Nullable Ownership of(ClassInfo holder, int index, Class<?> held);
}
