package io.linwatch.agent.internal.intercept;

import static java.util.stream.Collectors.joining;

import io.linwatch.agent.internal.bytecode.HiddenInputs;
import io.linwatch.agent.internal.ceiling.Gates;
import io.linwatch.internal.mapping.Declined;
import io.linwatch.internal.mapping.Libraries;
import io.linwatch.internal.mapping.Mapping;
import io.linwatch.internal.mapping.MethodRule;
import io.linwatch.internal.mapping.Plan;
import io.linwatch.internal.mapping.Planner;
import io.linwatch.internal.mapping.WatchOptions;
import io.linwatch.internal.record.Binding;
import io.linwatch.internal.record.MappedMethod;
import io.linwatch.internal.record.Target;
import io.linwatch.internal.record.Targets;
import io.linwatch.internal.record.Watch;
import io.linwatch.internal.specs.Family;
import io.linwatch.internal.specs.SelfSpec;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedSet;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/** Makes a class ready to be watched: maps it, and instruments all the code that can change it. */
final class Installer {
  private static final Logger LOG = LoggerFactory.getLogger(Installer.class);

  /** The JVM stands still while it changes classes, so it is given only so many at a time. */
  private static final int AT_ONCE = 32;

  private static final long REST = 100_000_000;

  private static final ClassValue<Boolean> STEADY =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          return HiddenInputs.noneInComparisons(type);
        }
      };

  private final Instrumentation instrumentation;
  private final Transformer transformer;
  private final Methods methods;
  private final Targets targets;
  private final JdkInternals internals;
  private final boolean shake;
  private final Replicas replicas;

  /** The classes whose advice each watch needs, and those that released watches needed. */
  private final Map<Watch, Set<String>> inUse = new HashMap<>();

  private final Set<String> released = new HashSet<>();

  /** Null if nothing is ever paused. */
  private final @Nullable Gates gates;

  /**
   * A class that a pattern found, whose advice has been asked for. It can be bound after a refresh.
   */
  interface Draft {
    Binding bind(Watch watch) throws Declined;
  }

  Installer(
      Instrumentation instrumentation,
      Transformer transformer,
      Methods methods,
      Targets targets,
      JdkInternals internals,
      boolean shake,
      @Nullable Gates gates) {
    this.gates = gates;
    this.instrumentation = instrumentation;
    this.transformer = transformer;
    this.methods = methods;
    this.targets = targets;
    this.internals = internals;
    this.shake = shake;
    replicas = new Replicas(instrumentation, methods);
  }

  /** Instruments a class for a rule, and says in the log how it was mapped. */
  Binding bind(Class<?> type, Rule rule) throws Declined {
    ClassStructure structure = new ClassStructure(type, methods);
    WatchOptions options = rule.written.options();
    if (type.isHidden() || !Transformer.allowed(type.getName())) {
      throw new Declined("the JVM does not let its code be changed");
    }
    if (SelfSpec.NAME.equals(options.specName())) {
      return bindToItself(structure, rule, false);
    }
    boolean mayServe = Replicas.mayServe(structure, rule);
    Plan plan;
    try {
      plan = plan(structure, options);
    } catch (Declined noSpec) {
      if (!mayServe) {
        throw noSpec;
      }
      try {
        return bindToItself(structure, rule, false);
      } catch (Declined notItself) {
        throw new Declined(
            noSpec.getMessage() + ". Nor can it serve as its own spec: " + notItself.getMessage());
      }
    }
    if (mayServe && Replicas.beats(plan, type)) {
      try {
        Replicas.Prepared prepared = replicas.prepare(structure, rule, () -> true);
        // A handle that gives back a permit changes the very field that matters.
        if (plan.family() != Family.CLAIMS || !prepared.changedFromOutside()) {
          want(structure, rule, prepared);
          return bindToItself(structure, rule, rule.watch, prepared);
        }
      } catch (Declined notItself) {
        LOG.info("{} cannot serve as its own spec: {}", type.getName(), notItself.getMessage());
      }
    }
    return bind(structure, rule, rule.watchFor(type), plan);
  }

  /**
   * Maps a class that a pattern found. The names of its methods are no ground for a spec, since
   * nobody has looked at it: it needs a known class or a collection's interface, or else serves as
   * its own.
   */
  Draft draft(Class<?> type, Rule rule, boolean mayGuess, BooleanSupplier inTime) throws Declined {
    ClassStructure structure = new ClassStructure(type, methods);
    Plan plan =
        mayGuess && rule.written.options().specName() == null ? planIfAny(structure, rule) : null;
    if (plan != null && (!plan.guessed() || (Replicas.isCollection(type) && canBeFilled(plan)))) {
      want(structure, true, structure.owners(shake));
      return watch -> bind(structure, rule, watch, plan);
    }
    if (Libraries.known(type.getName())) {
      throw new Declined("no built-in spec describes it");
    }
    Replicas.Prepared prepared = replicas.prepare(structure, rule, inTime);
    want(structure, rule, prepared);
    return watch -> bindToItself(structure, rule, watch, prepared);
  }

  /**
   * Some classes implement {@code Queue} only to be polled, and refuse the rest in default methods.
   */
  private static boolean canBeFilled(Plan plan) {
    return plan.mappings().entrySet().stream()
        .anyMatch(
            each ->
                !each.getKey().inInterface()
                    && each.getValue().role() == Mapping.Role.OPERATION
                    && !each.getValue().reads()
                    && !each.getKey().parameters().isEmpty()
                    && !each.getValue().takes());
  }

  private static @Nullable Plan planIfAny(ClassStructure structure, Rule rule) {
    try {
      return plan(structure, rule.written.options());
    } catch (Declined noSpec) {
      return null;
    }
  }

  private static Plan plan(ClassStructure structure, WatchOptions options) throws Declined {
    if (options.specName() == null && options.userSpec() == null && structure.networked()) {
      throw new Declined(
          "it holds a connection, so others may change its contents unseen; if this JVM is the"
              + " only writer, name its spec");
    }
    return Planner.plan(structure.subject, options);
  }

  /** Makes a class its own spec, now that the spec that was guessed for it has been dropped. */
  Binding replaceGuess(Class<?> type, Rule rule) throws Declined {
    ClassStructure structure = new ClassStructure(type, methods);
    if (!Replicas.mayServe(structure, rule)) {
      throw new Declined("only a class that a watch names does so unasked");
    }
    return bindToItself(structure, rule, true);
  }

  /** Instruments a class that has no spec, so that its exceptions are judged. */
  Binding bindToExceptions(Class<?> type, Rule rule) throws Declined {
    WatchOptions options = rule.written.options();
    boolean mistaken =
        (options.specName() != null && !options.specName().equals(SelfSpec.NAME))
            || options.userSpec() != null
            || !options.methods().isEmpty();
    if (mistaken || rule.isPattern() || type.isHidden() || type.getClassLoader() == null) {
      throw new Declined("its exceptions are not judged");
    }
    ClassStructure structure = new ClassStructure(type, methods);
    List<String> owners = shake ? structure.owners(true) : List.of();
    want(structure, !rule.isField(), owners);
    weave(rule.watch, structure, owners, Set.of());
    return new Binding(
        rule.watch,
        Plan.ofExceptions(structure.subject, options),
        methods::number,
        view -> true,
        (target, object) -> {});
  }

  private Binding bindToItself(ClassStructure structure, Rule rule, boolean afterGuess)
      throws Declined {
    Replicas.Prepared prepared = replicas.prepare(structure, rule, () -> true);
    want(structure, rule, prepared);
    Binding binding = bindToItself(structure, rule, rule.watch, prepared);
    if (afterGuess) {
      rule.watch.replaceGuess(structure.type.getName(), SelfSpec.NAME);
      rule.watch.map(SelfSpec.NAME, prepared.plan().describe());
    }
    return binding;
  }

  private void want(ClassStructure structure, Rule rule, Replicas.Prepared prepared) {
    prepared.sites().forEach((type, sites) -> transformer.wantSites(type.getName(), sites));
    want(structure, !rule.isField(), shake ? structure.owners(true) : List.of());
  }

  private Binding bindToItself(
      ClassStructure structure, Rule rule, Watch watch, Replicas.Prepared prepared)
      throws Declined {
    weave(watch, structure, shake ? structure.owners(true) : List.of(), prepared.sites().keySet());

    Binding binding =
        new Binding(watch, prepared.plan(), methods::number, view -> true, (target, object) -> {});
    binding.replicas = prepared.replicas();
    Map<String, String> mapped = prepared.plan().describe();
    watch.map(SelfSpec.NAME, mapped);
    LOG.atLevel(watch == rule.watch ? Level.INFO : Level.DEBUG)
        .log(
            "Watching {} as its own spec: {}{}",
            title(structure.type, rule),
            String.join(", ", mapped.keySet()),
            prepared.notes().isEmpty()
                ? ""
                : ". Not checked: " + String.join("; ", prepared.notes()));
    return binding;
  }

  private Binding bind(ClassStructure structure, Rule rule, Watch watch, Plan plan)
      throws Declined {
    Class<?> type = structure.type;
    want(structure, !rule.isField(), structure.owners(shake));
    weave(watch, structure, structure.owners(shake), Set.of());
    Binding binding =
        new Binding(
            watch,
            plan,
            methods::number,
            structure.seesThrough(),
            backing(watch, structure).andThen(tasks(watch, structure, plan)));
    binding.code = STEADY::get;
    plan.mistakes().forEach(rule.watch::mistake);
    Map<String, String> mapped = plan.describe();
    watch.map(plan.spec().name(), mapped);
    Level detail = watch == rule.watch ? Level.INFO : Level.DEBUG;
    if (watch != rule.watch && !watch.discovered()) {
      LOG.info("Watching {} as {}", title(type, rule), plan.spec().name());
    }
    LOG.atLevel(detail)
        .log(
            "Watching {} as {}: {}{}",
            title(type, rule),
            plan.spec().name(),
            describe(mapped),
            plan.guessed()
                ? ". The spec is a guess; name it to have every conflict counted as a violation"
                : "");
    Set<String> mutators = mutators(plan);
    if (!mutators.isEmpty()
        && binding.site(Binding.INDIRECT) == MappedMethod.FORGET
        && plan.asynchronous().isEmpty()) {
      LOG.atLevel(detail)
          .log(
              "The state of {} is also unknown after these, if they run outside its calls: {}{}",
              type.getName(),
              String.join(", ", mutators),
              methods.mutators.anyLambda(plan)
                  ? ". If the lambdas and static methods among them then change no contents, set read-only-views: true"
                  : "");
    }
    return binding;
  }

  /** The methods, other than its own, that change the objects of a class that is bound. */
  Set<String> mutators(Plan plan) {
    return methods.mutators.of(plan);
  }

  static String title(Class<?> type, Rule rule) {
    return rule.name.equals(type.getName()) ? rule.name : type.getName() + " (" + rule.name + ")";
  }

  private static String describe(Map<String, String> mapped) {
    String operations =
        mapped.entrySet().stream()
            .filter(method -> !method.getValue().equals(MethodRule.FORGET))
            .map(method -> method.getKey() + " -> " + method.getValue())
            .collect(joining(", "));
    String others =
        mapped.entrySet().stream()
            .filter(method -> method.getValue().equals(MethodRule.FORGET))
            .map(Map.Entry::getKey)
            .collect(joining(", "));
    return others.isEmpty() ? operations : operations + ". The state is unknown after " + others;
  }

  private void want(ClassStructure structure, boolean everyInstance, List<String> owners) {
    structure.loadNested(owners);
    transformer.want(
        everyInstance ? List.of(structure.type.getName()) : List.of(),
        structure.advised().stream().map(Class::getName).toList(),
        owners);
  }

  /**
   * Sees to it that all the code of a class has the advice that was asked for, behind the watch's
   * gates.
   */
  private void weave(
      Watch watch, ClassStructure structure, List<String> owners, Set<Class<?>> replayed)
      throws Declined {
    Set<Class<?>> needed = new LinkedHashSet<>(structure.advised());
    needed.addAll(replayed);
    for (Class<?> loaded :
        owners.isEmpty() ? new Class<?>[0] : instrumentation.getAllLoadedClasses()) {
      if (loaded.getClassLoader() == structure.type.getClassLoader()
          && owners.stream().anyMatch(owner -> loaded.getName().startsWith(owner + "$"))
          && instrumentation.isModifiableClass(loaded)) {
        needed.add(loaded);
      }
    }
    if (gates != null) {
      List<String> names = needed.stream().map(Class::getName).toList();
      gates.use(watch, names);
      inUse.computeIfAbsent(watch, unused -> new HashSet<>()).addAll(names);
      transformer.unplain(names);
    }
    if (!watch.discovered() || needed.stream().anyMatch(transformer::isStale)) {
      refresh();
    }
    for (Class<?> type : needed) {
      if (!transformer.upToDate(type)) {
        throw new Declined(transformer.failure(type));
      }
    }
  }

  /** Retransforms each loaded class that lacks something that it should now have. */
  void refresh() {
    retransform(stale(), 0);
  }

  /**
   * The same with a rest after each batch, so that no request waits for two of the JVM's pauses.
   */
  void refreshGently() {
    retransform(stale(), REST);
  }

  /** Notes that a watch is paused until it is bound again, and so needs no advice. */
  void release(Watch watch) {
    released.addAll(Objects.requireNonNullElse(inUse.remove(watch), Set.of()));
  }

  /**
   * Gives these classes their own code, and those of released watches too, unless a watch needs
   * them.
   */
  void keepPlain(Set<String> probed) {
    Set<String> plain = new HashSet<>(probed);
    plain.addAll(released);
    inUse.values().forEach(plain::removeAll);
    transformer.keepPlain(plain);
    refreshGently();
  }

  private List<Class<?>> stale() {
    List<Class<?>> stale = new ArrayList<>();
    for (Class<?> loaded : instrumentation.getAllLoadedClasses()) {
      if (!loaded.isArray()
          && transformer.isStale(loaded)
          && instrumentation.isModifiableClass(loaded)) {
        stale.add(loaded);
      }
    }
    return stale;
  }

  /** Gives every class its own code back. The transformer must have been removed. */
  void restore() {
    List<Class<?>> woven = new ArrayList<>();
    for (Class<?> loaded : instrumentation.getAllLoadedClasses()) {
      if (!transformer.given(loaded).isNothing()) {
        woven.add(loaded);
      }
    }
    retransform(woven, gates == null ? 0 : REST);
    replicas.close();
  }

  private void retransform(List<Class<?>> classes, long restNanos) {
    for (int from = 0; from < classes.size(); from += AT_ONCE) {
      LockSupport.parkNanos(from == 0 ? 0 : restNanos);
      retransformAtOnce(classes.subList(from, Math.min(from + AT_ONCE, classes.size())));
    }
  }

  private void retransformAtOnce(List<Class<?>> classes) {
    try {
      instrumentation.retransformClasses(classes.toArray(new Class<?>[0]));
    } catch (UnmodifiableClassException | RuntimeException | LinkageError | InternalError e) {
      // One class fails the whole batch.
      if (classes.size() == 1) {
        transformer.refused(classes.get(0), e);
        LOG.warn("Cannot retransform {}: {}", classes.get(0).getName(), e.toString());
      } else {
        classes.forEach(one -> retransformAtOnce(List.of(one)));
      }
    }
  }

  /**
   * A cache is expected to have a task that evicts, and its spec allows for that. The task of a
   * method that returns a future is a part of its call.
   */
  private static BiConsumer<Target, Object> tasks(
      Watch watch, ClassStructure structure, Plan plan) {
    List<String> tasks =
        plan.options().readOnlyViews() || plan.spec().name().equals("cache") || plan.knownContract()
            ? List.of()
            : structure.tasks().stream()
                .filter(
                    task ->
                        plan.asynchronous().stream()
                            .noneMatch(method -> task.startsWith("lambda$" + method + "$")))
                .toList();
    if (tasks.isEmpty()) {
      return (target, object) -> {};
    }
    LOG.atLevel(watch.discovered() ? Level.DEBUG : Level.WARN)
        .log(
            "{} has a task that uses its fields unseen ({}), so a conflict is counted as escaped_view and"
                + " not reported. If the task changes nothing, set read-only-views: true",
            structure.type.getName(),
            String.join(", ", tasks));
    return (target, object) -> target.views.escaped(tasks);
  }

  /** A set's iterators and subsets change the map inside it, so that map is intercepted too. */
  private BiConsumer<Target, Object> backing(Watch watch, ClassStructure front) throws Declined {
    ClassStructure.Backing backing = front.backing();
    if (backing == null) {
      return (target, object) -> {};
    }
    ClassStructure structure = new ClassStructure(backing.type(), methods);
    want(structure, false, structure.owners(shake));
    weave(watch, structure, structure.owners(shake), Set.of());
    Binding binding =
        new Binding(
            new Watch("backing", Watch.NO_SPEC),
            Planner.plan(structure.subject, WatchOptions.NONE),
            methods::number,
            view -> true,
            (target, object) -> {});
    return (target, set) -> {
      Object map = internals.read(set, backing.field());
      boolean ownsIt = map != null && map.getClass() == backing.type();
      // A map's own key set has no value to add keys with.
      boolean exclusive =
          target.traits.start().known()
              && (set instanceof SortedSet || internals.read(set, "value") != null);
      if (map == null || !ownsIt || !targets.back(target, map, binding, exclusive)) {
        target.views.escaped(backing);
      }
    };
  }
}
