package io.linwatch.internal.mapping;

import io.linwatch.internal.history.Start;
import io.linwatch.internal.mapping.Traits.Order;
import io.linwatch.internal.mapping.Traits.Origin;
import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.specs.BuiltIns;
import io.linwatch.internal.specs.Family;
import io.linwatch.internal.values.CodeReader;
import io.linwatch.internal.values.Fields;
import io.linwatch.internal.values.Immutables;
import io.linwatch.internal.values.WeakOrder;
import io.linwatch.spec.Spec;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.LinkedBlockingDeque;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/**
 * Looks at an object as it is adopted. This may run its {@code size()} and {@code comparator()}.
 */
public final class Inspection {

  private Inspection() {}

  /** What sets an object apart, as it is now. */
  public static Traits traits(
      Plan plan, Object object, Origin origin, Fields fields, CodeReader code) {
    if (plan.isItsOwnSpec() || plan.judgesOnlyExceptions()) {
      return new Traits(plan.spec(), Start.UNKNOWN, false, Order.NONE, null, plan.keys());
    }
    Spec<?> spec = plan.spec();
    Start start = Start.UNKNOWN;
    boolean presumed = false;
    if (plan.family().isContainer()) {
      spec =
          plan.family() == Family.QUEUE || plan.family() == Family.DEQUE
              ? with(spec, "capacity", capacity(object, fields))
              : spec;
      if (plan.basis() == Plan.Basis.KNOWN
          && plan.subject().is(Caches.GUAVA_MAP)
          && Caches.keepsAll(object)) {
        spec = BuiltIns.named("map");
      }
      long size = origin == Origin.IN_USE ? Sizes.UNKNOWN : Sizes.of(object);
      presumed =
          size == Sizes.UNKNOWN && origin == Origin.NEW && !Sizes.measurable(object.getClass());
      if (size == 0 || presumed) {
        start = Start.INITIAL;
      }
    } else if (origin != Origin.IN_USE) {
      if (object.getClass() == Semaphore.class && plan.family() == Family.SEMAPHORE) {
        spec = with(spec, "permits", ((Semaphore) object).availablePermits());
      }
      spec = with(spec, "initial", count(plan, object));
      start = startsAsSpecified(spec) ? Start.INITIAL : Start.UNKNOWN;
    }
    Order order = Order.NONE;
    Comparator<Object> comparator = null;
    if (object instanceof SortedMap
        || object instanceof SortedSet
        || plan.family() == Family.PRIORITY_QUEUE) {
      try {
        comparator = comparator(object, plan);
        boolean trusted = plan.options().values() == Equality.EQUALS;
        boolean steady =
            comparator == null || trusted || Immutables.stateless(comparator, fields, code);
        order = steady ? Order.KNOWN : Order.UNRELIABLE;
      } catch (ReflectiveOperationException | RuntimeException e) {
        order = Order.UNRELIABLE;
      }
    }

    return new Traits(
        spec,
        start,
        presumed,
        order,
        order == Order.KNOWN && comparator != null ? new WeakOrder(comparator) : null,
        keys(plan, object, fields));
  }

  /** What a counter that is not the JDK's says it holds, or null. This runs application code. */
  private static @Nullable Long count(Plan plan, Object object) {
    if (plan.family() != Family.COUNTER || plan.subject().fromJdk()) {
      return null;
    }
    for (var entry : plan.mappings().entrySet()) {
      if (entry.getValue().recorded()
          && entry.getValue().reads()
          && !entry.getValue().later()
          && entry.getKey().parameters().isEmpty()) {
        try {
          return Sizes.call(object, entry.getKey().name()) instanceof Number n
                  && n.doubleValue() == Math.rint(n.doubleValue())
              ? n.longValue()
              : null;
        } catch (ReflectiveOperationException | RuntimeException e) {
          return null;
        }
      }
    }
    return null;
  }

  /**
   * Whether an object may have left its start by no watched method, now that one more of its
   * constructors has finished. One constructor often calls another and then copies contents in.
   */
  public static boolean overtaken(Plan plan, Traits traits, Object object, boolean fromNothing) {
    if (plan.family().isContainer()) {
      return Sizes.measurable(object.getClass()) ? Sizes.of(object) != 0 : !fromNothing;
    }
    Long count = count(plan, object);
    return plan.isItsOwnSpec() || (count != null && !count.equals(traits.spec().initial()));
  }

  /** A constructor's argument may be a cell's first value, so there the user must say. */
  private static boolean startsAsSpecified(Spec<?> spec) {
    return !(spec instanceof BuiltIn<?> builtIn)
        || switch (builtIn.family()) {
          case REGISTER, COUNTER -> builtIn.parameters().containsKey("initial");
          case SEMAPHORE -> builtIn.parameters().containsKey("permits");
          default -> true;
        };
  }

  private static Equality keys(Plan plan, Object object, Fields fields) {
    if (plan.subject().name().startsWith("com.google.common.")) {
      Object equivalence = fields.read(object, "keyEquivalence");
      if (equivalence != null && equivalence.getClass().getName().endsWith("Identity")) {
        return Equality.IDENTITY;
      }
    }
    return plan.keys();
  }

  private static @Nullable Integer capacity(Object object, Fields fields) {
    if (!object.getClass().getName().startsWith("java.")) {
      // A subclass may refuse for reasons of its own.
      return null;
    }
    if (object instanceof LinkedBlockingQueue || object instanceof LinkedBlockingDeque) {
      return fields.read(object, "capacity") instanceof Integer n && n < Integer.MAX_VALUE
          ? n
          : null;
    }
    return object instanceof ArrayBlockingQueue
            && fields.read(object, "items") instanceof Object[] items
        ? Integer.valueOf(items.length)
        : null;
  }

  private static Spec<?> with(Spec<?> spec, String parameter, @Nullable Number value) {
    if (value == null || !(spec instanceof BuiltIn<?> builtIn)) {
      return spec;
    }
    Map<String, String> parameters = new HashMap<>(builtIn.parameters());
    parameters.putIfAbsent(parameter, value.toString());
    return BuiltIns.named(spec.name(), parameters);
  }

  @SuppressWarnings("unchecked") // Only the object's own keys are ever passed to it.
  private static @Nullable Comparator<Object> comparator(Object object, Plan plan)
      throws ReflectiveOperationException {
    Object comparator;
    if (object instanceof SortedMap<?, ?> map) {
      comparator = map.comparator();
    } else if (object instanceof SortedSet<?> set) {
      comparator = set.comparator();
    } else if (object instanceof PriorityBlockingQueue<?> queue) {
      comparator = queue.comparator();
    } else if (object instanceof PriorityQueue<?> queue) {
      comparator = queue.comparator();
    } else {
      try {
        comparator = Sizes.call(object, "comparator");
      } catch (NoSuchMethodException e) {
        if (plan.options().specName() == null) {
          // It was only guessed to be a priority queue, and may put the largest first.
          throw e;
        }
        comparator = null;
      }
    }
    return (Comparator<Object>) comparator;
  }
}
