package io.linwatch.agent.internal.replica.code;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;

/** Finds the method behind a real lambda, whose class has no class file, in its constant pool. */
final class LambdaClasses {
  private LambdaClasses() {}

  /** Whether a class is one that the JVM made for a lambda. */
  static boolean isLambda(Class<?> type) {
    return type.isHidden() && type.getName().contains("$$Lambda");
  }

  /** The method that such a lambda calls. */
  static Body target(ClassInfo lambda) {
    String[] member = null;
    for (String[] each : methodsNamed(lambda.type)) {
      boolean scaffolding =
          each[0].contains("$$Lambda")
              || each[0].startsWith("java/lang/invoke/")
              || (each[0].equals("java/lang/Object") && each[1].equals("<init>"))
              || each[0].equals("java/io/NotSerializableException");
      // Boxing is the target only if nothing else is called.
      if (!scaffolding && (member == null || isBoxing(member))) {
        member = each;
      }
    }
    if (member == null) {
      throw new UnreadableCode("the method behind " + lambda.type.getName() + " cannot be found");
    }
    return lambda.resolve(member[0]).method(member[1], member[2]);
  }

  private static boolean isBoxing(String[] member) {
    return member[0].startsWith("java/lang/")
        && (member[1].endsWith("Value")
            || (member[1].equals("valueOf")
                && member[2].charAt(2) == ')'
                && !member[0].endsWith("String")));
  }

  private static List<String[]> methodsNamed(Class<?> lambda) {
    try {
      Method open = Class.class.getDeclaredMethod("getConstantPool");
      open.setAccessible(true);
      Object pool = open.invoke(lambda);
      Class<?> type = pool.getClass();
      List<String[]> methods = new ArrayList<>();
      for (int i = 1; i < (Integer) type.getMethod("getSize").invoke(pool); i++) {
        if (type.getMethod("getTagAt", int.class)
            .invoke(pool, i)
            .toString()
            .endsWith("METHODREF")) {
          methods.add((String[]) type.getMethod("getMemberRefInfoAt", int.class).invoke(pool, i));
        }
      }
      return methods;
    } catch (ReflectiveOperationException | RuntimeException e) {
      throw new UnreadableCode("the constants of " + lambda.getName() + " cannot be read: " + e);
    }
  }
}
