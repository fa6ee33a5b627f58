package io.linwatch.agent.internal.intercept;

import static java.util.stream.Collectors.joining;

import io.linwatch.agent.internal.bytecode.HiddenInputs;
import io.linwatch.internal.mapping.Declined;
import io.linwatch.internal.mapping.MethodRule;
import io.linwatch.internal.mapping.Plan;
import io.linwatch.internal.mapping.Planner;
import io.linwatch.internal.mapping.WatchOptions;
import io.linwatch.internal.record.Binding;
import io.linwatch.internal.record.Target;
import io.linwatch.internal.record.Targets;
import io.linwatch.internal.record.Watch;
import io.linwatch.internal.specs.SelfSpec;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.function.BiConsumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Makes a class ready to be watched: maps it, and instruments all the code that can change it. */
final class Installer {
  private static final Logger LOG = LoggerFactory.getLogger(Installer.class);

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

  Installer(
      Instrumentation instrumentation,
      Transformer transformer,
      Methods methods,
      Targets targets,
      JdkInternals internals,
      boolean shake) {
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
        return bindToItself(structure, rule, false);
      } catch (Declined notItself) {
        LOG.info("{} cannot serve as its own spec: {}", type.getName(), notItself.getMessage());
      }
    }
    return bind(structure, rule, plan);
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

  private Binding bindToItself(ClassStructure structure, Rule rule, boolean afterGuess)
      throws Declined {
    Replicas.Prepared prepared = replicas.prepare(structure, rule);
    prepared.sites().forEach((type, sites) -> transformer.wantSites(type.getName(), sites));
    weave(structure, !rule.isField(), shake ? structure.owners(true) : List.of());
    for (Class<?> type : prepared.sites().keySet()) {
      if (!transformer.upToDate(type)) {
        throw new Declined(transformer.failure(type));
      }
    }
    Binding binding =
        new Binding(
            rule.watch, prepared.plan(), methods::number, view -> true, (target, object) -> {});
    binding.replicas = prepared.replicas();
    if (afterGuess) {
      rule.watch.replaceGuess(structure.type.getName(), SelfSpec.NAME);
    }
    Map<String, String> mapped = prepared.plan().describe();
    rule.watch.map(SelfSpec.NAME, mapped);
    LOG.info(
        "Watching {} as its own spec: {}{}",
        title(structure.type, rule),
        String.join(", ", mapped.keySet()),
        prepared.notes().isEmpty() ? "" : ". Not checked: " + String.join("; ", prepared.notes()));
    return binding;
  }

  private Binding bind(ClassStructure structure, Rule rule, Plan plan) throws Declined {
    Class<?> type = structure.type;
    weave(structure, !rule.isField(), structure.owners(shake));
    Binding binding =
        new Binding(
            rule.watch,
            plan,
            methods::number,
            structure.seesThrough(),
            backing(structure).andThen(tasks(structure, plan)));
    binding.code = STEADY::get;
    plan.mistakes().forEach(rule.watch::mistake);
    Map<String, String> mapped = plan.describe();
    rule.watch.map(plan.spec().name(), mapped);
    LOG.info(
        "Watching {} as {}: {}{}",
        title(type, rule),
        plan.spec().name(),
        describe(mapped),
        plan.guessed()
            ? ". The spec is a guess; name it to have every conflict counted as a violation"
            : "");
    Set<String> mutators = mutators(plan);
    if (!mutators.isEmpty()) {
      LOG.info(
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

  private void weave(ClassStructure structure, boolean everyInstance, List<String> owners)
      throws Declined {
    structure.loadNested(owners);
    transformer.want(
        everyInstance ? List.of(structure.type.getName()) : List.of(),
        structure.hierarchy.stream().map(Class::getName).toList(),
        owners);
    refresh();
    for (Class<?> loaded : instrumentation.getAllLoadedClasses()) {
      String name = loaded.getName();
      boolean needed =
          structure.hierarchy.contains(loaded)
              || (loaded.getClassLoader() == structure.type.getClassLoader()
                  && instrumentation.isModifiableClass(loaded)
                  && owners.stream().anyMatch(owner -> name.startsWith(owner + "$")));
      if (needed && !transformer.upToDate(loaded)) {
        throw new Declined(transformer.failure(loaded));
      }
    }
  }

  /** Retransforms each loaded class that lacks something that it should now have. */
  void refresh() {
    List<Class<?>> stale = new ArrayList<>();
    for (Class<?> loaded : instrumentation.getAllLoadedClasses()) {
      if (!loaded.isArray()
          && instrumentation.isModifiableClass(loaded)
          && !transformer.upToDate(loaded)) {
        stale.add(loaded);
      }
    }
    retransform(stale);
  }

  /** Gives every class its own code back. The transformer must have been removed. */
  void restore() {
    List<Class<?>> woven = new ArrayList<>();
    for (Class<?> loaded : instrumentation.getAllLoadedClasses()) {
      if (!transformer.given(loaded).isNothing()) {
        woven.add(loaded);
      }
    }
    retransform(woven);
    replicas.close();
  }

  private void retransform(List<Class<?>> classes) {
    try {
      if (!classes.isEmpty()) {
        instrumentation.retransformClasses(classes.toArray(new Class<?>[0]));
      }
    } catch (UnmodifiableClassException | RuntimeException | LinkageError | InternalError e) {
      // One class fails the whole batch.
      if (classes.size() == 1) {
        transformer.refused(classes.get(0), e);
        LOG.warn("Cannot retransform {}: {}", classes.get(0).getName(), e.toString());
      } else {
        classes.forEach(one -> retransform(List.of(one)));
      }
    }
  }

  /** A cache is expected to have a task that evicts, and its spec allows for that. */
  private static BiConsumer<Target, Object> tasks(ClassStructure structure, Plan plan) {
    List<String> tasks =
        plan.options().readOnlyViews() || plan.spec().name().equals("cache")
            ? List.of()
            : structure.tasks();
    if (tasks.isEmpty()) {
      return (target, object) -> {};
    }
    LOG.warn(
        "{} has a task that uses its fields unseen ({}), so a conflict is counted as escaped_view and"
            + " not reported. If the task changes nothing, set read-only-views: true",
        structure.type.getName(),
        String.join(", ", tasks));
    return (target, object) -> target.views.escaped(tasks);
  }

  /** A set's iterators and subsets change the map inside it, so that map is intercepted too. */
  private BiConsumer<Target, Object> backing(ClassStructure front) throws Declined {
    ClassStructure.Backing backing = front.backing();
    if (backing == null) {
      return (target, object) -> {};
    }
    ClassStructure structure = new ClassStructure(backing.type(), methods);
    weave(structure, false, structure.owners(shake));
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
