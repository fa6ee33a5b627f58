package io.linwatch.internal.specs;

import io.linwatch.internal.history.Opaque;
import io.linwatch.internal.specs.Snapshot.Form;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An object that a plain class returned. It is equal to each result of the real object that it is
 * not shown to differ from, and marks a {@link Snapshot} that it could not compare in full.
 *
 * <p>Objects that were passed in are compared as the application would. All others are compared by
 * content, since each of the two classes makes its own.
 */
final class ExpectedResult implements Opaque {
  /** How two parts compare. Any but the first two ends the sentence "unchecked, because". */
  private enum Match {
    SAME(""),
    DIFFERENT(""),
    HIDDEN(
        "they hold something that is too large or whose contents cannot be read, such as a stream, a future or a function"),
    LIVE(
        "they hold an object that is still in use and can change; return a copy or make its fields final"),
    ORDER("they hold the same things in another order, which may be that of a hash table"),
    EQUALS("their fields differ, but only where their equals does not look"),
    CLASSES("the plain class returns objects of another class"),
    UNREPEATABLE(
        "the plain class reads a clock, a random number or a static field, so its results differ from run to run");

    final String why;

    Match(String why) {
      this.why = why;
    }
  }

  private final Snapshot expected;
  private final IdentityHashMap<Object, Object> given;
  private final Set<Object> held;
  private final PlainClassSpec spec;

  /**
   * @param given the application's own object for each argument that the plain object was passed
   * @param held the objects that the plain object still holds
   */
  ExpectedResult(
      Object result, IdentityHashMap<Object, Object> given, Set<Object> held, PlainClassSpec spec) {
    expected = Snapshot.of(result);
    this.given = given;
    this.held = held;
    this.spec = spec;
  }

  @Override
  @SuppressWarnings("EqualsBrokenForNull") // A null result is one to compare with.
  public boolean equals(@Nullable Object other) {
    if (other instanceof ExpectedResult that) {
      return this == that || alike(expected, that.expected, that);
    }
    if (other instanceof Opaque.Named hidden && expected.form == Form.OPTIONAL) {
      // All that a report keeps of a result is its label.
      return expected.parts.isEmpty() == hidden.label().equals("Optional.empty");
    }
    Match match = compare(expected, Snapshot.of(other), false);
    if (other instanceof Snapshot actual && !match.why.isEmpty()) {
      actual.notCompared(match.why);
    } else if (!match.why.isEmpty()) {
      spec.notCompared.set(match.why);
    }
    return match != Match.DIFFERENT;
  }

  /** Whether two expected parts would pass just the same results. */
  private boolean alike(Snapshot mine, Snapshot theirs, ExpectedResult that) {
    Object argument = given.get(mine.object);
    if (argument != null
        || mine.object == null
        || theirs.object == null
        || mine.form == Form.VALUE) {
      return Objects.equals(
          argument != null ? argument : mine.object,
          that.given.getOrDefault(theirs.object, theirs.object));
    }
    boolean alike =
        mine.object.getClass() == theirs.object.getClass()
            && !that.given.containsKey(theirs.object)
            && held.contains(mine.object) == that.held.contains(theirs.object)
            && mine.form == theirs.form
            && mine.parts.size() == theirs.parts.size();
    for (int i = 0; alike && i < mine.parts.size(); i++) {
      alike = alike(mine.parts.get(i), theirs.parts.get(i), that);
    }
    return alike;
  }

  private Match compare(Snapshot plain, Snapshot real, boolean inField) {
    Object mine = plain.object;
    Object theirs = real.object;
    if (plain.form == Form.OPTIONAL && real.form != Form.OPTIONAL) {
      // A file, or a class with another signature, has the value or null.
      return compare(plain.parts.isEmpty() ? Snapshot.of(null) : plain.parts.get(0), real, inField);
    }
    if (mine == null || theirs == null) {
      return mine == null && theirs == null ? Match.SAME : Match.DIFFERENT;
    }
    Object argument = given.get(mine);
    if (argument != null) {
      return argument.equals(theirs) || Objects.equals(spec.canonical(argument), theirs)
          ? Match.SAME
          : Match.DIFFERENT;
    }
    if (plain.form == Form.HIDDEN || real.form == Form.HIDDEN || theirs instanceof Opaque) {
      return Match.HIDDEN;
    }
    if (plain.form != real.form
        && !(plain.form == Form.UNORDERED && mine instanceof Set<?> && real.form == Form.ORDERED)) {
      return Match.CLASSES;
    }
    if (plain.form == Form.VALUE) {
      Object a = Objects.requireNonNull(spec.canonical(mine));
      Object b = Objects.requireNonNull(spec.canonical(theirs));
      if (a.equals(b)) {
        return Match.SAME;
      }
      // A file has only a string for an enum constant, a date or an id.
      boolean comparable =
          a.getClass() == b.getClass() || (a instanceof Enum<?> && b instanceof Enum<?>);
      return !comparable
          ? Match.CLASSES
          : inField && !spec.repeatable() ? Match.UNREPEATABLE : Match.DIFFERENT;
    }
    if (plain.form == Form.FIELDS) {
      return objects(plain, real, mine, theirs);
    }
    Match match =
        plain.parts.size() != real.parts.size()
            ? Match.DIFFERENT
            : plain.form == Form.UNORDERED
                ? anyOrder(plain, real, inField)
                : inOrder(plain, real, inField);
    if (match == Match.DIFFERENT
        && mine instanceof List<?>
        && plain.parts.size() == real.parts.size()
        && held.stream().anyMatch(each -> Contents.isHashTable(each.getClass()))
        && anyOrder(plain, real, inField) != Match.DIFFERENT) {
      // A copy of a hash table need not have the order of the original.
      return Match.ORDER;
    }
    // Another thread may have changed it between the return and the snapshot.
    boolean live =
        plain.form != Form.OPTIONAL
            && ((held.contains(mine) && !isFixed(mine)) || isView(mine) || isView(theirs));
    return match == Match.DIFFERENT && live ? Match.LIVE : match;
  }

  private Match inOrder(Snapshot plain, Snapshot real, boolean inField) {
    Match all = Match.SAME;
    for (int i = 0; i < plain.parts.size(); i++) {
      all = both(all, compare(plain.parts.get(i), real.parts.get(i), inField));
    }
    return all;
  }

  private Match anyOrder(Snapshot plain, Snapshot real, boolean inField) {
    List<Snapshot> left = new ArrayList<>(real.parts);
    Match all = Match.SAME;
    for (Snapshot part : plain.parts) {
      Match best = Match.DIFFERENT;
      for (int i = 0; i < left.size() && best != Match.SAME; i++) {
        Match match = compare(part, left.get(i), inField);
        best = match == Match.DIFFERENT ? best : match;
        if (match == Match.SAME) {
          left.remove(i);
        }
      }
      all = both(all, best);
    }
    return all;
  }

  private Match objects(Snapshot plain, Snapshot real, Object mine, Object theirs) {
    if (!mine.getClass().getName().equals(theirs.getClass().getName())
        || plain.parts.size() != real.parts.size()) {
      return areVariants(mine.getClass(), theirs.getClass()) ? Match.DIFFERENT : Match.CLASSES;
    }
    List<Field> fields = Snapshot.fieldsOf(mine);
    Match lasting = Match.SAME;
    Match caches = Match.SAME;
    for (int i = 0; i < fields.size(); i++) {
      Match match = compare(plain.parts.get(i), real.parts.get(i), true);
      int modifiers = fields.get(i).getModifiers();
      if (Modifier.isTransient(modifiers)) {
        caches = both(caches, match);
      } else {
        lasting =
            both(
                lasting,
                match == Match.DIFFERENT && held.contains(mine) && !Modifier.isFinal(modifiers)
                    ? Match.LIVE
                    : match);
      }
    }
    if (!ClassFields.hasEquals(mine.getClass())) {
      if (held.contains(mine) && !ClassFields.hasEquals(theirs.getClass())) {
        spec.copies.returned(theirs);
      }
    } else if (both(lasting, caches) != Match.SAME && equalsSays(mine, theirs)) {
      return lasting == Match.SAME ? Match.SAME : Match.EQUALS;
    }
    // A transient field is a cache in some classes, and the contents in others.
    return both(lasting, caches == Match.SAME ? Match.SAME : Match.HIDDEN);
  }

  private boolean equalsSays(Object mine, Object theirs) {
    try {
      return mine.equals(spec.copies.of(theirs));
    } catch (RuntimeException cannotCopy) {
      return false;
    }
  }

  private static Match both(Match a, Match b) {
    return a == Match.SAME || b == Match.DIFFERENT ? b : a;
  }

  /**
   * Whether two classes are the cases of one result, such as Accepted and Refused, and not each
   * side's own way to say the same: their common parent is sealed, encloses them or defines equals.
   */
  private static boolean areVariants(Class<?> plain, Class<?> real) {
    List<String> parents = parentsOf(real).map(Class::getName).toList();
    return !plain.getName().equals(real.getName())
        && parentsOf(plain)
            .filter(parent -> !ClassFields.inJdk(parent) && parents.contains(parent.getName()))
            .anyMatch(
                parent ->
                    parent.isSealed()
                        || ClassFields.hasEquals(parent)
                        || Stream.of(plain, real)
                            .allMatch(each -> each.getName().startsWith(parent.getName() + "$")));
  }

  private static Stream<Class<?>> parentsOf(Class<?> type) {
    return Stream.concat(Stream.of(type.getInterfaces()), Stream.ofNullable(type.getSuperclass()));
  }

  /** The JDK's views and wrappers are nested classes, as are its collections that never change. */
  private static boolean isView(Object collection) {
    Class<?> type = collection.getClass();
    return ClassFields.inJdk(type)
        && type.getName().contains("$")
        && !isFixed(collection)
        && !type.getName().startsWith("java.util.Arrays$")
        && !(collection instanceof Map.Entry);
  }

  private static boolean isFixed(Object collection) {
    return DeepCopy.isUnmodifiable(collection.getClass());
  }

  @Override
  public int hashCode() {
    return 0;
  }

  @Override
  public String label() {
    return expected.label();
  }

  @Override
  public @Nullable Object referent() {
    return expected.object;
  }

  @Override
  public String toString() {
    return label();
  }
}
