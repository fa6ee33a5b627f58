package io.linwatch;

import io.linwatch.internal.specs.BuiltIns;
import io.linwatch.internal.specs.PlainClassSpec;
import io.linwatch.spec.Spec;
import java.util.Map;

/** The specs that come with Linwatch, and specs made from plain classes. */
public final class Specs {
  private Specs() {}

  /**
   * Returns a built-in spec.
   *
   * @param name a name such as {@code queue} or {@code map}
   * @return the spec
   * @throws IllegalArgumentException if there is no such spec, or it needs a parameter
   */
  public static Spec<?> named(String name) {
    return named(name, Map.of());
  }

  /**
   * Returns a built-in spec with its parameters set.
   *
   * @param name a name such as {@code queue}
   * @param parameters parameters such as {@code capacity}
   * @return the spec
   * @throws IllegalArgumentException if the name or a parameter is wrong
   */
  public static Spec<?> named(String name, Map<String, String> parameters) {
    return BuiltIns.named(name, parameters);
  }

  /**
   * Returns the spec "behaves as this class does on one thread".
   *
   * @param model a class with a constructor that takes nothing, and the watched object's methods
   * @return the spec
   * @throws IllegalArgumentException if the class cannot serve as a spec
   */
  public static Spec<?> like(Class<?> model) {
    return PlainClassSpec.of(model);
  }
}
