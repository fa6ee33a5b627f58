package io.linwatch.agent.internal.replica.code;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Reads the fields and elements of real objects. It has no way to write, and runs none of their
 * code. Values come as the interpreter holds them: see {@link JdkValues#toStack}.
 */
public final class Memory {
  private static final MethodHandle FIELD_OFFSET =
      unsafe("objectFieldOffset", long.class, Field.class);
  private static final MethodHandle STATIC_OFFSET =
      unsafe("staticFieldOffset", long.class, Field.class);
  private static final MethodHandle STATIC_BASE =
      unsafe("staticFieldBase", Object.class, Field.class);
  private static final MethodHandle ARRAY_BASE = unsafe("arrayBaseOffset", long.class, Class.class);
  private static final MethodHandle ARRAY_SCALE =
      unsafe("arrayIndexScale", long.class, Class.class);
  private static final MethodHandle UNINITIALISED =
      unsafe("shouldBeInitialized", boolean.class, Class.class);
  private static final MethodHandle REFERENCE =
      unsafe("getReference", Object.class, Object.class, long.class);
  private static final MethodHandle LONG = unsafe("getLong", long.class, Object.class, long.class);
  private static final MethodHandle INT = unsafe("getInt", int.class, Object.class, long.class);
  private static final MethodHandle SHORT = unsafe("getShort", int.class, Object.class, long.class);
  private static final MethodHandle BYTE = unsafe("getByte", int.class, Object.class, long.class);

  private Memory() {}

  private static MethodHandle unsafe(String name, Class<?> result, Class<?>... parameters) {
    try {
      Class<?> type = Class.forName("jdk.internal.misc.Unsafe");
      return MethodHandles.lookup()
          .unreflect(type.getMethod(name, parameters))
          .bindTo(type.getMethod("getUnsafe").invoke(null))
          .asType(MethodType.methodType(result, parameters));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(name, e);
    }
  }

  /** The value of an instance field. */
  public static @Nullable Object read(Object holder, FieldInfo field) {
    return at(field.owner().cast(Objects.requireNonNull(holder)), field);
  }

  /** The value of a static field, whose class must be {@link #initialised}. */
  public static @Nullable Object readStatic(FieldInfo field) {
    return at(field.base(), field);
  }

  /** An element of an array. */
  public static @Nullable Object element(Object array, int index) {
    return array instanceof Object[] references
        ? references[index]
        : JdkValues.toStack(Array.get(array, index));
  }

  private static @Nullable Object at(Object base, FieldInfo field) {
    long at = field.offset();
    try {
      return switch (field.sort()) {
        case 'L' -> (Object) REFERENCE.invokeExact(base, at);
        case 'J' -> (Object) (long) LONG.invokeExact(base, at);
        case 'D' -> (Object) Double.longBitsToDouble((long) LONG.invokeExact(base, at));
        case 'I' -> (Object) (int) INT.invokeExact(base, at);
        case 'F' -> (Object) Float.intBitsToFloat((int) INT.invokeExact(base, at));
        case 'S' -> (Object) (int) SHORT.invokeExact(base, at);
        case 'C' -> (Object) ((int) SHORT.invokeExact(base, at) & 0xFFFF);
        default -> (Object) (int) BYTE.invokeExact(base, at);
      };
    } catch (Throwable e) {
      throw new IllegalStateException(e);
    }
  }

  public static boolean initialised(Class<?> type) {
    try {
      return !(boolean) UNINITIALISED.invokeExact(type);
    } catch (Throwable e) {
      throw new IllegalStateException(e);
    }
  }

  static long offset(Field field) {
    return (Long)
        call(Modifier.isStatic(field.getModifiers()) ? STATIC_OFFSET : FIELD_OFFSET, field);
  }

  static Object base(Field field) {
    return call(STATIC_BASE, field);
  }

  static long arrayBase(Class<?> type) {
    return (Long) call(ARRAY_BASE, type);
  }

  static long arrayScale(Class<?> type) {
    return (Long) call(ARRAY_SCALE, type);
  }

  private static Object call(MethodHandle handle, Object argument) {
    try {
      return handle.invoke(argument);
    } catch (Throwable e) {
      throw new IllegalStateException(e);
    }
  }
}
