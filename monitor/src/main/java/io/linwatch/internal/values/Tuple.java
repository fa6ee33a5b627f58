package io.linwatch.internal.values;

import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import java.util.RandomAccess;
import org.jspecify.annotations.Nullable;

/** Several plain values as one, such as a key that a method takes in two parameters. */
public final class Tuple extends AbstractList<Object> implements RandomAccess {
  private final Object[] parts;

  private Tuple(Object[] parts) {
    this.parts = parts;
  }

  /** A tuple if every part is {@linkplain Immutables#plain plain}, and else an ordinary list. */
  @SuppressWarnings("NullAway") // The loop leaves no null.
  public static List<@Nullable Object> of(@Nullable Object... parts) {
    for (Object part : parts) {
      if (part == null || !Immutables.plain(part)) {
        return Arrays.asList(parts);
      }
    }
    return new Tuple(parts);
  }

  @Override
  public Object get(int index) {
    return parts[index];
  }

  @Override
  public int size() {
    return parts.length;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Tuple that ? Arrays.equals(parts, that.parts) : super.equals(other);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(parts);
  }
}
