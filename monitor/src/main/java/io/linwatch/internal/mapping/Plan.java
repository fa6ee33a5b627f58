package io.linwatch.internal.mapping;

import io.linwatch.internal.mapping.Mapping.Role;
import io.linwatch.internal.specs.ClaimSpec;
import io.linwatch.internal.specs.ExceptionSpec;
import io.linwatch.internal.specs.Family;
import io.linwatch.internal.specs.SelfSpec;
import io.linwatch.spec.Spec;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * How the instances of one class are checked.
 *
 * @param subject the class
 * @param options what the user said
 * @param spec the spec, before any one object's capacity is known
 * @param family the spec's family
 * @param mappings what each method means
 * @param keys how keys are told apart; never {@code AUTO}
 * @param values how values are told apart; {@code AUTO} is by identity, but for plain values
 * @param perKey whether keys are independent, so that they may be recorded and sampled apart
 * @param basis where the spec comes from
 * @param mistakes the user's mappings that cannot apply, each with the cause
 */
public record Plan(
    ClassDescription subject,
    WatchOptions options,
    Spec<?> spec,
    Family family,
    Map<Signature, Mapping> mappings,
    Equality keys,
    Equality values,
    boolean perKey,
    Basis basis,
    List<String> mistakes) {
  /** Where a spec comes from. */
  public enum Basis {
    /** The user named it. */
    NAMED,
    /** The class is one of the {@link KnownClasses}. */
    KNOWN,
    /** Its interfaces or method names suggest it, and nobody has promised it. */
    GUESSED
  }

  /** The plan for a class that is its own spec. */
  public static Plan ofItself(
      ClassDescription subject,
      WatchOptions options,
      SelfSpec spec,
      Map<Signature, Mapping> mappings) {
    return new Plan(
        subject,
        options,
        spec,
        Family.OWN,
        mappings,
        Equality.EQUALS,
        Equality.AUTO,
        false,
        Basis.NAMED,
        List.of());
  }

  /** The plan for a class that has no spec, so that only its exceptions can be judged. */
  public static Plan ofExceptions(ClassDescription subject, WatchOptions options) {
    Map<Signature, Mapping> mappings = new LinkedHashMap<>();
    subject.methods().forEach(method -> mappings.put(method, Mapping.QUIET));
    return new Plan(
        subject,
        options,
        ExceptionSpec.ALONE,
        Family.OWN,
        mappings,
        Equality.EQUALS,
        Equality.AUTO,
        false,
        Basis.NAMED,
        List.of());
  }

  public boolean judgesOnlyExceptions() {
    return spec instanceof ExceptionSpec;
  }

  /** How the class is held to its spec, if that is a {@link ClaimSpec}. */
  public @Nullable Contract contract() {
    return spec instanceof ClaimSpec<?> claims ? Contract.of(subject, claims) : null;
  }

  /** The names of the operations' methods that return a future. */
  public Set<String> asynchronous() {
    return mappings.entrySet().stream()
        .filter(each -> each.getValue().later() && each.getValue().role() == Role.OPERATION)
        .map(each -> each.getKey().name())
        .collect(Collectors.toSet());
  }

  /** Whether it is known that only the class's own methods and its handles matter to its spec. */
  public boolean knownContract() {
    Contract contract = contract();
    return contract != null && contract.changes() != null;
  }

  public boolean isItsOwnSpec() {
    return spec instanceof SelfSpec;
  }

  public boolean guessed() {
    return basis == Basis.GUESSED;
  }

  /** Each method that stands for an operation or makes the monitor forget, for people to read. */
  public Map<String, String> describe() {
    Map<String, String> methods = new TreeMap<>();
    mappings.forEach(
        (method, mapping) -> {
          boolean judged =
              mapping.role() == Role.OPERATION && mapping.result() != Mapping.Result.UNKNOWN;
          boolean hidden =
              Libraries.hiddenEntry(subject.name(), method.name())
                  && (subject.fromJdk() || !judged);
          if (mapping.result() == Mapping.Result.DRAINED) {
            methods.put(method.toString(), mapping.operation());
          } else if (mapping.recorded() && !hidden) {
            methods.put(method.toString(), judged ? mapping.operation() : MethodRule.FORGET);
          }
        });
    return methods;
  }

  /** Whether the class is one whose habits are known, so that its results need no allowance. */
  public boolean library() {
    return Libraries.known(subject.name());
  }

  /** Whether a {@code compute} call runs its function at most once. */
  public boolean computesOnce() {
    return library()
        && (subject.is("java.util.concurrent.ConcurrentHashMap")
            || subject.is(Caches.GUAVA_MAP)
            || subject.descendsFrom("com.github.benmanes.caffeine."));
  }
}
