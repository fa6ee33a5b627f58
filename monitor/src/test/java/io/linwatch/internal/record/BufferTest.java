package io.linwatch.internal.record;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BufferTest {
  private final Buffer buffer = new Buffer(4, false);

  private static List<RecordedCall> events(int count) {
    return IntStream.range(0, count)
        .mapToObj(i -> new RecordedCall(null, MappedMethod.FORGET, "any", null, i))
        .toList();
  }

  private List<RecordedCall> drain() {
    List<RecordedCall> taken = new ArrayList<>();
    for (RecordedCall next = buffer.peek(); next != null; next = buffer.peek()) {
      taken.add(next);
      buffer.advance();
    }
    return taken;
  }

  private static Object read(Object holder, String name) throws IllegalAccessException {
    for (Class<?> type = holder.getClass(); ; type = type.getSuperclass()) {
      for (Field field : type.getDeclaredFields()) {
        if (field.getName().equals(name)) {
          field.setAccessible(true);
          return field.get(holder);
        }
      }
    }
  }

  @Test
  void theLateStoreOfAStalledCallerOverwritesNothing() throws Exception {
    List<RecordedCall> before = events(3);
    before.forEach(buffer::offer);
    // The first caller has claimed its slot, and has yet to store.
    Object[] slots = (Object[]) read(read(buffer, "events"), "buffer");
    slots[0] = null;
    long produced = buffer.produced();

    buffer.giveUpOnHole();
    assertThat(drain()).isEmpty();
    buffer.giveUpOnHole();
    assertThat(drain()).isEqualTo(before.subList(1, 3));
    assertThat(buffer.consumed()).isGreaterThanOrEqualTo(produced);

    List<RecordedCall> after = events(4);
    assertThat(after).allMatch(buffer::offer);
    slots[0] = before.get(0);

    assertThat(drain()).isEqualTo(after);
    assertThat(buffer.consumed()).isEqualTo(buffer.produced());
  }
}
