package io.linwatch.internal.engine;

import io.linwatch.internal.history.Opaque;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.mapping.Equality;
import io.linwatch.internal.mapping.Mapping.Result;
import io.linwatch.internal.mapping.Mocks;
import io.linwatch.internal.mapping.Plan;
import io.linwatch.internal.mapping.Traits;
import io.linwatch.internal.record.MappedMethod;
import io.linwatch.internal.record.RecordedCall;
import io.linwatch.internal.record.Target;
import io.linwatch.internal.specs.CapturedArgument;
import io.linwatch.internal.specs.Family;
import io.linwatch.internal.specs.PoolSpec;
import io.linwatch.internal.track.SpecException;
import io.linwatch.internal.values.CodeReader;
import io.linwatch.internal.values.EqualKeys;
import io.linwatch.internal.values.HashedKey;
import io.linwatch.internal.values.Identity;
import io.linwatch.internal.values.Immutables;
import io.linwatch.internal.values.Keys;
import io.linwatch.internal.values.Rank;
import io.linwatch.internal.values.SortedKeys;
import io.linwatch.internal.values.Token;
import io.linwatch.internal.values.Tuple;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Replaces the application's objects in one stream's calls with stand-ins that a tracker can hold.
 */
final class Translator {
  private static final Opaque NULL_KEY = new Opaque.Named("null");
  private static final Long SAME_RANK = 0L;
  private static final int SWEEPS_HELD = 5;

  private final Traits traits;
  private final Equality values;
  private final boolean ordered;
  private final boolean prioritised;
  private final boolean counter;

  /** Whether a counter can be given a fraction. If not, its spec cannot explain one. */
  private final boolean takesFractions;

  private final boolean pool;
  private final CodeReader code;
  private final int keyLimit;

  private @Nullable Keys keys;
  private @Nullable Immutables immutables;

  /** Whether priorities go unjudged, because the elements could change before they are compared. */
  private boolean allTie;

  private boolean ranked;
  private boolean changedMeaning;

  /**
   * Sweeps to go until the application objects that are held strongly count as stale; 0 if none.
   */
  private int sweepsLeft;

  Translator(Target target, int keyLimit) {
    this.traits = target.traits;
    this.keyLimit = keyLimit;
    values = target.binding.plan.values();
    code = target.binding.code;
    counter = Family.of(traits.spec()) == Family.COUNTER;
    takesFractions = counter && takesDouble(target.binding.plan);
    pool = traits.spec() instanceof PoolSpec;
    ordered = traits.order() != Traits.Order.NONE;
    prioritised = ordered && target.binding.plan.family().isQueue();
    allTie = traits.order() == Traits.Order.UNRELIABLE;
  }

  /**
   * Translates the key and the argument.
   *
   * @return false if the key cannot be identified any more, a counter is given a number that
   *     rounds, or a plain class a mock
   */
  boolean invocation(RecordedCall call, byte ending) {
    MappedMethod site = call.method;
    if (site.result == Result.RAW || site.result == Result.RAW_OR_THROWN) {
      // A copy of a mock would not give its answers.
      return !isMock(call.argument())
          && !(site.several
              && call.argument() instanceof List<?> all
              && all.stream().anyMatch(Translator::isMock));
    }
    // A rate limiter's period is a key that no parameter gives.
    Object key = site.keyed ? null : call.key();
    if (site.keyed) {
      key = key(call, ending);
      if (key == null) {
        return false;
      }
    }
    String name =
        ending == RecordedCall.ONLY_READ
            ? "get"
            : ending == RecordedCall.DISOWNED ? "disown" : call.name();
    if (site.keyIsArgument) {
      call.restate(name, null, key);
    } else {
      Object raw = call.argument();
      if (counter
          && raw != null
          && !(raw instanceof List)
          && !isExact(number(call, raw, "argument"))) {
        return false;
      }
      Object argument = raw == null ? null : site.several ? each(raw) : value(raw);
      if (argument != raw || key != call.key() || ending >= RecordedCall.ONLY_READ) {
        call.restate(name, key, argument);
      }
    }
    return true;
  }

  /** Whether a call can be translated with no risk of failing, or of changing any stand-in. */
  boolean steady(RecordedCall call) {
    return !ordered
        && call.method.result != Result.RAW_OR_THROWN
        && !(call.key() instanceof HashedKey)
        && !(counter && call.argument() != null && !isExact(call.argument()));
  }

  private static boolean takesDouble(Plan plan) {
    return plan.mappings().entrySet().stream()
        .filter(method -> method.getValue().type() != null)
        .flatMap(method -> method.getKey().parameters().stream())
        .anyMatch(type -> type.matches("double|java\\.lang\\.(Double|Number|Object)"));
  }

  private static boolean isMock(@Nullable Object argument) {
    return argument instanceof CapturedArgument captured && Mocks.isMock(captured.referent());
  }

  private Object number(RecordedCall call, Object value, String role) {
    if (value instanceof Number) {
      return value;
    }
    throw new SpecException(
        traits.spec(),
        call.name(),
        new IllegalArgumentException(
            "its %s is a %s, not a number".formatted(role, value.getClass().getName())));
  }

  /**
   * Whether a value is a number that adds up the same in any order: a whole one that its type has
   * not rounded, or a small double in steps of a power of two, such as 0.25.
   */
  private boolean isExact(Object value) {
    if (value instanceof Long || value instanceof Integer) {
      return true;
    }
    if (!(value instanceof Number number) || !Immutables.plain(value)) {
      return false;
    }
    double exact = number.doubleValue();
    if (takesFractions && value instanceof Double && Math.abs(exact) < 1L << 32) {
      return exact * 65_536 == Math.rint(exact * 65_536);
    }
    return exact == Math.rint(exact)
        && Math.abs(exact) < (value instanceof Float ? 1 << 24 : 1L << 53);
  }

  /** Sets the status and the result of a call that has ended. */
  void response(RecordedCall call, byte ending) {
    if (ending != RecordedCall.RETURNED
        && ending != RecordedCall.ONLY_READ
        && !(ending == RecordedCall.DISOWNED && call.name().equals("disown"))) {
      call.end(ending == RecordedCall.NO_EFFECT ? Status.FAILED : Status.UNKNOWN, null);
      return;
    }
    Object result = call.result();
    if (counter
        && result != null
        && !(result instanceof Boolean)
        && !isExact(number(call, result, "result"))) {
      call.end(Status.UNKNOWN, null);
      return;
    }
    if (result != null) {
      result =
          switch (call.method.result) {
            case VALUE, PRIMITIVE, VALUE_OR_NO_EFFECT, LOADED -> value(result);
            case VALUES, FIELDS -> each(result);
            case COMPUTED -> call.method.pairResult ? computed(result) : value(result);
            default -> result;
          };
    }
    call.end(Status.OK, result);
  }

  private @Nullable Object key(RecordedCall call, byte ending) {
    Object raw = call.key();
    if (raw == null) {
      return NULL_KEY;
    }
    if (traits.keys() == Equality.IDENTITY) {
      return new Identity(raw);
    }
    if (traits.order() == Traits.Order.UNRELIABLE) {
      return null;
    }
    boolean sorted = traits.order() == Traits.Order.KNOWN;
    if (!sorted && !(raw instanceof HashedKey)) {
      // A pool's keys only share out its limit, so to tell equal ones apart is harmless.
      return pool && !Immutables.plain(raw) ? new Identity(raw) : raw;
    }
    if (keys == null) {
      keys = sorted ? new SortedKeys(traits.comparator(), code, keyLimit) : new EqualKeys(keyLimit);
    }
    return keys.of(raw, mayHaveInserted(call, ending));
  }

  private static boolean mayHaveInserted(RecordedCall call, byte ending) {
    if (!call.method.mayAddKey || ending == RecordedCall.ONLY_READ) {
      return false;
    }
    Object result = ending == RecordedCall.RETURNED ? call.result() : null;
    if (call.method.keyIsArgument) {
      return !Boolean.FALSE.equals(result);
    }
    return result == null
        || (call.method.pairResult
            ? ((List<?>) result).get(0) == null
            : call.method.result == Result.COMPUTED || call.method.result == Result.LOADED);
  }

  private Object value(Object raw) {
    if (counter && raw instanceof Number number && !(raw instanceof Integer)) {
      boolean fraction = number instanceof Double real && real != Math.rint(real);
      return number instanceof Long || fraction ? raw : (Object) number.longValue();
    }
    Object standIn;
    if (values == Equality.EQUALS) {
      standIn = raw instanceof byte[] bytes ? ByteBuffer.wrap(bytes.clone()) : held(raw);
    } else if (values == Equality.AUTO ? Immutables.plain(raw) : raw instanceof Tuple) {
      standIn = raw;
    } else {
      standIn = new Identity(raw);
    }
    return prioritised ? ranked(raw, standIn) : standIn;
  }

  private Object ranked(Object raw, Object standIn) {
    if (immutables == null) {
      immutables = new Immutables();
    }
    if (!allTie
        && ((values != Equality.EQUALS && !immutables.keepsItsRank(raw, code))
            || (!Immutables.plain(raw) && Mocks.isMock(raw)))) {
      allTie = true;
      changedMeaning |= ranked;
    }
    if (allTie) {
      return List.of(SAME_RANK, standIn);
    }
    ranked = true;
    boolean ranksItself = standIn == raw && traits.comparator() == null && Immutables.plain(raw);
    return ranksItself ? raw : List.of(new Rank(held(raw), traits.comparator()), standIn);
  }

  private Object held(Object raw) {
    if (!Immutables.permanent(raw.getClass())) {
      sweepsLeft = SWEEPS_HELD;
    }
    return raw;
  }

  private Object each(Object list) {
    if (!(list instanceof List<?> items)) {
      return list;
    }
    List<@Nullable Object> standIns = new ArrayList<>(items.size());
    for (Object item : items) {
      standIns.add(item == null ? null : value(item));
    }
    return standIns;
  }

  private Object computed(Object pair) {
    Object seen = ((List<?>) pair).get(0);
    Object stored = ((List<?>) pair).get(1);
    return Arrays.asList(seen == null ? null : value(seen), stored == null ? null : value(stored));
  }

  /** Whether the stand-ins given so far have become void, since this was last asked. */
  boolean changedMeaning() {
    boolean answer = changedMeaning;
    changedMeaning = false;
    return answer;
  }

  /** Whether calls go unchecked because it is not known which keys are the same. */
  boolean keysUnknown() {
    return traits.order() == Traits.Order.UNRELIABLE && !prioritised;
  }

  boolean allTie() {
    return prioritised && allTie;
  }

  /** The stand-ins for application keys, if there have been any. */
  @Nullable Keys keys() {
    return keys;
  }

  /**
   * Lets go of the application objects that are idle keys. The tracker must go too if it holds
   * objects of a class that could be unloaded, and no such object has come for a while.
   */
  void sweep(Pending pending) {
    if (sweepsLeft > 0 && --sweepsLeft == 0) {
      changedMeaning = true;
    }

    if (keys != null) {
      List<Token> inUse = new ArrayList<>();
      for (RecordedCall call : pending.list()) {
        if ((call.method.keyIsArgument ? call.argument() : call.key()) instanceof Token token) {
          inUse.add(token);
        }
      }
      keys.sweep(inUse);
    }
  }

  long footprint() {
    return keys == null ? 0 : keys.footprint();
  }
}
