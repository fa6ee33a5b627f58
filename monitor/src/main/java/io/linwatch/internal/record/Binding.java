package io.linwatch.internal.record;

import io.linwatch.internal.mapping.Libraries;
import io.linwatch.internal.mapping.Mapping;
import io.linwatch.internal.mapping.Mapping.Role;
import io.linwatch.internal.mapping.Plan;
import io.linwatch.internal.mapping.Signature;
import io.linwatch.internal.values.CodeReader;
import java.util.Arrays;
import java.util.BitSet;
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
    @Nullable MappedMethod[] all = {
      MappedMethod.FORGET,
      plan.options().readOnlyViews() || plan.isItsOwnSpec() ? null : MappedMethod.FORGET
    };
    for (var entry : plan.mappings().entrySet()) {
      int number = numbers.applyAsInt(entry.getKey());
      all = Arrays.copyOf(all, Math.max(all.length, number + 1));
      boolean spread = plan.subject().proxied() || spreads(entry.getKey());
      if (entry.getValue().role() != Role.TRANSPARENT) {
        MappedMethod site = new MappedMethod(entry.getValue(), plan.family(), spread);
        site.name = entry.getKey().name();
        site.number = number;
        site.actsThrough = Libraries.actsThrough(plan.subject(), entry.getKey());
        Mapping flagged = Libraries.whenFlagged(plan.subject(), entry.getKey());
        if (flagged != null && plan.family().isMap()) {
          site.whenFlagged = new MappedMethod(flagged, plan.family(), spread);
        }
        site.signature = entry.getKey().toString();
        site.captured = site.result == Mapping.Result.RAW_OR_THROWN ? typed(entry.getKey()) : null;
        all[number] = site;
      }
    }
    sites = all;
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
