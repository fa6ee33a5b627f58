package io.linwatch.internal.values;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Comparator;
import java.util.stream.Stream;

/** Tells what an application's comparisons depend on. */
public interface CodeReader {
  /**
   * For the library, which reads no bytecode: a class is trusted unless its source file declares a
   * static field that could change.
   */
  CodeReader BY_REFLECTION =
      type ->
          type.getClassLoader() == null
              || Stream.of(type.getNestHost().getNestMembers())
                  .flatMap(member -> Stream.of(member.getDeclaredFields()))
                  .filter(field -> Modifier.isStatic(field.getModifiers()) && !field.isSynthetic())
                  .allMatch(CodeReader::isConstant);

  /**
   * Whether a comparator, a function that it uses or an element's {@code compareTo} gives the same
   * answer later and on another thread: it reads no static state that can change, and no clock.
   */
  boolean comparesSteadily(Class<?> type);

  private static boolean isConstant(Field field) {
    Class<?> type = field.getType();
    return Modifier.isFinal(field.getModifiers())
        && (type == Comparator.class
            || type.getName().endsWith("Logger")
            || Immutables.frozenClass(type));
  }
}
