package io.linwatch.internal.record;

import io.linwatch.internal.mapping.Mapping.Result;
import io.linwatch.internal.values.Immutables;
import java.util.Arrays;
import java.util.concurrent.Callable;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.LongFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Wraps the function given to {@code compute} or {@code merge}, to learn which value it saw. */
public abstract class FunctionWrapper {
  /** Stands for a call whose function and result leave open what it did. */
  static final Object AMBIGUOUS = new Object();

  private final boolean once;
  boolean ran;

  /** Whether the application's function is running now. */
  boolean running;

  private @Nullable Object seen;
  private @Nullable Object made;

  private FunctionWrapper(boolean once) {
    this.once = once;
  }

  /** Wraps a call's function if the call's result needs that, or else returns it as it is. */
  @SuppressWarnings("unchecked") // The wrapper passes on exactly what it is given.
  public static @Nullable Object wrap(
      Frame frame, @Nullable Object function, @Nullable Object mergedValue) {
    if (frame.removeIf != null && function != null) {
      return frame.removeIf.around(function);
    }
    Target target = frame.target;
    if (function == null
        || target == null
        || !frame.entered
        || (frame.site.result != Result.COMPUTED && frame.site.result != Result.LOADED)) {
      return function;
    }
    if (frame.site.result == Result.LOADED) {
      frame.spy = new Loader(function);
      return frame.spy;
    }
    boolean once = target.binding.computesOnce;
    frame.spy =
        !frame.site.pairResult
            ? new OnKey(once, (Function<@Nullable Object, @Nullable Object>) function)
            : new OnValue(
                frame.site.operation,
                once,
                (BiFunction<@Nullable Object, @Nullable Object, @Nullable Object>) function,
                mergedValue);
    return frame.spy;
  }

  /** The operation's result, given the method's. */
  abstract @Nullable Object explain(@Nullable Object returned);

  /** Stands for a loader that is known not to have run. */
  static final FunctionWrapper NOT_RUN = new Loader(AMBIGUOUS);

  /** Stands for any of the JDK's types of loader. The method that it is passed to knows which. */
  @SuppressWarnings({"unchecked", "FunctionalInterfaceClash"})
  private static final class Loader extends FunctionWrapper
      implements Callable<@Nullable Object>,
          Supplier<@Nullable Object>,
          Function<@Nullable Object, @Nullable Object>,
          LongFunction<@Nullable Object>,
          IntFunction<@Nullable Object> {
    private final Object loader;

    Loader(Object loader) {
      super(false);
      this.loader = loader;
    }

    private Object used() {
      ran = true;
      return loader;
    }

    @Override
    public @Nullable Object call() throws Exception {
      return ((Callable<?>) used()).call();
    }

    @Override
    public @Nullable Object get() {
      return ((Supplier<?>) used()).get();
    }

    @Override
    public @Nullable Object apply(@Nullable Object key) {
      return ((Function<@Nullable Object, ?>) used()).apply(key);
    }

    @Override
    public @Nullable Object apply(long key) {
      return ((LongFunction<?>) used()).apply(key);
    }

    @Override
    public @Nullable Object apply(int key) {
      return ((IntFunction<?>) used()).apply(key);
    }

    @Override
    @Nullable Object explain(@Nullable Object returned) {
      return returned;
    }
  }

  private static final class OnKey extends FunctionWrapper
      implements Function<@Nullable Object, @Nullable Object> {
    private final Function<@Nullable Object, @Nullable Object> function;

    OnKey(boolean once, Function<@Nullable Object, @Nullable Object> function) {
      super(once);
      this.function = function;
    }

    @Override
    public @Nullable Object apply(@Nullable Object key) {
      ran = true;
      running = true;
      try {
        return function.apply(key);
      } finally {
        running = false;
      }
    }

    @Override
    @Nullable Object explain(@Nullable Object returned) {
      return returned;
    }
  }

  private static final class OnValue extends FunctionWrapper
      implements BiFunction<@Nullable Object, @Nullable Object, @Nullable Object> {
    private final BiFunction<@Nullable Object, @Nullable Object, @Nullable Object> function;
    private final String operation;
    private final @Nullable Object mergedValue;

    OnValue(
        String operation,
        boolean once,
        BiFunction<@Nullable Object, @Nullable Object, @Nullable Object> function,
        @Nullable Object mergedValue) {
      super(once);
      this.function = function;
      this.operation = operation;
      this.mergedValue = mergedValue;
    }

    @Override
    public @Nullable Object apply(@Nullable Object first, @Nullable Object second) {
      ran = true;
      super.seen = operation.equals("merge") ? first : second;
      running = true;
      try {
        super.made = function.apply(first, second);
        return super.made;
      } finally {
        running = false;
      }
    }

    /**
     * A map that retries may run the function, lose the race and then find the key absent. If both
     * give the same result, it cannot be told which happened.
     */
    @Override
    Object explain(@Nullable Object returned) {
      boolean fromFunction = ran && returned == super.made;
      boolean fromAbsence = !operation.equals("compute") && returned == mergedValue;
      // It may also remove by equals, and so take out an equal copy of what the function saw.
      boolean tookCopy = returned == null && super.seen != null && !Immutables.plain(super.seen);
      if (fromFunction && (super.once || !(fromAbsence || tookCopy))) {
        return Arrays.asList(super.seen, returned);
      }
      return fromAbsence && !fromFunction ? Arrays.asList(null, returned) : AMBIGUOUS;
    }
  }
}
