package io.linwatch.agent.internal.replica.code;

import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;

/** The classes that one watched class uses. All programs share the JDK's. */
public final class Program {
  private static final Program JDK = new Program();

  private final Map<Class<?>, ClassInfo> classes = new ConcurrentHashMap<>();

  public ClassInfo info(Class<?> type) {
    Program home = Jdk.has(type) ? JDK : this;
    ClassInfo known = home.classes.get(type);
    if (known != null) {
      return known;
    }
    ClassInfo made = new ClassInfo(home, type);
    return Objects.requireNonNullElse(home.classes.putIfAbsent(type, made), made);
  }
}
