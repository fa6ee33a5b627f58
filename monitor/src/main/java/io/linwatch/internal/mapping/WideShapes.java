package io.linwatch.internal.mapping;

import io.linwatch.internal.mapping.Mapping.Result;
import io.linwatch.internal.specs.Family;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The keys and values of a map or a set that takes them in several parameters, as in {@code
 * put(key1, key2, value1, value2)}. Its lookup tells how many make up the key.
 *
 * @param key the types of the key's parameters
 * @param value the types of the value's, if there are several; else empty
 */
record WideShapes(List<String> key, List<String> value) {
  private static final String ONE = "java.lang.Object";

  /** Null unless a map or a set has such methods, and none that take a plain key and value. */
  static @Nullable WideShapes of(ClassDescription subject, Family family) {
    if (family != Family.MAP && family != Family.SET) {
      return null;
    }
    Signature lookup = shortest(subject, family == Family.MAP ? "get" : "contains");
    Signature store = shortest(subject, family == Family.MAP ? "put" : "add");
    if (lookup == null
        || store == null
        || lookup.parameters().isEmpty()
        || lookup.timed()
        || store.timed()
        || !startsWith(store, lookup.parameters())) {
      return null;
    }
    List<String> key = lookup.parameters();
    List<String> value = store.parameters().subList(key.size(), store.parameters().size());
    // Several values come back as the fields of one object.
    boolean several =
        value.size() > 1
            && value.stream().noneMatch(type -> type.contains(".") || type.startsWith("["))
            && value.equals(subject.declarations().fields().get(lookup.returns()));
    boolean plain = value.size() == (family == Family.MAP ? 1 : 0);
    return several || (plain && key.size() > 1)
        ? new WideShapes(key, several ? value : List.of())
        : null;
  }

  private static @Nullable Signature shortest(ClassDescription subject, String name) {
    return subject.methods().stream()
        .filter(method -> method.name().equals(name))
        .min(Comparator.comparingInt(method -> method.parameters().size()))
        .orElse(null);
  }

  private static boolean startsWith(Signature method, List<String> types) {
    return method.parameters().size() >= types.size()
        && method.parameters().subList(0, types.size()).equals(types);
  }

  /** The method as if its key and its value were one parameter each; null if it takes no key. */
  @Nullable Signature narrowed(Signature method) {
    if (!startsWith(method, key)) {
      return null;
    }
    List<String> rest = method.parameters().subList(key.size(), method.parameters().size());
    if (method.takesFunction() || (!value.isEmpty() && !rest.isEmpty() && !rest.equals(value))) {
      return null;
    }
    List<String> parameters = new ArrayList<>(List.of(ONE));
    parameters.addAll(rest.isEmpty() || value.isEmpty() ? rest : List.of(ONE));
    return new Signature(
        method.name(), parameters, method.returns(), method.interruptible(), method.inInterface());
  }

  /** The mapping of a method, given that of its narrowed form. */
  Mapping widened(Mapping narrow) {
    List<Integer> arguments =
        narrow.arguments().stream()
            .flatMap(
                index ->
                    index == 0
                        ? Stream.of(0)
                        : IntStream.range(0, Math.max(1, value.size()))
                            .mapToObj(part -> index + key.size() - 1 + part))
            .toList();
    return narrow
        .taking(narrow.key(), key.size(), arguments)
        .returning(
            narrow.result() == Result.VALUE && !value.isEmpty() ? Result.FIELDS : narrow.result());
  }
}
