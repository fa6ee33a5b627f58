package io.linwatch.agent.internal.replica.heap;

import io.linwatch.agent.internal.replica.code.JdkValues;
import org.jspecify.annotations.Nullable;

/** Hashes of 64 bits. A state's is the sum of those of its changed slots. */
final class Fingerprints {
  private Fingerprints() {}

  static long of(Obj holder, int index, @Nullable Object value) {
    return mix(mix(holder.id + index) ^ of(value));
  }

  static long of(@Nullable Object value) {
    if (value instanceof Obj object) {
      return object.id;
    } else if (value instanceof Long || value instanceof Integer) {
      return mix(((Number) value).longValue()) + (value instanceof Long ? 1 : 2);
    } else if (value instanceof Double number) {
      return mix(Double.doubleToRawLongBits(number)) + 3;
    } else if (value == null || !JdkValues.is(value)) {
      return mix(System.identityHashCode(value));
    }
    String text = value.toString();
    long hash = value.getClass().hashCode();
    for (int i = 0; i < text.length(); i++) {
      hash = (hash ^ text.charAt(i)) * 0x9E3779B97F4A7C15L;
      hash ^= hash >>> 29;
    }
    return hash;
  }

  static long mix(long bits) {
    long hash = (bits ^ (bits >>> 32) ^ 0x2545F4914F6CDD1DL) * 0x9E3779B97F4A7C15L;
    hash = (hash ^ (hash >>> 29)) * 0xBF58476D1CE4E5B9L;
    return hash ^ (hash >>> 32);
  }
}
