package io.linwatch.internal.record;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What a {@code drainTo} took. The checker makes one removal of each element.
 *
 * @param left how many elements the queue held afterwards, if that is known
 */
public record Drained(List<Object> elements, long left) {
  private static final int MOST = 4_096;

  /**
   * The size of a collection that appends what it is given, and runs no code of the application's;
   * else -1.
   */
  static int sizeOf(@Nullable Object collection) {
    Class<?> type = collection == null ? null : collection.getClass();
    return collection instanceof Collection<?> known
            && (type == ArrayList.class || type == LinkedList.class || type == ArrayDeque.class)
        ? known.size()
        : -1;
  }

  /** Null unless the collection has grown by just as many as the call says that it moved. */
  static @Nullable Drained of(
      @Nullable Object collection, int before, @Nullable Object returned, long left) {
    if (before < 0
        || !(returned instanceof Integer count)
        || count > MOST
        || sizeOf(collection) != before + count) {
      return null;
    }
    try {
      Collection<?> added =
          collection instanceof List<?> list
              ? list.subList(before, before + count)
              : ((Collection<?>) Objects.requireNonNull(collection)).stream().skip(before).toList();
      return new Drained(List.copyOf(added), left);
    } catch (RuntimeException changedMeanwhileOrNull) {
      return null;
    }
  }

  /** The removals of a call, each of which has ended. */
  public List<RecordedCall> removals(RecordedCall whole) {
    MappedMethod removal = Objects.requireNonNull(whole.method.perElement);
    return elements.stream()
        .<RecordedCall>map(element -> new RecordedCall.Part(whole, removal, element))
        .toList();
  }
}
