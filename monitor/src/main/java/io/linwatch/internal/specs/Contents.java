package io.linwatch.internal.specs;

import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What an object inside a plain class holds: its fields, or for the JDK's, what their methods show.
 */
final class Contents {
  private Contents() {}

  /** The contents in a row. A map gives each key and then its value. */
  static List<@Nullable Object> of(Object object) {
    return of(object, true);
  }

  /** The same, but a hash table keeps its own order. */
  static List<@Nullable Object> inOwnOrder(Object object) {
    return of(object, false);
  }

  private static List<@Nullable Object> of(Object object, boolean sorted) {
    Class<?> type = object.getClass();
    List<@Nullable Object> contents = new ArrayList<>();
    if (type.isArray()) {
      for (int i = 0; i < Array.getLength(object); i++) {
        contents.add(Array.get(object, i));
      }
    } else if (!ClassFields.inJdk(type)) {
      ClassFields.of(type).forEach(field -> contents.add(ClassFields.read(field, object)));
    } else if (object instanceof Map<?, ?> map) {
      for (Map.Entry<?, ?> entry :
          inOrder(sorted && isHashTable(type), map.entrySet(), Map.Entry::getKey)) {
        contents.add(entry.getKey());
        contents.add(entry.getValue());
      }
    } else if (object instanceof Collection<?> collection) {
      contents.addAll(inOrder(sorted && isHashTable(type), collection, item -> item));
    } else if (object instanceof AtomicReference<?> reference) {
      contents.add(reference.get());
    } else if (object instanceof Optional<?> optional) {
      contents.add(optional.orElse(null));
    } else if (object instanceof BitSet
        || object instanceof StringBuilder
        || isAtomicValue(object)) {
      contents.add(object.toString());
    } else {
      throw ClassFields.unsupported(type);
    }
    return contents;
  }

  static boolean isHashTable(Class<?> type) {
    return type == HashMap.class || type == HashSet.class || type == ConcurrentHashMap.class;
  }

  static boolean isAtomicValue(Object object) {
    return object instanceof AtomicInteger
        || object instanceof AtomicLong
        || object instanceof AtomicBoolean;
  }

  /** A hash table's order depends on its past. Sorting lets more equal states merge. */
  private static <T> List<T> inOrder(boolean sort, Collection<T> items, Function<T, ?> key) {
    List<T> row = new ArrayList<>(items);
    if (sort) {
      row.sort(Comparator.comparingInt(item -> Objects.hashCode(key.apply(item))));
    }
    return row;
  }
}
