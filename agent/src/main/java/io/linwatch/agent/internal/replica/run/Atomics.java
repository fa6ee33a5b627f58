package io.linwatch.agent.internal.replica.run;

import io.linwatch.agent.internal.replica.code.Body;
import io.linwatch.agent.internal.replica.code.ClassInfo;
import io.linwatch.agent.internal.replica.code.FieldInfo;
import io.linwatch.agent.internal.replica.code.JdkValues;
import io.linwatch.agent.internal.replica.code.Memory;
import java.lang.invoke.VarHandle;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Does for the replica's objects what {@code Unsafe} and a {@code VarHandle} do for real ones. */
final class Atomics {
  private static final Pattern FIELD_HANDLE =
      Pattern.compile("java\\.lang\\.invoke\\.VarHandle\\w+s\\$FieldInstanceRead(Only|Write)");
  private static final Pattern ARRAY_HANDLE =
      Pattern.compile("java\\.lang\\.invoke\\.VarHandle(?!ByteArrayAs)\\w+s\\$Array");

  /** For each kind of handle, the field that has its offset; none for a handle of arrays. */
  private static final Map<ClassInfo, Optional<FieldInfo>> OFFSETS = new ConcurrentHashMap<>();

  private Atomics() {}

  static boolean isUnsafe(Class<?> type) {
    return type.getName().equals("jdk.internal.misc.Unsafe");
  }

  /** A method of {@code Unsafe} whose parameters are an object, an offset and values. */
  static @Nullable Object throughUnsafe(Run run, Body method, @Nullable Object[] arguments) {
    if (method.name.endsWith("Fence")) {
      return null;
    }
    if (arguments.length < 3 || arguments[1] == null || !(arguments[2] instanceof Long offset)) {
      throw new Stop("it calls Unsafe." + method.name);
    }
    ClassInfo type = run.slots.typeOf(arguments[1]);
    int index = type.indexAt(offset);
    Type accessed = arguments.length > 3 ? method.parameters[2] : method.result;
    if (index < 0 || "VZCBSIFJDLL".charAt(accessed.getSort()) != type.sortAt(index)) {
      throw new Stop(
          "it calls Unsafe." + method.name + " across the fields of " + type.type.getTypeName());
    }
    return access(run, method.name, arguments[1], index, arguments, 3);
  }

  static @Nullable Object throughHandle(
      Run run, VarHandle handle, Link link, @Nullable Object[] arguments) {
    Optional<FieldInfo> offset =
        OFFSETS.computeIfAbsent(run.slots.typeOf(handle), Atomics::offsetField);
    int index =
        offset.isPresent()
            ? run.slots
                .typeOf(arguments[1])
                .indexAt((Long) Objects.requireNonNull(Memory.read(handle, offset.get())))
            : (Integer) Objects.requireNonNull(arguments[2]);
    return access(run, link.name, arguments[1], index, arguments, offset.isPresent() ? 2 : 3);
  }

  private static Optional<FieldInfo> offsetField(ClassInfo handle) {
    if (!FIELD_HANDLE.matcher(handle.type.getName()).matches()
        && !ARRAY_HANDLE.matcher(handle.type.getName()).matches()) {
      throw new Stop("it uses a " + handle.type.getName());
    }
    return Stream.of(handle.fields).filter(field -> field.name().equals("fieldOffset")).findAny();
  }

  private static @Nullable Object access(
      Run run,
      String name,
      @Nullable Object holder,
      int index,
      @Nullable Object[] arguments,
      int first) {
    Object old = run.slots.read(holder, index);
    if (first == arguments.length) {
      return old;
    }
    char sort = run.slots.typeOf(holder).sortAt(index);
    Object value =
        sort == 'L' ? arguments[first] : JdkValues.toStack(JdkValues.toBox(arguments[first], sort));
    if (name.contains("ompareAnd")) {
      boolean expected =
          sort == 'L'
              ? run.slots.identical(old, value)
              : Objects.equals(run.needed(old), run.needed(value));
      if (expected) {
        run.slots.write(holder, index, arguments[first + 1]);
      }
      return name.contains("Exchange") ? old : (Object) (expected ? 1 : 0);
    }
    if (name.startsWith("getAnd") && !name.startsWith("getAndSet")) {
      int onInts =
          name.startsWith("getAndAdd")
              ? Opcodes.IADD
              : name.contains("Xor")
                  ? Opcodes.IXOR
                  : name.contains("BitwiseOr") ? Opcodes.IOR : Opcodes.IAND;
      int opcode = Type.getType(String.valueOf(sort)).getOpcode(onInts);
      value =
          Arithmetic.binary(
              opcode, (Number) Objects.requireNonNull(old), (Number) Objects.requireNonNull(value));
    }
    run.slots.write(holder, index, value);
    return old;
  }
}
