package io.linwatch.internal.mapping;

import io.linwatch.internal.mapping.Mapping.Result;
import io.linwatch.internal.specs.BuiltIns;
import io.linwatch.internal.specs.ClaimSpec;
import io.linwatch.internal.specs.PermitsSpec;
import io.linwatch.internal.specs.PoolSpec;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How to hold a class to one of the {@link ClaimSpec}s. A getter is given as the methods that lead
 * to it, joined by dots.
 *
 * @param limits the getters of the limit and, for a keyed pool, of the limit for one key
 * @param period the getter of a rate limiter's current period, each of which has its own permits
 * @param changes the methods, other than operations, that may free something or change the limit;
 *     null if that is not known
 */
public record Contract(
    String spec, List<String> limits, @Nullable String period, @Nullable String changes) {
  private static final String POOL = "org.apache.commons.pool2.impl.";
  private static final String RESILIENCE = "io.github.resilience4j.";
  private static final String RATE = "getRateLimiterConfig.getLimitForPeriod";

  /** The classes whose documentation makes the promise, and that the tests hold to it. */
  private static final Map<String, Contract> KNOWN =
      Map.of(
          POOL + "GenericObjectPool",
          known("pool", "setMaxTotal|setConfig|setAbandonedConfig", "getMaxTotal"),
          POOL + "GenericKeyedObjectPool",
          known(
              "pool",
              "setMaxTotal.*|setConfig|setAbandonedConfig",
              "getMaxTotal",
              "getMaxTotalPerKey"),
          "com.zaxxer.hikari.util.ConcurrentBag",
          known("pool", ""),
          RESILIENCE + "bulkhead.internal.SemaphoreBulkhead",
          known("permits", "changeConfig", "getBulkheadConfig.getMaxConcurrentCalls"),
          RESILIENCE + "ratelimiter.internal.SemaphoreBasedRateLimiter",
          known("permits", "refreshLimit|changeLimitForPeriod", RATE),
          RESILIENCE + "ratelimiter.internal.AtomicRateLimiter",
          new Contract("permits", List.of(RATE), "getDetailedMetrics.getCycle", "change.*"),
          "com.netflix.concurrency.limits.limiter.SimpleLimiter",
          known("permits", "onNewLimit", "getLimit"));

  private static final Pattern LIMIT =
      Pattern.compile(
          "(?i)(get)?(limit|capacity|max(imum)?(Total|Size|PoolSize|Active|Permits|Concurren\\w+|InFlight))");

  private static final Pattern SOURCE_OF_IDS =
      Pattern.compile(
          "(.*(Ids?|ID|Uid|Ulid|Tsid|Uuid)\\$?(Generator|Factory|Worker|Source)|.*Snow[fF]lake\\w*)");

  private static Contract known(String spec, String changes, String... limits) {
    return new Contract(spec, List.of(limits), null, changes);
  }

  static boolean isKnown(String type) {
    return KNOWN.containsKey(type);
  }

  /** The contract of the well-known class that this one is or extends, if any. */
  static @Nullable Contract ofKnown(ClassDescription subject) {
    return subject.types().stream()
        .filter(KNOWN::containsKey)
        .findFirst()
        .map(KNOWN::get)
        .orElse(null);
  }

  /** The contract of a class under a spec. A limit that the user has given is not read. */
  static Contract of(ClassDescription subject, ClaimSpec<?> spec) {
    Contract known = ofKnown(subject);
    boolean fits = known != null && known.spec.equals(spec.name());
    boolean reads =
        (spec instanceof PoolSpec || spec instanceof PermitsSpec) && spec.parameters().isEmpty();
    if (known != null && fits) {
      return reads ? known : new Contract(known.spec, List.of(), known.period, known.changes);
    }
    // A pool's "capacity" or "maxSize" may be how many idle objects it keeps.
    List<String> limits =
        limitGetter(subject).stream()
            .filter(
                name ->
                    reads
                        && (spec instanceof PermitsSpec
                            || name.matches("(?i).*(limit|total|active)")))
            .toList();
    return new Contract(spec.name(), limits, null, null);
  }

  private static Optional<String> limitGetter(ClassDescription subject) {
    return subject.methods().stream()
        .filter(method -> method.parameters().isEmpty() && method.returnsPrimitiveNumber())
        .map(Signature::name)
        .filter(name -> LIMIT.matcher(name).matches())
        .sorted()
        .findFirst();
  }

  /** The spec that a class's name and methods suggest, or null. */
  static @Nullable String guess(ClassDescription subject) {
    if (subject.fromJdk()) {
      return null;
    } else if (SOURCE_OF_IDS.matcher(subject.name()).matches() && offers(subject, "ids", "next")) {
      return "ids";
    } else if (subject.named("Pool")
        && offers(subject, "pool", "borrow")
        && offers(subject, "pool", "return")) {
      return "pool";
    } else if (subject.named("Lock")
        && offers(subject, "lock", "unlock")
        && (offers(subject, "lock", "lock") || offers(subject, "lock", "try-lock"))) {
      return "lock";
    }
    boolean takes =
        offers(subject, "permits", "acquire") || offers(subject, "permits", "try-acquire");
    boolean gives =
        offers(subject, "permits", "release")
            || usual(subject, "permits").anyMatch(mapping -> mapping.result() == Result.HANDLE);
    return takes && gives && limitGetter(subject).isPresent() ? "permits" : null;
  }

  private static boolean offers(ClassDescription subject, String spec, String operation) {
    return usual(subject, spec).anyMatch(mapping -> mapping.operation().equals(operation));
  }

  private static Stream<Mapping> usual(ClassDescription subject, String spec) {
    ClaimShapes shapes = new ClaimShapes((ClaimSpec<?>) BuiltIns.named(spec), subject);
    return subject.methods().stream().map(shapes::usual).filter(Objects::nonNull);
  }

  /** The mapping of a method that is no operation, or null if only its code can tell. */
  @Nullable Mapping other(Signature method) {
    if (changes != null) {
      return method.name().matches(changes) ? Mapping.FORGET : Mapping.TRANSPARENT;
    } else if (method.name().equals("newCondition")) {
      // Waiting on a condition frees the lock unseen.
      return Mapping.VIEW;
    }
    return limits.contains(method.name()) ? Mapping.TRANSPARENT : null;
  }
}
