package io.linwatch.agent.internal.intercept;

import io.linwatch.agent.internal.replica.boundary.Boundary;
import io.linwatch.agent.internal.replica.boundary.Neighbours;
import io.linwatch.agent.internal.replica.calls.ReplayedClass;
import io.linwatch.agent.internal.replica.calls.SiteWeaver;
import io.linwatch.agent.internal.replica.check.ObjectReplica;
import io.linwatch.agent.internal.replica.code.Body;
import io.linwatch.agent.internal.replica.code.ClassInfo;
import io.linwatch.agent.internal.replica.code.FieldInfo;
import io.linwatch.agent.internal.replica.code.Jdk;
import io.linwatch.agent.internal.replica.code.Program;
import io.linwatch.agent.internal.replica.code.Site;
import io.linwatch.agent.internal.replica.code.UnreadableCode;
import io.linwatch.internal.mapping.Declined;
import io.linwatch.internal.mapping.Libraries;
import io.linwatch.internal.mapping.Mapping;
import io.linwatch.internal.mapping.MethodRule;
import io.linwatch.internal.mapping.Plan;
import io.linwatch.internal.mapping.Signature;
import io.linwatch.internal.mapping.WatchOptions;
import io.linwatch.internal.record.Replica;
import io.linwatch.internal.record.Target;
import io.linwatch.internal.specs.Family;
import io.linwatch.internal.specs.IdsSpec;
import io.linwatch.internal.specs.SelfSpec;
import io.linwatch.internal.specs.Spelling;
import io.linwatch.internal.values.Fields;
import java.lang.instrument.Instrumentation;
import java.lang.ref.WeakReference;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.Stream;
import net.bytebuddy.description.method.MethodDescription;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Makes a class its own spec, where it has no better one. */
final class Replicas {
  /**
   * A class as its own spec.
   *
   * @param sites for each class whose code is replayed, the flags of its sites by their ids
   * @param notes what the user should know of what is not checked
   */
  record Prepared(
      Plan plan,
      Function<Target, @Nullable Replica> replicas,
      Map<Class<?>, Map<Integer, Integer>> sites,
      List<String> notes) {
    /** Whether some of its state is left out because a handle or a task changes it. */
    boolean changedFromOutside() {
      return notes.stream().anyMatch(note -> note.contains("outside the object's calls"));
    }
  }

  private final Instrumentation instrumentation;
  private final Methods methods;

  /** Each class keeps its own analysis alive, so that the agent keeps no class loader alive. */
  private final ClassValue<List<ReplayedClass>> kept =
      new ClassValue<>() {
        @Override
        protected List<ReplayedClass> computeValue(Class<?> type) {
          return new ArrayList<>();
        }
      };

  private final Set<Class<?>> keeping = Collections.newSetFromMap(new WeakHashMap<>());

  Replicas(Instrumentation instrumentation, Methods methods) {
    this.instrumentation = instrumentation;
    this.methods = methods;
  }

  /** Whether a class for which the user has named no spec may serve as its own. */
  static boolean mayServe(ClassStructure structure, Rule rule) {
    WatchOptions options = rule.written.options();
    return options.specName() == null
        && options.userSpec() == null
        && !rule.isPattern()
        && !Jdk.has(structure.type)
        && !Libraries.known(structure.type.getName())
        && options.methods().stream().allMatch(MethodRule::namesNoOperation);
  }

  /**
   * Whether the class itself is a better spec than a guess from its method names. A service's class
   * keeps its state in the JDK's collections, or has methods that the guess does not cover.
   */
  static boolean beats(Plan guess, Class<?> type) {
    if (!guess.guessed()
        || guess.family().isCollection()
        || isCollection(type)
        || guess.knownContract()
        || !guess.asynchronous().isEmpty()) {
      return false;
    }
    boolean uncovered = guess.describe().containsValue(MethodRule.FORGET);
    if (guess.family() == Family.CLAIMS) {
      // Ids need no more than to differ, and their source is often too busy to replay.
      return uncovered || !(guess.spec() instanceof IdsSpec);
    }
    return (uncovered && !guess.family().isContainer())
        || Fields.ofInstances(type).stream()
            .anyMatch(field -> Jdk.has(field.getType()) && isCollection(field.getType()));
  }

  static boolean isCollection(Class<?> type) {
    return Collection.class.isAssignableFrom(type) || Map.class.isAssignableFrom(type);
  }

  Prepared prepare(ClassStructure structure, Rule rule, BooleanSupplier inTime) throws Declined {
    try {
      return analyse(structure, rule, inTime);
    } catch (UnreadableCode e) {
      throw new Declined(String.valueOf(e.getMessage()));
    }
  }

  private Prepared analyse(ClassStructure structure, Rule rule, BooleanSupplier inTime)
      throws Declined {
    Program program = new Program();
    ClassInfo type = program.info(structure.type);
    for (FieldInfo field : type.fields) {
      if (Jdk.has(field.owner())) {
        throw new Declined(
            "it extends "
                + field.owner().getName()
                + ", whose methods cannot be recorded with its own");
      }
    }
    Map<Signature, Body> bodies = bodies(structure, type);
    if (rule.discovers()) {
      // They are seldom called, and reach more code than all the other methods together.
      bodies.keySet().removeIf(Replicas::describes);
    }
    Boundary boundary = new Boundary(program, type, new LinkedHashSet<>(bodies.values()), inTime);
    if (rule.discovers()) {
      requireCompilable(boundary);
    }
    List<String> notes = new ArrayList<>();
    boundary.leftOutside.forEach(
        (field, why) -> notes.add("the field " + field + ", because " + why));
    boundary.sharedHelpers.forEach(
        (helper, why) -> notes.add("the fields of each " + helper + ", because " + why));
    List<Signature> signatures = new ArrayList<>(structure.subject.methods());
    Map<Class<?>, Map<Integer, Integer>> sites = sites(boundary);
    for (Body body : boundary.entries.keySet()) {
      if (body.is(Opcodes.ACC_PRIVATE)) {
        MethodDescription method = new MethodDescription.ForLoadedMethod((Method) body.reflected());
        methods.interceptPrivate(method);
        signatures.add(Methods.signature(method));
        bodies.put(Methods.signature(method), body);
        // So that the class is woven again.
        sites.computeIfAbsent(body.owner.type, unused -> new HashMap<>());
      }
    }
    Map<Signature, Mapping> mappings = new LinkedHashMap<>();
    Map<Integer, Body> numbered = new HashMap<>();
    boolean anyChanges = false;
    for (Signature method : signatures) {
      Boundary.Entry entry = boundary.entries.get(bodies.get(method));
      Mapping mapping =
          entry == null
              ? method.name().equals("toString") ? Mapping.TRANSPARENT : Mapping.FORGET
              : mapping(method, entry, rule.written.options());
      mappings.put(method, mapping);
      if (entry != null && mapping.role() == Mapping.Role.OPERATION) {
        numbered.put(methods.number(method), entry.body());
        anyChanges |= entry.changes();
      } else if (entry != null && entry.problem() != null) {
        notes.add(method + ", because " + entry.problem());
      }
    }
    if (!anyChanges) {
      throw new Declined(
          "no method that can be replayed changes any state of its own"
              + (notes.isEmpty() ? "" : ". Left out are " + String.join("; ", notes)));
    }
    Neighbours neighbours = new Neighbours(type, boundary, instrumentation::getAllLoadedClasses);
    ReplayedClass replayed =
        new ReplayedClass(program, type, boundary, neighbours, numbered, excused(signatures, rule));
    kept.get(structure.type).add(replayed);
    keeping.add(structure.type);
    WeakReference<ReplayedClass> weakly = new WeakReference<>(replayed);
    return new Prepared(
        Plan.ofItself(
            structure.subject,
            rule.written.options(),
            new SelfSpec(rule.isPattern() ? structure.type.getName() : rule.name),
            mappings),
        target -> new ObjectReplica(weakly, target::get),
        sites,
        notes);
  }

  /**
   * HotSpot compiles no method of over 8,000 bytes, which is a risk that only a name may ask for.
   */
  private static void requireCompilable(Boundary boundary) throws Declined {
    for (Body body : boundary.replayed) {
      long hooked = Stream.of(body.sites).filter(site -> site.is(SiteWeaver.WOVEN)).count();
      if (3L * body.code.length + 50 * hooked > 8_000) {
        throw new Declined(body + " might become too long for the JVM to compile");
      }
    }
  }

  private static boolean describes(Signature method) {
    return method.name().matches("to\\w*String|dump\\w*");
  }

  /** The code that each intercepted method runs. Deserialisation is not replayed. */
  private Map<Signature, Body> bodies(ClassStructure structure, ClassInfo type) {
    Map<Signature, Body> bodies = new HashMap<>();
    for (Class<?> declaring : structure.hierarchy) {
      for (Method method : declaring.getDeclaredMethods()) {
        var description = new MethodDescription.ForLoadedMethod(method);
        if (methods.intercepted(description) && !Modifier.isPrivate(method.getModifiers())) {
          bodies.put(
              Methods.signature(description),
              type.method(method.getName(), Type.getMethodDescriptor(method)));
        }
      }
    }
    return bodies;
  }

  private static Mapping mapping(Signature method, Boundary.Entry entry, WatchOptions options) {
    for (MethodRule rule : options.methods()) {
      if (method.matches(rule.method())) {
        return rule.operation().equals(MethodRule.IGNORE) ? Mapping.TRANSPARENT : Mapping.FORGET;
      }
    }
    if (entry.problem() != null) {
      return Mapping.FORGET;
    }
    return !entry.changes() && method.name().matches("toString|hashCode|equals")
        ? Mapping.TRANSPARENT
        : Mapping.replayed(method);
  }

  private static Set<String> excused(List<Signature> all, Rule rule) throws Declined {
    WatchOptions options = rule.written.options();

    String listed = options.parameters().get(SelfSpec.NOT_ATOMIC);
    Set<String> excused = listed == null ? Set.of() : Set.copyOf(List.of(listed.split("\\+", -1)));
    for (String name :
        Stream.concat(excused.stream(), options.methods().stream().map(MethodRule::method))
            .toList()) {
      if (!rule.isPattern() && all.stream().noneMatch(method -> method.matches(name))) {
        throw new Declined(
            "it has no method '%s'. %s"
                .formatted(
                    name,
                    Spelling.suggest(name, all.stream().map(Signature::name).distinct().toList())));
      }
    }
    return excused;
  }

  private static Map<Class<?>, Map<Integer, Integer>> sites(Boundary boundary) {
    Map<Class<?>, Map<Integer, Integer>> sites = new HashMap<>();
    for (Body body : boundary.replayed) {
      if (!body.node.tryCatchBlocks.isEmpty()) {
        sites.computeIfAbsent(body.owner.type, unused -> new HashMap<>());
      }
      for (Site site : body.sites) {
        if (site.is(SiteWeaver.WOVEN)) {
          sites
              .computeIfAbsent(body.owner.type, unused -> new HashMap<>())
              .put(site.id, site.flags());
        }
      }
    }
    return sites;
  }

  /** Lets go of every analysis. The host's classes would otherwise keep the agent's alive. */
  void close() {
    keeping.forEach(kept::remove);
  }
}
