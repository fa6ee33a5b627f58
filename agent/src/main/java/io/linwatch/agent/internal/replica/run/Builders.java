package io.linwatch.agent.internal.replica.run;

import io.linwatch.agent.internal.replica.code.Body;
import io.linwatch.agent.internal.replica.code.JdkValues;
import io.linwatch.agent.internal.replica.heap.Obj;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Stands in for a {@code StringBuilder}, whose first slot holds its text as a string. */
final class Builders {
  private Builders() {}

  static @Nullable Object call(Run run, Body method, @Nullable Object[] arguments) {
    if (!(arguments[0] instanceof Obj builder) || !run.heap.isNew(builder)) {
      throw new Stop("it uses a StringBuilder that outlives the call");
    }
    if (method.node.desc.contains("[")) {
      throw new Stop("it gives an array to a StringBuilder");
    }
    StringBuilder text = new StringBuilder(builder.slots[0] instanceof String held ? held : "");
    run.work(text.length() / 16);
    int count = arguments.length - 1;
    try {
      Object result = builder;
      if (count == 1 && (method.name.equals("append") || method.isConstructor())) {
        char sort = method.parameters[0].getDescriptor().charAt(0);
        text.append(
            method.isConstructor() && sort == 'I'
                ? ""
                : run.invoker.text(JdkValues.toBox(arguments[1], sort)));
      } else if (!method.isConstructor()) {
        result = other(run, text, method, arguments);
      }
      run.allocate(
          Math.max(
              0, text.length() - (builder.slots[0] instanceof String held ? held.length() : 0)));
      run.heap.write(builder, 0, text.toString());
      return method.isConstructor() ? null : result == text ? builder : result;
    } catch (IndexOutOfBoundsException e) {
      throw new Thrown(e);
    }
  }

  private static @Nullable Object other(
      Run run, StringBuilder text, Body body, @Nullable Object[] arguments) {
    int index = arguments.length > 1 && arguments[1] instanceof Integer given ? given : 0;
    return switch (body.name + body.parameters.length) {
      case "toString0" -> text.toString();
      case "length0" -> text.length();
      case "isEmpty0" -> text.isEmpty() ? 1 : 0;
      case "charAt1" -> (int) text.charAt(index);
      case "insert2" ->
          text.insert(
              index,
              run.invoker.text(
                  JdkValues.toBox(arguments[2], body.parameters[1].getDescriptor().charAt(0))));
      case "delete2" -> text.delete(index, (Integer) Objects.requireNonNull(arguments[2]));
      case "substring2" -> text.substring(index, (Integer) Objects.requireNonNull(arguments[2]));
      case "indexOf1" -> text.indexOf(run.invoker.text(arguments[1]));
      case "reverse0" -> text.reverse();
      case "deleteCharAt1" -> text.deleteCharAt(index);
      case "substring1" -> text.substring(index);
      case "setLength1" -> text.delete(index, Integer.MAX_VALUE);
      default -> throw new Stop("it calls a rare method of StringBuilder");
    };
  }
}
