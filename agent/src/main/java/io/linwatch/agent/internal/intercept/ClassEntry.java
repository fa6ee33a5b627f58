package io.linwatch.agent.internal.intercept;

import io.linwatch.internal.record.Binding;
import io.linwatch.internal.record.WeakTable;
import org.jspecify.annotations.Nullable;

/** What is known about one class of objects. It holds the class weakly. */
final class ClassEntry extends WeakTable.Entry {
  /** The rule that applies, or null if none does or the class was declined. */
  volatile @Nullable Rule rule;

  /** Set once the class is instrumented and mapped. */
  volatile @Nullable Binding binding;

  /** Whether some caller has waited for the binding, which only the first may. */
  volatile boolean awaited;

  ClassEntry(Class<?> type, @Nullable Rule rule) {
    super(type);
    this.rule = rule;
  }

  boolean settled() {
    return rule == null || binding != null;
  }
}
