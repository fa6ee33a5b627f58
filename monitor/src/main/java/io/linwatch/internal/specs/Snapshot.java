package io.linwatch.internal.specs;

import io.linwatch.internal.history.Opaque;
import io.linwatch.internal.history.Threw;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What a result held at the moment that it was returned, as a tree. The caller may change the
 * result itself before it is compared with a plain class's.
 */
public final class Snapshot implements Opaque {
  private static final int MOST_PARTS = 4_096;
  private static final int DEEPEST = 12;

  /** How the parts of an object are laid out. */
  enum Form {
    /** It has none, and is compared by {@code equals}. */
    VALUE,
    OPTIONAL,
    /** A list, an array or a map's entry. */
    ORDERED,
    /** Any other collection, or a map. */
    UNORDERED,
    /** The fields of one of the application's objects. */
    FIELDS,
    /** They cannot be read, or there are too many. */
    HIDDEN
  }

  final @Nullable Object object;
  final Form form;
  final List<Snapshot> parts;

  private volatile @Nullable String notCompared;

  private Snapshot(@Nullable Object object, Form form, List<Snapshot> parts) {
    this.object = object;
    this.form = form;
    this.parts = parts;
  }

  /** Values and lists of them as they are now, and a snapshot of anything else. Never throws. */
  public static @Nullable Object capture(@Nullable Object result) {
    if (isSimple(result) || result instanceof Snapshot) {
      return result;
    }
    try {
      if (result instanceof List<?> list && isSafeToIterate(list)) {
        List<@Nullable Object> copy = new ArrayList<>(list);
        if (copy.stream().allMatch(Snapshot::isSimple)) {
          return copy;
        }
      }
    } catch (RuntimeException changedMeanwhile) {
      return new Snapshot(result, Form.HIDDEN, List.of());
    }
    return of(result);
  }

  static Snapshot of(@Nullable Object object) {
    return object instanceof Snapshot taken ? taken : of(object, 0, new int[] {MOST_PARTS});
  }

  private static boolean isSimple(@Nullable Object result) {
    return result == null
        || ClassFields.isValue(result)
        || result instanceof Threw
        || (result instanceof Opaque && !(result instanceof Snapshot));
  }

  private static Snapshot of(@Nullable Object object, int depth, int[] room) {
    if (object == null || isSimple(object)) {
      return new Snapshot(object, Form.VALUE, List.of());
    }
    try {
      Form form = formOf(object);
      List<Snapshot> parts = new ArrayList<>();
      for (Object part : partsOf(object, form)) {
        if (depth == DEEPEST || --room[0] < 0) {
          return new Snapshot(object, Form.HIDDEN, List.of());
        }
        parts.add(of(part, depth + 1, room));
      }
      return new Snapshot(object, form, parts);
    } catch (RuntimeException | LinkageError unreadable) {
      return new Snapshot(object, Form.HIDDEN, List.of());
    }
  }

  private static Form formOf(Object object) {
    Class<?> type = object.getClass();
    if (object instanceof Optional<?>) {
      return Form.OPTIONAL;
    } else if ((object instanceof Collection<?> || object instanceof Map<?, ?>)
        && !isSafeToIterate(object)) {
      return Form.HIDDEN;
    } else if (object instanceof List<?> || object instanceof Map.Entry<?, ?> || type.isArray()) {
      return Form.ORDERED;
    } else if (object instanceof Collection<?> || object instanceof Map<?, ?>) {
      return Form.UNORDERED;
    } else if (ClassFields.inJdk(type)) {
      return ClassFields.hasEquals(type) ? Form.VALUE : Form.HIDDEN;
    }
    return type.isHidden() ? Form.HIDDEN : Form.FIELDS;
  }

  /** Another collection may compute or load its elements as they are read. */
  private static boolean isSafeToIterate(Object collection) {
    Class<?> type = collection.getClass();
    return ClassFields.inJdk(type) || type.getName().contains("Immutable");
  }

  private static Collection<?> partsOf(Object object, Form form) {
    if (form == Form.VALUE || form == Form.HIDDEN) {
      return List.of();
    } else if (object instanceof Optional<?> optional) {
      return optional.stream().toList();
    } else if (object instanceof Collection<?> collection) {
      return collection;
    } else if (object instanceof Map<?, ?> map) {
      return map.entrySet();
    }
    List<@Nullable Object> parts = new ArrayList<>();
    if (object instanceof Map.Entry<?, ?> entry) {
      Collections.addAll(parts, entry.getKey(), entry.getValue());
    } else if (form == Form.FIELDS) {
      fieldsOf(object).forEach(field -> parts.add(ClassFields.read(field, object)));
    } else {
      for (int i = 0; i < Math.min(Array.getLength(object), MOST_PARTS + 1); i++) {
        parts.add(Array.get(object, i));
      }
    }
    return parts;
  }

  /** Not the object that an inner class belongs to. */
  static List<Field> fieldsOf(Object object) {
    return ClassFields.of(object.getClass()).stream()
        .filter(field -> !field.isSynthetic())
        .toList();
  }

  /** Why it was let pass without being compared in full, or null if it never was. */
  public @Nullable String notCompared() {
    return notCompared;
  }

  void notCompared(String why) {
    notCompared = why;
  }

  @Override
  public String label() {
    if (form == Form.OPTIONAL) {
      return parts.isEmpty() ? "Optional.empty" : "Optional[" + parts.get(0).label() + "]";
    }
    boolean showable = object instanceof Number || object instanceof Boolean;
    if (form == Form.ORDERED && parts.size() <= 8) {
      return parts.stream().map(Snapshot::label).toList().toString();
    }
    return object == null || (showable && form == Form.VALUE)
        ? String.valueOf(object)
        : simpleName(object);
  }

  static String simpleName(Object object) {
    return object
        .getClass()
        .getName()
        .replaceFirst("^\\[.*", "Array")
        .replaceFirst("\\$\\$Lambda.*", "\\$Lambda")
        .replaceFirst(".*[.$]", "");
  }

  @Override
  public @Nullable Object referent() {
    return object;
  }

  /** It is equal to itself, and to each {@link ExpectedResult} that it fits. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other == this || (other instanceof ExpectedResult && other.equals(this));
  }

  @Override
  public int hashCode() {
    return 0;
  }

  @Override
  public String toString() {
    return label();
  }
}
