package io.linwatch.internal.record;

import io.linwatch.internal.mapping.Caches;
import io.linwatch.internal.mapping.Contract;
import io.linwatch.internal.mapping.Libraries;
import io.linwatch.internal.mapping.Mapping;
import io.linwatch.internal.mapping.Mapping.Role;
import io.linwatch.internal.mapping.Plan;
import io.linwatch.internal.mapping.Signature;
import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.specs.Family;
import io.linwatch.internal.specs.OperationType;
import io.linwatch.internal.values.CodeReader;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** A watch, applied to one class. It holds no class, and so no class loader. */
public final class Binding {
  /** The method number that stands for a change made through a view or other nested object. */
  public static final int INDIRECT = 0;

  /** The same for a lambda or a static method, which the user may promise changes nothing. */
  public static final int INDIRECT_LAMBDA = 1;

  public static final int FIRST_METHOD = 2;

  /** The number of {@code removeIf(Predicate)}, whose object may be a watched map's view. */
  public static final int REMOVE_IF = -1;

  public final Watch watch;
  public final Plan plan;

  /** Whether changes through a view of this class are seen. */
  final Predicate<Class<?>> seesThrough;

  /** Whether the object's size may be read on the caller's thread. */
  final boolean quickSize;

  final boolean computesOnce;
  final boolean viewsAlwaysSeen;

  /** Whether an object that has no entry now may have handed out a view that is not seen. */
  volatile boolean viewsAtLarge;

  /** Run on each new entry, with its object. */
  final BiConsumer<Target, Object> onAdoption;

  /**
   * Gives, for an object, the calls that were running before its class was instrumented, if any.
   */
  public volatile Function<Object, @Nullable PreexistingCalls> earlierCalls = object -> null;

  /** Reads the code of comparators and elements. Set before the binding is shared. */
  public CodeReader code = CodeReader.BY_REFLECTION;

  /**
   * Makes each object's replica, if the class is its own spec. Set before the binding is shared.
   */
  public Function<Target, @Nullable Replica> replicas = target -> null;

  /** Run when the spec is dropped. Set before the binding is shared. */
  public Runnable onDrop = () -> {};

  /** Set for good once the class has shown that its spec, a guess or its own replay, is wrong. */
  public volatile boolean guessDropped;

  final @Nullable MappedMethod[] sites;

  /** For each method, by its number, what its exceptions have shown. */
  final @Nullable MethodExceptions[] exceptions;

  /**
   * Whether the {@link ExceptionLog} counts the calls of methods that do not matter to the spec.
   */
  final boolean countsOthers;

  /** Whether it counts every call, and since when. Callers may see these late. */
  boolean counting;

  volatile long countedSince = System.nanoTime() - 1_000_000_000L;

  /** Null unless something is read from each object. */
  final @Nullable Contract contract;

  final boolean returnsFutures;
  final boolean releasesByMethod;

  /**
   * Whether a call that runs its loader does so through an intercepted method, and whether one has.
   */
  final boolean showsLoads;

  boolean anyLoadShown;

  /** Whether any call has been seen to free something. */
  public volatile boolean anyFreed;

  // The operations that a removeIf consists of, if the spec has them.
  final @Nullable MappedMethod discard;
  final @Nullable MappedMethod discardIf;

  /** What the elements of each class of view are, by its name. */
  final Map<String, RemoveIf.Given> viewClasses = new ConcurrentHashMap<>(0);

  /** Whether a {@code removeIf} on the values has been seen to call a method that names the key. */
  volatile boolean removesValuesByKey;

  /**
   * @param numbers the number by which each method will be named, from {@link #FIRST_METHOD}
   */
  public Binding(
      Watch watch,
      Plan plan,
      ToIntFunction<Signature> numbers,
      Predicate<Class<?>> seesThrough,
      BiConsumer<Target, Object> onAdoption) {
    this.onAdoption = onAdoption;
    this.watch = watch;
    this.plan = plan;
    this.seesThrough = seesThrough;
    quickSize =
        plan.family().isCollection() && plan.subject().name().startsWith("java.util.concurrent.");
    computesOnce = plan.computesOnce();
    viewsAlwaysSeen =
        plan.options().readOnlyViews()
            || (!plan.subject().proxied() && Libraries.viewsAreSeen(plan.subject().name()));
    Contract terms = plan.contract();
    contract = terms == null || terms.limits().isEmpty() ? null : terms;
    returnsFutures = plan.mappings().values().stream().anyMatch(Mapping::later);
    releasesByMethod =
        plan.mappings().values().stream()
            .anyMatch(mapping -> mapping.operation().equals("release"));
    showsLoads = Caches.showsLoads(plan.subject());
    countsOthers = !plan.library();
    counting =
        plan.judgesOnlyExceptions()
            || (countsOthers && !plan.family().isContainer() && !plan.isItsOwnSpec());
    discard = part(plan.family() == Family.SET ? "discard" : "store", "removeIf(Predicate)");
    discardIf = part("discard-if", "removeIf(Predicate)");
    @Nullable MappedMethod[] all = indirectSites();
    @Nullable MethodExceptions[] thrown = new MethodExceptions[FIRST_METHOD];
    for (var entry : plan.mappings().entrySet()) {
      int number = numbers.applyAsInt(entry.getKey());
      all = Arrays.copyOf(all, Math.max(all.length, number + 1));
      boolean spread = plan.subject().proxied() || spreads(entry.getKey());
      thrown = Arrays.copyOf(thrown, all.length);
      thrown[number] = new MethodExceptions(entry.getKey(), entry.getValue(), spread);
      if (entry.getValue().role() != Role.TRANSPARENT) {
        MappedMethod site = new MappedMethod(entry.getValue(), plan.family(), spread);
        site.name = entry.getKey().name();
        site.number = number;
        site.actsThrough = Libraries.actsThrough(plan.subject(), entry.getKey());
        site.counted =
            countsOthers
                && (site.role != Role.OPERATION || MethodExceptions.closes(entry.getKey()));
        site.variants = variants(entry.getKey(), spread);
        site.signature = entry.getKey().toString();
        site.perElement =
            site.result == Mapping.Result.DRAINED ? part(site.operation, site.signature) : null;
        site.captured = site.result == Mapping.Result.RAW_OR_THROWN ? typed(entry.getKey()) : null;
        all[number] = site;
      }
    }
    sites = all;
    exceptions = thrown;
  }

  /** What a change through a nested object, and one through a lambda, mean. */
  private @Nullable MappedMethod[] indirectSites() {
    if (plan.mappings().values().stream()
        .anyMatch(mapping -> mapping.result() == Mapping.Result.HANDLE)) {
      MappedMethod release = part("release", "release()");
      return new @Nullable MappedMethod[] {release, release};
    } else if (plan.knownContract() || plan.judgesOnlyExceptions()) {
      return new MappedMethod[FIRST_METHOD];
    }
    // The lambdas of an asynchronous class do the work of calls that are still pending.
    boolean lambdasHarmless =
        plan.options().readOnlyViews() || plan.isItsOwnSpec() || !plan.asynchronous().isEmpty();
    return new @Nullable MappedMethod[] {
      MappedMethod.FORGET, lambdasHarmless ? null : MappedMethod.FORGET
    };
  }

  private @Nullable MappedMethod part(String operation, String signature) {
    OperationType type = plan.spec() instanceof BuiltIn<?> builtIn ? builtIn.find(operation) : null;
    if (type == null) {
      return null;
    }
    MappedMethod site = new MappedMethod(Mapping.part(type), plan.family(), false);
    site.signature = signature;
    return site;
  }

  private MappedMethod @Nullable [] variants(Signature method, boolean spread) {
    List<Mapping> others =
        plan.family().isMap() ? Libraries.variants(plan.subject(), method) : List.of();
    return others.isEmpty()
        ? null
        : others.stream()
            .map(other -> new MappedMethod(other, plan.family(), spread))
            .toArray(MappedMethod[]::new);
  }

  /** Has the {@link ExceptionLog} count every call from now on. */
  void countCalls() {
    if (!counting) {
      countedSince = System.nanoTime();
      counting = true;
    }
  }

  private static BitSet typed(Signature method) {
    BitSet typed = new BitSet();
    for (int i = 0; i < method.parameters().size(); i++) {
      typed.set(i, !method.parameters().get(i).equals("java.lang.Object"));
    }
    return typed;
  }

  /** Whether a method has so many parameters that they are passed on in an array. */
  public static boolean spreads(Signature method) {
    return method.parameters().size() > 3;
  }

  /** Stops checking the class under this spec. The reason follows "it". */
  public void drop(String reason) {
    guessDropped = true;
    watch.leaveOut(plan.subject().name(), "it " + reason);
    onDrop.run();
  }

  /** What a method means, or null if its calls do not matter. */
  public @Nullable MappedMethod site(int number) {
    return number < sites.length ? sites[number] : null;
  }
}
