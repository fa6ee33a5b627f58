package io.linwatch.internal.specs;

import io.linwatch.internal.history.Opaque;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * An argument for a plain class, with what it held as the call began. The method or its caller may
 * change it before the plain class runs.
 */
public final class CapturedArgument implements Opaque {
  private static final int MOST_OBJECTS = 256;

  final Object object;
  private final IdentityHashMap<Object, List<@Nullable Object>> contents = new IdentityHashMap<>();

  /** One whose contents are read when they are needed. */
  CapturedArgument(Object object) {
    this.object = object;
  }

  /** Values and lists of them as they are now, and anything else with its contents. */
  public static @Nullable Object of(@Nullable Object argument) {
    if (argument == null || ClassFields.isValue(argument)) {
      return argument;
    }
    CapturedArgument captured = new CapturedArgument(argument);
    Queue<Object> next = new ArrayDeque<>(List.of(argument));
    while (!next.isEmpty() && captured.contents.size() < MOST_OBJECTS) {
      Object each = next.remove();
      try {
        if (hasContents(each) && !captured.contents.containsKey(each)) {
          List<@Nullable Object> parts = captured.contentsOf(each);
          captured.contents.put(each, parts);
          parts.stream()
              .filter(part -> part != null && !isLeaf(each) && !ClassFields.isValue(part))
              .forEach(next::add);
        }
      } catch (RuntimeException | LinkageError unreadable) {
        // It fails again, with a message, if it has to be copied.
      }
    }
    List<@Nullable Object> items =
        argument.getClass() == ArrayList.class || DeepCopy.isUnmodifiable(argument.getClass())
            ? captured.contents.get(argument)
            : null;
    return argument instanceof List<?>
            && items != null
            && items.stream().allMatch(item -> item == null || ClassFields.isValue(item))
        ? items
        : captured;
  }

  private static boolean hasContents(Object object) {
    return isContainer(object)
        || isLeaf(object)
        || !(ClassFields.inJdk(object.getClass()) || object.getClass().isHidden());
  }

  static boolean isContainer(Object object) {
    return object instanceof Object[]
        || (ClassFields.inJdk(object.getClass())
            && (object instanceof Collection<?>
                || object instanceof Map<?, ?>
                || object instanceof Optional<?>
                || object instanceof AtomicReference<?>));
  }

  /** Whether it is one of the JDK's objects that can change and hold no other. */
  static boolean isLeaf(Object object) {
    Class<?> type = object.getClass();
    return (type.isArray() && type.getComponentType().isPrimitive())
        || (ClassFields.inJdk(type)
            && (object instanceof StringBuilder
                || object instanceof BitSet
                || Contents.isAtomicValue(object)));
  }

  /** The parts of the argument or of an object in it. A leaf's only part is a copy of it. */
  List<@Nullable Object> contentsOf(Object part) {
    List<@Nullable Object> then = contents.get(part);
    if (then != null) {
      return then;
    }
    return isLeaf(part)
        ? List.of(new DeepCopy(new IdentityHashMap<>()).of(part))
        : Contents.inOwnOrder(part);
  }

  @Override
  public String label() {
    return Snapshot.simpleName(object);
  }

  @Override
  public Object referent() {
    return object;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof CapturedArgument that && object == that.object;
  }

  @Override
  public int hashCode() {
    return System.identityHashCode(object);
  }

  @Override
  public String toString() {
    return label();
  }
}
