package io.linwatch.internal.mapping;

import io.linwatch.internal.mapping.Mapping.Result;
import io.linwatch.internal.mapping.Mapping.Role;
import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.specs.BuiltIns;
import io.linwatch.internal.specs.ClaimSpec;
import io.linwatch.internal.specs.CollectionSpec;
import io.linwatch.internal.specs.Effect;
import io.linwatch.internal.specs.Family;
import io.linwatch.internal.specs.IdsSpec;
import io.linwatch.internal.specs.MapSpec;
import io.linwatch.internal.specs.OperationType;
import io.linwatch.internal.specs.PlainClassSpec;
import io.linwatch.internal.specs.PoolSpec;
import io.linwatch.internal.specs.Spelling;
import io.linwatch.spec.Spec;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Works out a class's {@link Plan}: the user's rules first, then what is known, then the usual. */
public final class Planner {
  private final ClassDescription subject;
  private final WatchOptions options;
  private final Spec<?> spec;
  private final Family family;
  private final boolean indexed;

  /** Null for a user's own spec. */
  private final @Nullable Shapes shapes;

  private final @Nullable ClaimShapes claims;
  private final @Nullable Contract contract;
  private final @Nullable WideShapes wide;

  private final List<String> mistakes = new ArrayList<>();

  private Planner(ClassDescription subject, WatchOptions options) throws Declined {
    this.subject = subject;
    this.options = options;
    spec = options.userSpec() != null ? options.userSpec() : builtIn(subject, options);
    family = Family.of(spec);
    indexed =
        subject.types().stream()
            .anyMatch(type -> type.matches("java\\.util\\.concurrent\\.atomic\\.Atomic\\w+Array"));
    shapes = spec instanceof BuiltIn<?> builtIn ? new Shapes(builtIn, indexed) : null;
    claims = spec instanceof ClaimSpec<?> claimSpec ? new ClaimShapes(claimSpec, subject) : null;
    contract = spec instanceof ClaimSpec<?> claimSpec ? Contract.of(subject, claimSpec) : null;
    wide = WideShapes.of(subject, family);
  }

  /** The plan for a class, or the reason that there can be none. */
  public static Plan plan(ClassDescription subject, WatchOptions options) throws Declined {
    return new Planner(subject, options).plan();
  }

  private static Spec<?> builtIn(ClassDescription subject, WatchOptions options) throws Declined {
    String name = options.specName() != null ? options.specName() : ImpliedSpec.of(subject);
    Map<String, String> parameters = new HashMap<>(options.parameters());
    if (name.equals("counter") && countsInInts(subject)) {
      parameters.putIfAbsent("bits", "32");
    }
    try {
      return BuiltIns.named(name, parameters);
    } catch (IllegalArgumentException e) {
      throw new Declined(String.valueOf(e.getMessage()));
    }
  }

  private static boolean countsInInts(ClassDescription subject) {
    List<String> returned =
        subject.methods().stream()
            .filter(method -> !OtherMethods.onlyReads(method.name()))
            .map(Signature::returns)
            .toList();
    return returned.contains("int") && !returned.contains("long") && !returned.contains("double");
  }

  private Plan plan() throws Declined {
    for (MethodRule rule : options.methods()) {
      if (subject.methods().stream().noneMatch(method -> method.matches(rule.method()))) {
        List<String> names = subject.methods().stream().map(Signature::name).distinct().toList();
        throw new Declined(
            "it has no method '%s'. %s"
                .formatted(rule.method(), Spelling.suggest(rule.method(), names)));
      }
    }
    Map<Signature, Mapping> mappings = new LinkedHashMap<>();
    for (Signature method : subject.methods()) {
      Mapping mapping = map(method);
      mapping = mayWait(method, mapping) ? mapping.mayWait() : mapping;
      if (mapping.recorded()
          && subject.eventualResult(method) != null
          && !(spec instanceof PlainClassSpec)) {
        mapping = mapping.endingLater();
      }
      boolean hidesItsCalls = subject.proxied() && mapping.role() == Role.TRANSPARENT;
      mappings.put(method, hidesItsCalls ? Mapping.QUIET : mapping);
    }
    if (mappings.values().stream().noneMatch(mapping -> mapping.role() == Role.OPERATION)) {
      throw new Declined(
          mistakes.isEmpty()
              ? "none of its methods maps onto spec '%s'; map them in YAML".formatted(spec.name())
              : mistakes.get(0));
    }
    boolean perKey =
        indexed
            || (claims != null && claims.keyed() && !(spec instanceof PoolSpec))
            || family == Family.SET
            || family == Family.MAP;
    return new Plan(
        subject,
        options,
        spec,
        family,
        mappings,
        keys(),
        values(),
        perKey,
        basis(mappings),
        List.copyOf(mistakes));
  }

  private Plan.Basis basis(Map<Signature, Mapping> mappings) {
    if (options.specName() != null || options.userSpec() != null) {
      return Plan.Basis.NAMED;
    }
    Set<String> added = subject.additions();
    boolean known =
        added != null
            && mappings.entrySet().stream()
                .noneMatch(
                    each ->
                        each.getValue().role() == Role.OPERATION
                            && added.contains(each.getKey().name()));
    return known ? Plan.Basis.KNOWN : Plan.Basis.GUESSED;
  }

  private Equality keys() {
    if (options.keys() != Equality.AUTO) {
      return options.keys();
    }
    return Libraries.identityKeys(subject) ? Equality.IDENTITY : Equality.EQUALS;
  }

  private Equality values() {
    if (options.values() != Equality.AUTO) {
      return options.values();
    }
    if (spec instanceof IdsSpec) {
      return Equality.EQUALS;
    }
    if (spec instanceof PoolSpec
        && subject.methods().stream().noneMatch(method -> lendsNumbers(method))) {
      return Equality.IDENTITY;
    }
    // These compare even boxes and strings with ==.
    return subject.descendsFrom("java.util.concurrent.atomic.AtomicReference")
            || (family.isMap() && Libraries.identityValues(subject))
        ? Equality.IDENTITY
        : Equality.AUTO;
  }

  private boolean lendsNumbers(Signature method) {
    Mapping mapping = claims == null ? null : claims.usual(plain(method));
    return mapping != null && mapping.result() == Result.VALUE && !plain(method).returnsObject();
  }

  private Mapping map(Signature method) throws Declined {
    for (MethodRule rule : options.methods()) {
      if (method.matches(rule.method())) {
        return byRule(rule, method);
      }
    }
    if (shapes == null) {
      return unlessGetter(method, forOwnSpec(method));
    }
    Mapping known = Libraries.map(subject, method);
    if (known != null) {
      return known;
    }
    Mapping usual = usual(method, shapes);
    return usual != null ? usual : unlessGetter(method, OtherMethods.map(subject, method));
  }

  /** What a method's name and shape imply under a built-in spec, or null. */
  private @Nullable Mapping usual(Signature method, Shapes shapes) {
    if (claims != null && contract != null) {
      Mapping operation = claims.usual(plain(method));
      return operation != null ? operation : contract.other(method);
    }
    if (spec instanceof MapSpec && wide == null && Caches.loads(subject, method)) {
      return plain(method).returns().equals("java.util.Optional")
          ? Shapes.forgetKey()
          : Shapes.load();
    }
    if (spec instanceof CollectionSpec<?> queue
        && family != Family.STACK
        && method.name().equals("drainTo")
        && subject.is("java.util.concurrent.BlockingQueue")
        && !method.timed()
        && method.returnsPrimitiveNumber()
        && method.arity() > 0
        && method.parameters().get(0).equals("java.util.Collection")) {
      String removal = Objects.requireNonNull(queue.forMethod("poll", 0)).name();
      return new Mapping(
          Role.FORGET,
          removal,
          null,
          -1,
          List.of(),
          null,
          Result.DRAINED,
          false,
          null,
          false,
          Map.of());
    }
    Signature narrow = wide == null ? plain(method) : wide.narrowed(plain(method));
    OperationType type = narrow == null ? null : usualOperation(narrow, shapes);
    if (narrow == null || type == null) {
      return null;
    }
    return wide == null ? shapes.map(type, narrow) : wide.widened(shapes.map(type, narrow));
  }

  /** Nothing is known of how long a class's other methods should take, unless it is the JDK's. */
  private boolean mayWait(Signature method, Mapping mapping) {
    return mapping.role() == Role.FORGET
        && (method.interruptible() || method.timed() || !subject.fromJdk());
  }

  private Mapping unlessGetter(Signature method, Mapping other) {
    Boolean givesContainer = subject.getters().get(method);
    if (other.role() != Role.FORGET || givesContainer == null) {
      return other;
    }
    return givesContainer ? Mapping.VIEW : Mapping.TRANSPARENT;
  }

  /**
   * A method as if it returned what its future gives. One that returns its own object, for
   * chaining, returns nothing.
   */
  private Signature plain(Signature method) {
    boolean chains = subject.is(method.returns()) && !method.returns().startsWith("java.");
    String returns =
        chains
            ? "void"
            : Objects.requireNonNullElse(subject.eventualResult(method), method.returns());
    return new Signature(
        subject.plainName(method),
        method.parameters(),
        returns,
        method.interruptible(),
        method.inInterface());
  }

  private @Nullable OperationType usualOperation(Signature method, Shapes shapes) {
    OperationType type = shapes.spec().forMethod(method.name(), method.arity() - (indexed ? 1 : 0));
    if (type == null || !shapes.fits(type, method)) {
      return null;
    }
    boolean misleading =
        (subject.is("java.util.List") && method.parameters().contains("int"))
            || (method.name().matches("containsKey|getOrDefault") && Libraries.holdsNull(subject))
            || (family == Family.COUNTER && !method.countsInNumbers())
            || (family.isMap() && method.name().startsWith("poll") && subject.fromJdk());
    return misleading ? null : type;
  }

  private Mapping byRule(MethodRule rule, Signature method) throws Declined {
    if (rule.operation().equals(MethodRule.IGNORE)) {
      return Mapping.TRANSPARENT;
    }
    if (rule.operation().equals(MethodRule.FORGET)) {
      return Mapping.FORGET;
    }
    if (spec instanceof BuiltIn<?> builtIn && builtIn.find(rule.operation()) == null) {
      throw new Declined(String.valueOf(builtIn.unknown(rule.operation()).getMessage()));
    }
    Mapping mapping = ofOperation(rule.operation(), method).under(rule);
    int count = method.parameters().size();
    if (mapping.key() + mapping.keyWidth() > count
        || mapping.arguments().stream().anyMatch(i -> i < 0 || i >= count)) {
      throw new Declined(
          "the mapping of %s onto '%s' needs a parameter that it lacks; they count from 0"
              .formatted(method, rule.operation()));
    }
    if (shapes == null) {
      return mapping;
    }
    OperationType type = shapes.spec().type(rule.operation());
    if (!Shapes.takes(type, mapping.arguments().size()) && (wide == null || !type.stores())) {
      throw new Declined(
          "%s gives '%s' the wrong number of arguments".formatted(method, rule.operation()));
    }
    String cause = whyItCannotApply(rule, type, plain(method), mapping);
    if (cause != null) {
      mistakes.add(
          ("%s.%s cannot stand for '%s': %s. The object's state is unknown after each such call; map it to"
                  + " another operation, or to forget")
              .formatted(subject.name(), method, rule.operation(), cause));
      return Mapping.FORGET;
    }
    return shapes.withImpliedAmount(mapping, method);
  }

  private Mapping ofOperation(String operation, Signature method) {
    if (shapes == null) {
      return raw(operation, method);
    }
    OperationType type = shapes.spec().type(operation);
    if (claims != null) {
      return claims.map(type, plain(method));
    } else if (operation.equals("compute-if-absent")
        && method.computeFunction() < 0
        && !plain(method).returnsNothing()) {
      return Shapes.load();
    }
    Signature narrow = wide == null ? null : wide.narrowed(plain(method));
    return wide == null || narrow == null
        ? shapes.map(type, plain(method))
        : wide.widened(shapes.map(type, narrow));
  }

  private @Nullable String whyItCannotApply(
      MethodRule rule, OperationType type, Signature method, Mapping mapping) {
    Result result = mapping.result();
    boolean givesValue =
        result == Result.VALUE || result == Result.PRIMITIVE || result == Result.VALUE_OR_NO_EFFECT;
    if (result == Result.UNKNOWN && type.effect() == Effect.COMPUTES) {
      return "it does not take a function as the method of java.util.Map does";
    }
    if (result == Result.UNKNOWN) {
      return method.returnsNothing()
          ? "it returns nothing, and that operation is judged by its result"
          : "it returns %s, which does not tell that operation's result"
              .formatted(method.returns());
    }
    if (givesValue
        && family == Family.COUNTER
        && method.returns().matches("boolean|java.lang.(String|Boolean)")) {
      return "it returns %s, and a counter holds a number".formatted(method.returns());
    }
    boolean noElement =
        method.returns().matches("boolean|java.util.concurrent.\\w*(Future|Stage)")
            && subject.methods().stream()
                .noneMatch(other -> other.parameters().contains(method.returns()));
    if (givesValue && family.isContainer() && noElement) {
      return "it returns %s, which is not the element".formatted(method.returns());
    }
    if (rule.empty() != null
        && method.returnsPrimitiveNumber()
        && !method.returns().equals("char")
        && !rule.empty().matches("-?\\d+")) {
      return "it returns %s, which is never '%s'".formatted(method.returns(), rule.empty());
    }
    if (rule.empty() != null && !givesValue) {
      return "'empty' is set, but that operation returns no element";
    }
    return null;
  }

  private Mapping forOwnSpec(Signature method) {
    Mapping other = OtherMethods.map(subject, method);
    boolean modelled =
        spec instanceof PlainClassSpec plain
            ? plain.operations().contains(method.name())
                && other.role() != Role.VIEW
                && !needsAnswer(method)
                && !method.name().matches("toString|hashCode|equals|clone")
            : other.recorded() || OtherMethods.isQuery(method.name());
    return modelled ? raw(method.name(), method) : other;
  }

  /** The application's function is not run again, so a plain class could not go on without it. */
  private static boolean needsAnswer(Signature method) {
    return method.parameters().stream()
        .anyMatch(type -> type.startsWith("java.util.function.") && !type.endsWith("Consumer"));
  }

  private Mapping raw(String operation, Signature method) {
    return new Mapping(
        Role.OPERATION,
        operation,
        null,
        -1,
        IntStream.range(0, method.parameters().size()).boxed().toList(),
        null,
        spec instanceof PlainClassSpec ? Result.RAW_OR_THROWN : Result.RAW,
        method.interruptible(),
        null,
        false,
        Map.of());
  }
}
