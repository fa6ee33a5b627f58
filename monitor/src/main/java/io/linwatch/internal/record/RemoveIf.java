package io.linwatch.internal.record;

import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.mapping.Mapping.Result;
import io.linwatch.internal.mapping.Mapping.Role;
import io.linwatch.internal.values.Fields;
import java.lang.reflect.Field;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Wraps the predicate of a {@code removeIf} on a set or on a map's view, to record what the call
 * does. It is not atomic as a whole. Each element that the predicate accepts is one operation,
 * which lasts until the predicate is next asked: it removes that element, or that key if it still
 * has the value that the predicate saw.
 */
public final class RemoveIf implements Predicate<@Nullable Object> {
  /** What the predicate is given. */
  public enum Given {
    KEYS,
    ENTRIES,
    VALUES
  }

  private static final ClassValue<List<Field>> MAPS =
      new ClassValue<>() {
        @Override
        protected List<Field> computeValue(Class<?> type) {
          return Fields.ofInstances(type).stream()
              .filter(field -> Map.class.isAssignableFrom(field.getType()))
              .toList();
        }
      };

  private final Frame frame;
  private final Target target;
  private final Given given;
  private final Thread thread = Thread.currentThread();
  private Predicate<@Nullable Object> predicate = element -> false;
  private final Registration removal = new Registration();

  private boolean asked;
  private boolean accepted;
  private @Nullable Object value;
  private int keyHash;

  /** Whether an intercepted method has made the removal that was last accepted. */
  private boolean seen;

  /** Whether the rest of the call counts as one that may change anything. */
  private boolean forgetting;

  RemoveIf(Frame frame, Target target, Given given) {
    this.frame = frame;
    this.target = target;
    this.given = given;
  }

  @SuppressWarnings("unchecked") // It is passed exactly what this is given.
  RemoveIf around(Object wrapped) {
    predicate = (Predicate<@Nullable Object>) wrapped;
    return this;
  }

  @Override
  public boolean test(@Nullable Object element) {
    if (Thread.currentThread() != thread || frame.removeIf != this) {
      target.views.escaped(this);
      return predicate.test(element);
    }
    record(null, null, false);
    Map.Entry<?, ?> entry =
        given == Given.ENTRIES && element instanceof Map.Entry<?, ?> each ? each : null;
    Object before = entry == null ? element : entry.getValue();
    if (!predicate.test(element)) {
      return false;
    }
    // The entry of some maps shows later changes, and then it is not known what the predicate saw.
    boolean steady = entry == null || entry.getValue() == before;
    record(entry == null ? element : entry.getKey(), steady ? before : null, true);
    return true;
  }

  private void record(@Nullable Object key, @Nullable Object seenValue, boolean accept) {
    boolean wasBusy = frame.stack.busy;
    frame.stack.busy = true;
    try {
      endRemoval(true);
      asked = true;
      accepted = accept;
      value = seenValue;
      if (accept && given != Given.VALUES) {
        begin(key);
      } else if (accept && !target.binding.removesValuesByKey) {
        forget();
      }
    } catch (Throwable failure) {
      target.views.escaped(this);
    } finally {
      frame.stack.busy = wasBusy;
    }
  }

  private void begin(@Nullable Object key) {
    MappedMethod site = given == Given.KEYS ? target.binding.discard : target.binding.discardIf;
    long hash = Invocations.hash(target, key);
    keyHash = (int) hash;
    if (site == null || hash == Invocations.NO_HASH || (given != Given.KEYS && value == null)) {
      forget();
    } else if (!forgetting) {
      Unchecked missed =
          Invocations.begin(
              removal,
              target.stream(keyHash),
              site,
              frame.stack.caller(),
              key,
              keyHash,
              given == Given.KEYS ? null : value);
      if (missed != null) {
        target.binding.watch.countUnchecked(missed, 1);
      }
    }
  }

  private void forget() {
    if (!forgetting) {
      forgetting = true;
      Unchecked missed =
          Invocations.beginEverywhere(
              frame.registration, target, MappedMethod.FORGET, frame.stack.caller());
      if (missed != null) {
        target.binding.watch.countUnchecked(missed, 1);
      }
    }
  }

  /** Ends the operation for the element that was last accepted, if any. */
  void endRemoval(boolean normally) {
    if (accepted && !seen) {
      // It may remove by code of its own, and perhaps only once it has asked about every element.
      if (given == Given.VALUES && !forgetting) {
        target.binding.removesValuesByKey = false;
        target.views.disturb();
      }
      forget();
    }
    removal.respond(seen && normally ? RecordedCall.RETURNED : RecordedCall.UNKNOWN_EFFECT, null);
    removal.release();
    accepted = false;
    seen = false;
  }

  void abandon() {
    removal.release();
  }

  /**
   * Whether a change that is made inside this call is a part of it. Any other is a call of its own.
   */
  boolean includes(MappedMethod site, @Nullable Object key) {
    if (site.role != Role.OPERATION) {
      seen |= accepted && given != Given.VALUES && site == MappedMethod.FORGET;
      return !asked || forgetting || (accepted && site == MappedMethod.FORGET);
    }
    if (!accepted || (site.mayAddKey && site.result != Result.UNKNOWN)) {
      return false;
    }
    if (given == Given.VALUES && !seen) {
      target.binding.removesValuesByKey = true;
      begin(key);
    }
    boolean same = Invocations.hash(target, key) == keyHash;
    seen |= same;
    return same;
  }

  /** Notes what the elements are of a view that a map's method has returned. */
  static void noteView(Target target, String method, Object view) {
    Given given =
        switch (target.binding.discardIf == null ? "" : method) {
          case "keySet" -> Given.KEYS;
          case "entrySet" -> Given.ENTRIES;
          case "values" -> Given.VALUES;
          default -> null;
        };
    if (given != null && !target.binding.viewClasses.containsKey(view.getClass().getName())) {
      target.binding.viewClasses.put(view.getClass().getName(), given);
    }
  }

  /** What the predicate is given, if a watched set's or map's {@code removeIf} can be recorded. */
  static @Nullable Given givenBy(Target target, Object collection) {
    if (target.streams.length == 0) {
      return null;
    } else if (target.refersTo(collection)) {
      return target.binding.discard != null && collection instanceof Set ? Given.KEYS : null;
    }
    return target.binding.viewClasses.get(collection.getClass().getName());
  }

  /** The watched set that a collection is, or the watched map that one of its fields holds. */
  static @Nullable Target ownerOf(Object collection, Targets targets, Fields fields) {
    Target target = targets.find(collection);
    try {
      for (Field field : MAPS.get(collection.getClass())) {
        Object map = target == null ? fields.read(collection, field) : null;
        target = map == null ? target : targets.find(map);
      }
    } catch (ReflectiveOperationException | LinkageError unreadable) {
      return null;
    }
    return target;
  }
}
