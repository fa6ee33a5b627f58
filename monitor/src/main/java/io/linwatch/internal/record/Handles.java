package io.linwatch.internal.record;

import io.linwatch.internal.values.Fields;
import java.lang.reflect.Field;
import java.util.List;

/** Tells whether a permit that is given back through the object that stands for it will be seen. */
final class Handles {
  /** The types of a class's fields. They are names, so that no class keeps another alive. */
  private static final ClassValue<List<String>> HELD =
      new ClassValue<>() {
        @Override
        protected List<String> computeValue(Class<?> type) {
          return Fields.ofInstances(type).stream()
              .map(Field::getType)
              .filter(held -> held.getClassLoader() != null)
              .map(Class::getName)
              .toList();
        }
      };

  private Handles() {}

  /** Whether the handle can reach its limiter, or the limiter has a method to give it back to. */
  static boolean releaseIsSeen(Binding binding, Object handle) {
    if (binding.releasesByMethod) {
      return true;
    }
    for (String type : HELD.get(handle.getClass())) {
      if (binding.plan.subject().is(type)) {
        return true;
      }
    }
    return false;
  }
}
