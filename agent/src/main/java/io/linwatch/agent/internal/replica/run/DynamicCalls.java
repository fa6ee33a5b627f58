package io.linwatch.agent.internal.replica.run;

import io.linwatch.agent.internal.replica.code.ClassInfo;
import io.linwatch.agent.internal.replica.code.FieldInfo;
import io.linwatch.agent.internal.replica.code.JdkValues;
import io.linwatch.agent.internal.replica.code.Site;
import java.util.Arrays;
import java.util.Objects;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;

/** Does what the JDK's bootstrap methods would link an {@code invokedynamic} to. */
final class DynamicCalls {
  private DynamicCalls() {}

  static @Nullable Object call(
      Run run,
      Link link,
      @Nullable Site site,
      @Nullable Site caller,
      @Nullable Object[] arguments) {
    InvokeDynamicInsnNode call = (InvokeDynamicInsnNode) link.instruction;
    return switch (call.bsm.getName()) {
      case "metafactory", "altMetafactory" ->
          run.slots.adopt(
              new Closure(link.lambdaType(), arguments.clone(), link.method(), site, caller),
              false);
      case "makeConcatWithConstants" ->
          Arrays.stream(arguments).anyMatch(each -> each == Run.UNKNOWN)
              ? Run.UNKNOWN
              : concatenate(run, call, arguments);
      case "typeSwitch" ->
          firstCase(
              run,
              link,
              call.bsmArgs,
              arguments[0],
              (Integer) Objects.requireNonNull(arguments[1]));
      default -> {
        if (!call.bsm.getOwner().equals("java/lang/runtime/ObjectMethods")) {
          throw new Stop("it calls " + link + ", which is linked at run time");
        }
        yield ofRecord(run, link.from.owner, link.name, arguments);
      }
    };
  }

  private static String concatenate(
      Run run, InvokeDynamicInsnNode call, @Nullable Object[] arguments) {
    Type[] types = Type.getArgumentTypes(call.desc);
    StringBuilder text = new StringBuilder();
    int argument = 0;
    int constant = 1;
    String recipe = (String) call.bsmArgs[0];
    for (int i = 0; i < recipe.length(); i++) {
      char letter = recipe.charAt(i);
      if (letter == 1) {
        text.append(
            run.invoker.text(
                JdkValues.toBox(arguments[argument], types[argument++].getDescriptor().charAt(0))));
      } else {
        text.append(letter == 2 ? call.bsmArgs[constant++] : (Object) letter);
      }
    }
    run.allocate(text.length() / 8);
    return text.toString();
  }

  private static int firstCase(
      Run run, Link link, Object[] labels, @Nullable Object value, int from) {
    for (int i = from; value != null && i < labels.length; i++) {
      if (!(labels[i] instanceof Type || labels[i] instanceof String)) {
        throw new Stop("it switches on a constant in " + link.from);
      }
      if (labels[i] instanceof Type type
          ? run.slots.isInstance(value, link.from.owner.resolve(type).type)
          : labels[i].equals(value)) {
        return i;
      }
    }
    return value == null ? -1 : labels.length;
  }

  private static Object ofRecord(
      Run run, ClassInfo type, String method, @Nullable Object[] arguments) {
    if (method.equals("equals") && !run.slots.isInstance(arguments[1], type.type)) {
      return 0;
    }
    StringJoiner text = new StringJoiner(", ", type.type.getSimpleName() + "[", "]");
    int hash = 0;
    for (FieldInfo field : type.fields) {
      Object value = JdkValues.toBox(run.slots.read(arguments[0], field.index()), field.sort());
      switch (method) {
        case "toString" -> text.add(field.name() + "=" + run.invoker.text(value));
        case "hashCode" ->
            hash =
                31 * hash
                    + (value == null
                        ? 0
                        : (Integer)
                            Objects.requireNonNull(run.invoker.virtual("hashCode", "()I", value)));
        default -> {
          Object other = JdkValues.toBox(run.slots.read(arguments[1], field.index()), field.sort());
          if (value != other
              && (value == null
                  || Objects.equals(
                      run.invoker.virtual("equals", "(Ljava/lang/Object;)Z", value, other), 0))) {
            return 0;
          }
        }
      }
    }
    return method.equals("toString")
        ? text.toString()
        : method.equals("hashCode") ? (Object) hash : (Object) 1;
  }
}
