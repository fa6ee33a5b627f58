package io.linwatch.internal.specs;

import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.WeakHashMap;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Gives a plain class its own copies of the application's arguments, so that it changes none.
 *
 * <p>The agent also loads a second copy of a plain class, and of each class that it uses. An {@code
 * Order} of the application is then no {@code Order} to it, and is copied field by field. An object
 * with no {@code equals} always has the same copy, and a constant is that loader's constant.
 */
final class ArgumentCopies {
  private static final int DEEPEST = 64;

  private final @Nullable ClassLoader loader;
  private final Map<Object, Object> byIdentity = Collections.synchronizedMap(new WeakHashMap<>());

  /** Objects with no {@code equals} that the real object made, where the plain one has its own. */
  private final Set<Object> handles =
      Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

  ArgumentCopies(@Nullable ClassLoader loader) {
    this.loader = loader;
  }

  /** Notes an object that a copy could not stand for, if it were passed back. */
  void returned(Object handle) {
    handles.add(handle);
  }

  /** A copy of an object as it is now, or the object itself if it needs none. */
  Object of(Object original) {
    return of(new CapturedArgument(original), Object.class, new IdentityHashMap<>());
  }

  /**
   * A copy for a parameter of the given type.
   *
   * @param originals is given each copy that has an identity, with the object that it stands for
   * @throws IllegalArgumentException if it cannot be copied
   */
  Object of(CapturedArgument argument, Class<?> wanted, IdentityHashMap<Object, Object> originals) {
    try {
      return new Copying(argument, originals).copy(argument.object, wanted, 0);
    } catch (ReflectiveOperationException | LinkageError e) {
      throw new IllegalArgumentException(
          "cannot copy a %s for the plain class: %s"
              .formatted(argument.object.getClass().getName(), e.getClass().getName()),
          e);
    }
  }

  private Class<?> ownClass(Class<?> type) {
    try {
      return loader == null || type.getClassLoader() == loader || ClassFields.inJdk(type)
          ? type
          : Class.forName(type.getName(), false, loader);
    } catch (ClassNotFoundException unknownToThePlainClass) {
      return type;
    }
  }

  /** The copying of one argument. */
  private final class Copying {
    private final CapturedArgument argument;
    private final IdentityHashMap<Object, Object> originals;
    private final IdentityHashMap<Object, Object> done = new IdentityHashMap<>();

    Copying(CapturedArgument argument, IdentityHashMap<Object, Object> originals) {
      this.argument = argument;
      this.originals = originals;
    }

    Object copy(Object original, Class<?> wanted, int depth) throws ReflectiveOperationException {
      Class<?> type =
          original instanceof Enum<?> constant ? constant.getDeclaringClass() : original.getClass();
      Class<?> own = ownClass(type);
      Object known =
          done.containsKey(original) ? done.get(original) : own == type ? null : constant(original);
      if (known != null) {
        return known;
      } else if (CapturedArgument.isLeaf(original)) {
        return new DeepCopy(new IdentityHashMap<>())
            .of(Objects.requireNonNull(argument.contentsOf(original).get(0)));
      } else if ((wanted.isInterface() || type.isHidden())
          && !(original instanceof Comparator<?>)
          && Callbacks.is(original)) {
        return remember(
            original,
            byIdentity.computeIfAbsent(
                original, each -> Callbacks.standIn(each, loader, ArgumentCopies.this::ownClass)));
      } else if (depth > DEEPEST) {
        throw new IllegalArgumentException("an argument is nested too deeply to copy");
      } else if (CapturedArgument.isContainer(original)) {
        return container(original, own, parts(original, List.of(), depth));
      } else if (!ClassFields.hasEquals(type) && handles.contains(original)) {
        throw new IllegalArgumentException(
            "it was passed a %s that the object had returned, and cannot tell which of its own that is; give that class an equals"
                .formatted(type.getName()));
      } else if (own == type) {
        return ClassFields.isValue(original) ? original : remember(original, original);
      } else if (type.isRecord()) {
        return DeepCopy.newRecord(own, parts(original, ClassFields.of(own), depth));
      }
      Object bare = DeepCopy.newBare(own);
      Object copy =
          ClassFields.hasEquals(type)
              ? bare
              : remember(original, byIdentity.computeIfAbsent(original, each -> bare));
      done.put(original, copy);
      List<Field> fields = ClassFields.of(own);
      List<@Nullable Object> parts = parts(original, fields, depth);
      for (int i = 0; i < parts.size(); i++) {
        fields.get(i).set(copy, parts.get(i));
      }
      return copy;
    }

    private Object remember(Object original, Object copy) {
      originals.put(copy, original);
      return copy;
    }

    private List<@Nullable Object> parts(Object original, List<Field> fields, int depth)
        throws ReflectiveOperationException {
      List<@Nullable Object> parts = new ArrayList<>();
      for (Object part : argument.contentsOf(original)) {
        Class<?> wanted = fields.isEmpty() ? Object.class : fields.get(parts.size()).getType();
        parts.add(part == null ? null : copy(part, wanted, depth + 1));
      }
      return parts;
    }
  }

  /**
   * The loader's own value of the static final field that holds an object, if its class has one.
   */
  private @Nullable Object constant(Object original) throws ReflectiveOperationException {
    Field field = ClassFields.asConstant(original);
    if (field == null) {
      return null;
    }
    Field own = ownClass(field.getDeclaringClass()).getDeclaredField(field.getName());
    own.setAccessible(true);
    return own.get(null);
  }

  @SuppressWarnings("unchecked") // Each copy gets copies of what its original holds.
  private Object container(Object original, Class<?> own, List<@Nullable Object> parts)
      throws ReflectiveOperationException {
    if (own.isArray()) {
      return parts.toArray((Object[]) Array.newInstance(own.getComponentType(), 0));
    } else if (original instanceof Optional<?>) {
      return Optional.ofNullable(parts.get(0));
    } else if (original instanceof AtomicReference<?>) {
      return new AtomicReference<>(parts.get(0));
    }
    Object copy = empty(original, parts);
    if (copy instanceof Map<?, ?> map) {
      for (int i = 0; i < parts.size(); i += 2) {
        ((Map<@Nullable Object, @Nullable Object>) map).put(parts.get(i), parts.get(i + 1));
      }
    } else {
      ((Collection<@Nullable Object>) copy).addAll(parts);
    }
    return copy;
  }

  /** An empty one of the same class, or else of the same kind and in the same order. */
  @SuppressWarnings({"unchecked", "rawtypes"}) // The enum's class is known only now.
  private Object empty(Object original, List<@Nullable Object> parts)
      throws ReflectiveOperationException {
    if (original instanceof SortedMap<?, ?> map) {
      return new TreeMap<>(order(map.comparator()));
    } else if (original instanceof SortedSet<?> set) {
      return new TreeSet<>(order(set.comparator()));
    } else if (original instanceof EnumSet<?> || original instanceof EnumMap<?, ?>) {
      Object first = parts.isEmpty() ? null : parts.get(0);
      if (first instanceof Enum<?> constant) {
        Class type = constant.getDeclaringClass();
        return original instanceof Map<?, ?> ? new EnumMap<>(type) : EnumSet.noneOf(type);
      }
      return original instanceof EnumSet<?> set ? set.clone() : ((EnumMap<?, ?>) original).clone();
    } else if (original
        .getClass()
        .getName()
        .matches(
            "java\\.util\\.(LinkedList|Vector|Stack|concurrent\\.(Concurrent|CopyOn|Linked)\\w+)")) {
      return original.getClass().getConstructor().newInstance();
    } else if (original instanceof Map<?, ?>) {
      return new LinkedHashMap<>();
    }
    return original instanceof Set<?>
        ? new LinkedHashSet<>()
        : original instanceof Queue<?> ? new ArrayDeque<>() : new ArrayList<>();
  }

  @SuppressWarnings("unchecked") // It gets copies of what it compared.
  private @Nullable Comparator<Object> order(@Nullable Comparator<?> comparator) {
    return comparator == null ? null : (Comparator<Object>) of(comparator);
  }
}
