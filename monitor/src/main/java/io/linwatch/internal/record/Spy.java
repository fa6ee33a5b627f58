package io.linwatch.internal.record;

import io.linwatch.internal.values.Immutables;
import java.util.Arrays;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Wraps the function given to {@code compute} or {@code merge}, to learn which value it saw. */
abstract class Spy {
  /** Stands for a call whose function and result leave open what it did. */
  static final Object AMBIGUOUS = new Object();

  private final Frame frame;
  private final boolean once;
  boolean ran;
  private @Nullable Object seen;
  private @Nullable Object made;

  private Spy(Frame frame, boolean once) {
    this.frame = frame;
    this.once = once;
  }

  @SuppressWarnings("unchecked") // The wrapper passes on exactly what it is given.
  static Spy on(Frame frame, Object function, boolean once, @Nullable Object mergedValue) {
    return !frame.site.pairResult
        ? new OnKey(frame, once, (Function<@Nullable Object, @Nullable Object>) function)
        : new OnValue(
            frame,
            once,
            (BiFunction<@Nullable Object, @Nullable Object, @Nullable Object>) function,
            mergedValue);
  }

  /** The operation's result, given the method's. */
  abstract @Nullable Object explain(@Nullable Object returned);

  private static final class OnKey extends Spy
      implements Function<@Nullable Object, @Nullable Object> {
    private final Function<@Nullable Object, @Nullable Object> function;

    OnKey(Frame frame, boolean once, Function<@Nullable Object, @Nullable Object> function) {
      super(frame, once);
      this.function = function;
    }

    @Override
    public @Nullable Object apply(@Nullable Object key) {
      ran = true;
      super.frame.inCallback = true;
      try {
        return function.apply(key);
      } finally {
        super.frame.inCallback = false;
      }
    }

    @Override
    @Nullable Object explain(@Nullable Object returned) {
      return returned;
    }
  }

  private static final class OnValue extends Spy
      implements BiFunction<@Nullable Object, @Nullable Object, @Nullable Object> {
    private final BiFunction<@Nullable Object, @Nullable Object, @Nullable Object> function;
    private final String operation;
    private final @Nullable Object mergedValue;

    OnValue(
        Frame frame,
        boolean once,
        BiFunction<@Nullable Object, @Nullable Object, @Nullable Object> function,
        @Nullable Object mergedValue) {
      super(frame, once);
      this.function = function;
      this.operation = frame.site.operation;
      this.mergedValue = mergedValue;
    }

    @Override
    public @Nullable Object apply(@Nullable Object first, @Nullable Object second) {
      ran = true;
      super.seen = operation.equals("merge") ? first : second;
      super.frame.inCallback = true;
      try {
        super.made = function.apply(first, second);
        return super.made;
      } finally {
        super.frame.inCallback = false;
      }
    }

    /**
     * A map that retries may run the function, lose the race and then find the key absent. If both
     * stories end in the same result, there is no telling which happened.
     */
    @Override
    Object explain(@Nullable Object returned) {
      boolean fromFunction = ran && returned == super.made;
      boolean fromAbsence = !operation.equals("compute") && returned == mergedValue;
      // It may also remove by equals, and so take out a twin of what the function saw.
      boolean tookTwin = returned == null && super.seen != null && !Immutables.plain(super.seen);
      if (fromFunction && (super.once || !(fromAbsence || tookTwin))) {
        return Arrays.asList(super.seen, returned);
      }
      return fromAbsence && !fromFunction ? Arrays.asList(null, returned) : AMBIGUOUS;
    }
  }
}
