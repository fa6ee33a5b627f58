package io.linwatch.agent.internal.discovery;

import io.linwatch.internal.mapping.KnownClasses;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.Predicate;

/**
 * Chooses, from their bytecode, the classes whose objects may be meant to be shared: those with
 * mutable state and some guard, and those with mutable state of which the application makes one.
 */
public final class Chooser {
  /**
   * A class that is chosen.
   *
   * @param exposed whether it has no guard, or changes its state in steps that others may come
   *     between
   * @param bytes the size of its class file and those of its superclasses
   * @param entries for it and each superclass with state, what {@link ClassFacts#entries} gives
   */
  public record Choice(
      Class<?> type, boolean exposed, int bytes, Map<Class<?>, Map<String, Boolean>> entries) {}

  private record Kept(
      boolean mutable,
      boolean guarded,
      boolean singleton,
      boolean compound,
      int bytes,
      Map<String, Boolean> entries) {
    static final Kept NOTHING = new Kept(false, false, false, false, 0, Map.of());
  }

  private final Map<Class<?>, Kept> read = new WeakHashMap<>();
  private final Set<String> madeOnce = new HashSet<>();

  /**
   * Those with mutable state and no guard, which a class that is read later may turn out to make
   * once.
   */
  private final Set<Class<?>> unguarded = Collections.newSetFromMap(new WeakHashMap<>());

  /**
   * Those of some new classes that are chosen, and those of the earlier ones that now are.
   *
   * @param singledOut whether the user's pattern is so narrow that a class needs only mutable state
   */
  public List<Choice> choose(Collection<Class<?>> types, Predicate<Class<?>> singledOut) {
    List<Choice> chosen = new ArrayList<>();
    for (Class<?> type : types) {
      List<Kept> all = lineage(type).stream().map(this::facts).toList();
      if (!canBeWatched(type) || all.stream().noneMatch(Kept::mutable)) {
        continue;
      }
      if (all.stream().anyMatch(facts -> facts.guarded || facts.singleton)
          || singledOut.test(type)) {
        chosen.add(choice(type));
      } else {
        unguarded.add(type);
      }
    }
    unguarded.removeIf(type -> madeOnce.contains(type.getName()) && chosen.add(choice(type)));
    return chosen;
  }

  private Choice choice(Class<?> type) {
    Map<Class<?>, Map<String, Boolean>> entries = new LinkedHashMap<>();
    for (Class<?> each : lineage(type)) {
      if (!facts(each).entries.isEmpty()) {
        entries.put(each, facts(each).entries);
      }
    }
    return new Choice(
        type,
        lineage(type).stream().noneMatch(each -> facts(each).guarded)
            || lineage(type).stream().anyMatch(each -> facts(each).compound),
        lineage(type).stream().mapToInt(each -> facts(each).bytes).sum(),
        entries);
  }

  /** To watch a subclass of {@code AtomicInteger}, say, would slow down every other in the JVM. */
  private static boolean canBeWatched(Class<?> type) {
    Class<?> base = type;
    while (base != null && !isJdk(base)) {
      base = base.getSuperclass();
    }
    return !Modifier.isAbstract(type.getModifiers())
        && (base == Object.class
            || base == Record.class
            || base == Enum.class
            || base == Number.class
            || (base != null && base.getName().startsWith("java.util.Abstract"))
            || KnownClasses.NAMES.contains(type.getName()));
  }

  /** A class and its superclasses, up to the first of the JDK's. */
  private static List<Class<?>> lineage(Class<?> type) {
    List<Class<?>> lineage = new ArrayList<>(List.of(type));
    for (Class<?> each = type.getSuperclass();
        each != null && !isJdk(each);
        each = each.getSuperclass()) {
      lineage.add(each);
    }
    return lineage;
  }

  private static boolean isJdk(Class<?> type) {
    return type.getName().startsWith("java.");
  }

  private Kept facts(Class<?> type) {
    return read.computeIfAbsent(type, this::read);
  }

  private Kept read(Class<?> type) {
    try (InputStream in =
        type.getResourceAsStream("/" + type.getName().replace('.', '/') + ".class")) {
      if (in == null) {
        return Kept.NOTHING;
      }
      byte[] file = in.readAllBytes();
      ClassFacts facts = new ClassFacts(file);
      madeOnce.addAll(facts.makesOnce);
      return facts.mutable() || facts.guarded || facts.singleton
          ? new Kept(
              facts.mutable(),
              facts.guarded,
              facts.singleton,
              facts.compound(),
              file.length,
              facts.entries())
          : Kept.NOTHING;
    } catch (IOException | RuntimeException | LinkageError unreadable) {
      // Its code could not be replayed either.
      return Kept.NOTHING;
    }
  }
}
