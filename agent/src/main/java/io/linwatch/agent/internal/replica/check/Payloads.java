package io.linwatch.agent.internal.replica.check;

import io.linwatch.agent.internal.replica.calls.CallRecord;
import io.linwatch.agent.internal.replica.code.FieldInfo;
import io.linwatch.agent.internal.replica.code.JdkValues;
import io.linwatch.agent.internal.replica.code.Memory;
import io.linwatch.agent.internal.replica.code.Program;
import io.linwatch.agent.internal.replica.code.UnreadableCode;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Estimates what recorded calls keep alive: mostly the large strings and arrays that they met. */
final class Payloads {
  private static final int MOST_OBJECTS = 24;
  private static final int LARGE = 512;

  private final IdentityHashMap<Object, Object> counted = new IdentityHashMap<>(2);
  private final List<Object> next = new ArrayList<>();
  private long bytes;

  long of(CallRecord call) {
    bytes = call.bytes();
    for (Object argument : call.arguments()) {
      meet(argument);
    }
    meet(call.returned);
    for (int i = 0; i < call.details().answerCount; i++) {
      meet(call.details().answers[i].value);
    }
    try {
      for (int n = 0; n < next.size(); n++) {
        lookInto(call.owner().program, next.get(n));
      }
    } catch (UnreadableCode e) {
      bytes += LARGE;
    }
    next.clear();
    return bytes;
  }

  private void lookInto(Program program, Object object) {
    if (object instanceof Object[] elements) {
      Arrays.stream(elements).limit(4).forEach(this::meet);
    } else if (!(object instanceof Thread || object instanceof Class || object instanceof Enum)) {
      for (FieldInfo field : program.info(object.getClass()).fields) {
        meet(field.sort() == 'L' ? Memory.read(object, field) : null);
      }
    }
  }

  private void meet(@Nullable Object value) {
    if (value == null) {
      return;
    }
    boolean array = value.getClass().isArray();
    long size =
        value instanceof String text
            ? text.length()
            : array ? (value instanceof byte[] ? 1L : 8L) * Array.getLength(value) : 0;
    bytes += 32 + (size < LARGE || counted.put(value, value) == null ? size : 0);
    if (next.size() < MOST_OBJECTS && (array ? value instanceof Object[] : !JdkValues.is(value))) {
      next.add(value);
    }
  }
}
