package io.linwatch.agent.internal.intercept;

import io.linwatch.agent.internal.bytecode.Getters;
import io.linwatch.internal.mapping.ClassDescription;
import io.linwatch.internal.mapping.Libraries;
import io.linwatch.internal.mapping.Signature;
import io.linwatch.internal.values.Fields;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import net.bytebuddy.description.method.MethodDescription;
import net.bytebuddy.description.type.TypeDescription;
import net.bytebuddy.dynamic.ClassFileLocator;
import org.jspecify.annotations.Nullable;

/** The code through which the objects of one class can be changed. */
final class ClassStructure {
  private static final List<String> NETWORK =
      List.of(
          "java.net.Socket",
          "java.net.URL",
          "java.net.http.HttpClient",
          "java.nio.channels.SocketChannel",
          "java.sql.Connection",
          "javax.sql.DataSource");

  final Class<?> type;

  /** The class and the supertypes whose methods must be intercepted. */
  final List<Class<?>> hierarchy;

  final ClassDescription subject;

  ClassStructure(Class<?> type, Methods methods) {
    this.type = type;
    hierarchy =
        ClassDescription.hierarchy(type).stream().filter(ClassStructure::holdsState).toList();
    Set<Signature> signatures = new LinkedHashSet<>();
    Getters code = new Getters(type);
    Map<Signature, Boolean> getters = new HashMap<>();
    for (Class<?> declaring : hierarchy) {
      for (Method method : declaring.getDeclaredMethods()) {
        MethodDescription description = new MethodDescription.ForLoadedMethod(method);
        if (methods.intercepted(description)) {
          Signature signature = Methods.signature(description);
          signatures.add(signature);
          if (!Libraries.known(declaring.getName()) && code.changesNothing(method)) {
            getters.put(signature, isContainer(method.getReturnType()));
          }
        }
      }
    }
    subject = ClassDescription.of(type, List.copyOf(signatures), false).withGetters(getters);
  }

  /** Whether a caller who is given one of these could change the contents through it. */
  private static boolean isContainer(Class<?> type) {
    return type.isArray()
        || type.getName().startsWith("java.util.concurrent.atomic.")
        || Stream.of(Iterable.class, Iterator.class, Map.class, Map.Entry.class)
            .anyMatch(container -> container.isAssignableFrom(type));
  }

  /**
   * The JDK's interfaces and abstract collections act only through other methods, so they are left
   * alone.
   */
  private static boolean holdsState(Class<?> type) {
    String name = type.getName();
    return Transformer.allowed(name)
        && !name.startsWith("java.util.Abstract")
        && !(type.isInterface() && name.startsWith("java."));
  }

  /**
   * The classes whose methods get advice. A set, or a map's view, may inherit its {@code removeIf}.
   */
  List<Class<?>> advised() {
    boolean inherits =
        subject.is("java.util.Set")
            || (subject.is("java.util.Map") && !Libraries.changesKeyByKey(subject));
    return inherits
        ? Stream.concat(hierarchy.stream(), Stream.<Class<?>>of(Collection.class)).toList()
        : hierarchy;
  }

  /** The classes whose nested classes may change the contents, as views and iterators do. */
  List<String> owners(boolean shaking) {
    boolean keyByKey = Libraries.changesKeyByKey(subject) && !shaking;
    return hierarchy.stream()
        .map(Class::getName)
        .filter(name -> !(keyByKey && name.startsWith("java.")))
        .toList();
  }

  /** Loads the JDK's nested classes now: one that first loads inside a transformer is missed. */
  void loadNested(List<String> owners) {
    for (Class<?> owner : hierarchy) {
      if (owner.getClassLoader() == null && owners.contains(owner.getName())) {
        Class<?>[] unused = owner.getNestMembers();
      }
    }
  }

  /**
   * Its tasks that use its fields. One may run from before the object is watched, and for ever, so
   * it cannot be intercepted as a call.
   */
  List<String> tasks() {
    List<String> tasks = new ArrayList<>();
    for (Class<?> owner : hierarchy) {
      if (!Libraries.known(owner.getName())) {
        ClassFileLocator files = ClassFileLocator.ForClassLoader.of(owner.getClassLoader());
        for (Class<?> member : owner.getNestMembers()) {
          if (member == owner || member.getName().startsWith(owner.getName() + "$")) {
            try {
              ClassFileLocator.Resolution file = files.locate(member.getName());
              if (file.isResolved()) {
                tasks.addAll(
                    new FieldUses(file.resolve(), TypeDescription.ForLoadedType.of(owner)).tasks());
              }
            } catch (IOException e) {
              throw new UncheckedIOException(e);
            }
          }
        }
      }
    }
    return tasks;
  }

  /** Whether it has a connection among its fields, and so may not hold its contents itself. */
  boolean networked() {
    return Fields.ofInstances(type).stream()
        .anyMatch(field -> NETWORK.contains(field.getType().getName()));
  }

  /** The class of the map that one of the JDK's sets keeps its elements in, if it is such a set. */
  @Nullable Backing backing() {
    if (subject.is("java.util.concurrent.ConcurrentSkipListSet")) {
      return new Backing("m", java.util.concurrent.ConcurrentSkipListMap.class);
    }
    return subject.is("java.util.concurrent.ConcurrentHashMap$KeySetView")
        ? new Backing("map", java.util.concurrent.ConcurrentHashMap.class)
        : null;
  }

  record Backing(String field, Class<?> type) {}

  /** Tells whether every change through a view of a given class is intercepted. */
  Predicate<Class<?>> seesThrough() {
    List<String> owners = new ArrayList<>(hierarchy.stream().map(Class::getName).toList());
    Backing backing = backing();
    if (backing != null) {
      owners.add(backing.type().getName());
      owners.add(ConcurrentHashMap.class.getName());
    }
    boolean entriesSeen = hierarchy.stream().allMatch(ClassStructure::entriesAreSeen);
    return new Views(owners, entriesSeen);
  }

  /**
   * An entry that can be set, and does not know its map, changes it without any intercepted call.
   */
  private static boolean entriesAreSeen(Class<?> owner) {
    return Libraries.viewsAreSeen(owner.getName())
        || Stream.of(owner.getDeclaredClasses())
            .filter(
                nested ->
                    Arrays.stream(nested.getDeclaredMethods())
                        .anyMatch(method -> method.getName().equals("setValue")))
            .allMatch(nested -> knowsOwner(nested, owner.getName()) || cannotBeSet(nested));
  }

  /**
   * Whether an entry's fields are all final, and lead only to keys, values and other such entries.
   */
  private static boolean cannotBeSet(Class<?> entry) {
    return Fields.ofInstances(entry).stream()
        .allMatch(
            field ->
                Modifier.isFinal(field.getModifiers())
                    && (field.getType().isPrimitive()
                        || field.getType() == Object.class
                        || field.getType() == entry));
  }

  static boolean knowsOwner(Class<?> nested, String owner) {
    return IndirectMutators.ownerField(TypeDescription.ForLoadedType.of(nested), owner) != null;
  }
}
