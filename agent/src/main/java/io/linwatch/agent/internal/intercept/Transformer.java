package io.linwatch.agent.internal.intercept;

import io.linwatch.agent.internal.discovery.Probe;
import io.linwatch.internal.record.CallStacks;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.instrument.ClassFileTransformer;
import java.security.ProtectionDomain;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.WeakHashMap;
import net.bytebuddy.jar.asm.ClassReader;
import net.bytebuddy.utility.OpenedClassReader;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sees every class as it loads, and has those that matter woven. Until a class is known to matter,
 * only names are compared: loading anything here could need the very class that is being loaded.
 */
final class Transformer implements ClassFileTransformer {
  private static final Logger LOG = LoggerFactory.getLogger(Transformer.class);
  private static final ClassLoader OWN = Transformer.class.getClassLoader();

  private final Rule[] rules;
  private final Weaver weaver;
  private final CallStacks stacks;
  private final boolean anyClassWide;

  /** Told when a class loads that may make loaded ones matter, or that holds a watched field. */
  private final Runnable rescan;

  // Replaced, never changed, so that they can be read without a lock.
  private volatile Set<String> watchedTypes = new HashSet<>();
  private volatile Set<String> withMethods = new HashSet<>();
  private volatile Set<String> withMutators = new HashSet<>();
  private volatile Map<String, Map<Integer, Integer>> withSites = new HashMap<>();

  private volatile Map<String, Probe> withProbes = new HashMap<>();

  /** Classes that get no advice and no probe for now, whatever was asked for. */
  private volatile Set<String> plain = new HashSet<>();

  /** How many classes have loaded. Races are harmless. */
  private int loads;

  /** What each class has been given, by loader. The boot loader's key is null. */
  private final Map<@Nullable ClassLoader, Map<String, Weaving>> woven = new WeakHashMap<>();

  /** Why classes could not be woven. It is guarded by {@link #woven}. */
  private final Map<@Nullable ClassLoader, Map<String, Failure>> failures = new WeakHashMap<>();

  private record Failure(Weaving wanted, String cause) {}

  Transformer(List<Rule> rules, Weaver weaver, CallStacks stacks, Runnable rescan) {
    this.rules = rules.toArray(new Rule[0]);
    this.weaver = weaver;
    this.stacks = stacks;
    this.rescan = rescan;
    anyClassWide =
        rules.stream().anyMatch(rule -> !rule.isField() && rule.isAwaited() && rule.isDirect());
  }

  /** Whether a loader is the agent's own, or the one that holds its copy of a user's spec. */
  static boolean isOwn(@Nullable ClassLoader loader) {
    return loader == OWN || (loader != null && loader.getClass().getClassLoader() == OWN);
  }

  /** Whether a class may be changed at all. The recorder itself runs on the ones that may not. */
  static boolean allowed(String name) {
    return !name.startsWith("java.lang.")
        && !name.startsWith("jdk.")
        && !name.startsWith("sun.")
        && !name.startsWith("java.util.concurrent.locks.LockSupport");
  }

  @Override
  public byte @Nullable [] transform(
      @Nullable ClassLoader loader,
      @Nullable String internalName,
      @Nullable Class<?> redefined,
      @Nullable ProtectionDomain domain,
      byte[] bytes) {
    if (internalName == null || isOwn(loader)) {
      return null;
    }
    String name = internalName.replace('/', '.');
    if (!allowed(name)) {
      return null;
    }
    if (redefined == null) {
      loads++;
      meet(name, loader, bytes);
    }
    Weaving weaving = wanted(name);
    if (weaving.isNothing()) {
      return null;
    }
    Object ticket = stacks.enterMonitor();
    try {
      byte[] result = weave(name, bytes, loader, weaving);
      synchronized (woven) {
        woven.computeIfAbsent(loader, unused -> new HashMap<>()).put(name, weaving);
      }
      return result;
    } catch (RuntimeException | Error e) {
      LOG.warn("Cannot instrument {}, so it is left as it was: {}", name, e.toString());
      failed(name, loader, e);
      // Objects may be recorded already, and must not lose the advice that they have.
      Weaving before = redefined == null ? Weaving.NOTHING : given(redefined);
      return before.isNothing() ? null : weave(name, bytes, loader, before);
    } finally {
      stacks.leaveMonitor(ticket);
    }
  }

  private byte @Nullable [] weave(
      String name, byte[] bytes, @Nullable ClassLoader loader, Weaving what) {
    return PrivilegedDispatcher.needed()
        ? PrivilegedDispatcher.privileged(() -> weaver.weave(name, bytes, loader, what))
        : weaver.weave(name, bytes, loader, what);
  }

  /** Loads all that is needed to skip a class, before the JVM first asks. */
  void warmUp() {
    try (InputStream in = Transformer.class.getResourceAsStream("Transformer.class")) {
      inherits(Objects.requireNonNull(in).readAllBytes());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    boolean unused = allowed("a") && wanted("a$b").isNothing();
  }

  /** Notes whether a new class is watched, by its name or by those of its direct supertypes. */
  private void meet(String name, @Nullable ClassLoader loader, byte[] bytes) {
    boolean exact = false;
    boolean watched = false;
    boolean named = false;
    for (Rule rule : rules) {
      if (rule.names(name)) {
        rule.watch.match();
        named |= rule.isDirect();
        watched |= !rule.isField() && rule.isDirect() && rule.isAwaited();
        exact |= !rule.isField() && !rule.isPattern();
      }
    }
    if (!watched && anyClassWide && loader != null) {
      watched = inherits(bytes);
    }
    if (watched) {
      List<String> one = new ArrayList<>();
      one.add(name);
      want(one, exact ? one : new ArrayList<>(), new ArrayList<>());
    }
    if (named || watched) {
      rescan.run();
    }
  }

  private boolean inherits(byte[] bytes) {
    try {
      ClassReader header = OpenedClassReader.of(bytes, true);
      boolean inherits = isWatchedType(header.getSuperName());
      for (String implemented : header.getInterfaces()) {
        inherits |= isWatchedType(implemented);
      }
      return inherits;
    } catch (RuntimeException malformed) {
      return false;
    }
  }

  private boolean isWatchedType(@Nullable String internalName) {
    if (internalName == null) {
      return false;
    }
    String name = internalName.replace('/', '.');
    for (Rule rule : rules) {
      if (!rule.isField() && rule.isDirect() && rule.isAwaited() && rule.names(name)) {
        return true;
      }
    }
    return watchedTypes.contains(name);
  }

  /** What a class should have now. */
  Weaving wanted(String name) {
    String owner = null;
    for (int end = name.lastIndexOf('$'); end > 0 && owner == null; ) {
      String outer = name.substring(0, end);
      owner = withMutators.contains(outer) ? outer : null;
      end = outer.lastIndexOf('$');
    }
    List<String> fields = new ArrayList<>(0);
    for (Rule rule : rules) {
      if (rule.isField()) {
        addFields(rule, name, fields);
      }
    }
    if (plain.contains(name)) {
      return new Weaving(false, false, null, fields, null);
    }
    return new Weaving(
        watchedTypes.contains(name),
        withMethods.contains(name),
        owner,
        fields,
        withSites.get(name),
        withProbes.get(name));
  }

  /** A field is looked for in its own class, and in the others of the same source file. */
  private static void addFields(Rule rule, String name, List<String> fields) {
    String suffix = "#" + rule.written.field();
    for (int end = name.length(); end > 0; end = name.lastIndexOf('$', end - 1)) {
      String candidate = name.substring(0, end);
      if (rule.names(candidate)) {
        fields.add(candidate + suffix);
      }
    }
    String holder = rule.written.className();
    int nested = holder.indexOf('$');
    if (nested > 0 && fields.isEmpty() && name.startsWith(holder.substring(0, nested))) {
      fields.add(holder + suffix);
    }
  }

  /** Asks for more weaving, of classes that load or are retransformed from now on. */
  synchronized void want(
      Collection<String> announcing, Collection<String> intercepted, Collection<String> owners) {
    watchedTypes = plus(watchedTypes, announcing);
    withMethods = plus(withMethods, intercepted);
    withMutators = plus(withMutators, owners);
  }

  /** Asks for hooks at the sites of a class whose code is replayed. */
  synchronized void wantSites(String name, Map<Integer, Integer> sites) {
    Map<Integer, Integer> merged = new HashMap<>(withSites.getOrDefault(name, Map.of()));
    sites.forEach((id, flags) -> merged.merge(id, flags, (a, b) -> a | b));
    Map<String, Map<Integer, Integer>> all = new HashMap<>(withSites);
    all.put(name, merged);
    withSites = all;
  }

  synchronized void wantProbe(String name, Probe probe) {
    Map<String, Probe> all = new HashMap<>(withProbes);
    all.put(name, probe);
    withProbes = all;
  }

  synchronized void keepPlain(Set<String> names) {
    plain = new HashSet<>(names);
  }

  /** Lets classes have what was asked for again. */
  synchronized void unplain(Collection<String> names) {
    Set<String> rest = new HashSet<>(plain);
    rest.removeAll(names);
    plain = rest;
  }

  int loads() {
    return loads;
  }

  private static Set<String> plus(Set<String> old, Collection<String> more) {
    if (old.containsAll(more)) {
      return old;
    }
    Set<String> all = new HashSet<>(old);
    all.addAll(more);
    return all;
  }

  /** What a loaded class has now. */
  Weaving given(Class<?> type) {
    synchronized (woven) {
      return woven
          .getOrDefault(type.getClassLoader(), Map.of())
          .getOrDefault(type.getName(), Weaving.NOTHING);
    }
  }

  boolean upToDate(Class<?> type) {
    return isOwn(type.getClassLoader())
        || !allowed(type.getName())
        || given(type).sameAs(wanted(type.getName()));
  }

  /** Forgets that a class was woven, since the JVM refused the result. */
  void refused(Class<?> type, Throwable cause) {
    synchronized (woven) {
      woven.getOrDefault(type.getClassLoader(), new HashMap<>()).remove(type.getName());
    }
    failed(type.getName(), type.getClassLoader(), cause);
  }

  private void failed(String name, @Nullable ClassLoader loader, Throwable cause) {
    synchronized (woven) {
      failures
          .computeIfAbsent(loader, unused -> new HashMap<>())
          .put(name, new Failure(wanted(name), cause.toString()));
    }
  }

  /** Whether retransforming a class would give it something. */
  boolean isStale(Class<?> type) {
    if (upToDate(type)) {
      return false;
    }
    Failure failure = failureOf(type);
    return failure == null || !failure.wanted.sameAs(wanted(type.getName()));
  }

  /** Says why a class is not {@link #upToDate} after a retransformation. */
  String failure(Class<?> type) {
    Failure failure = failureOf(type);
    return type.getName()
        + " could not be instrumented"
        + (failure == null ? "" : ": " + failure.cause);
  }

  private @Nullable Failure failureOf(Class<?> type) {
    synchronized (woven) {
      return failures.getOrDefault(type.getClassLoader(), Map.of()).get(type.getName());
    }
  }
}
