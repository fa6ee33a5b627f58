package io.linwatch.internal.specs;

import static io.linwatch.internal.specs.OperationType.declare;

import io.linwatch.internal.specs.OperationType.Action;
import io.linwatch.internal.specs.OperationType.Argument;
import io.linwatch.internal.specs.OperationType.Returns;
import io.linwatch.spec.Invocation;
import io.linwatch.spec.Outcomes;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A store of strings that start empty, one key at a time. */
public final class KvSpec extends BuiltIn<String> {
  private static final List<OperationType> OPERATIONS =
      List.of(
          declare("get", Action.READ, Argument.NONE, Returns.VALUE)
              .onKey()
              .alias("lookup/1 getIfPresent/1"),
          declare("put", Action.STORE, Argument.VALUE, Returns.NOTHING)
              .onKey()
              .with(Effect.OVERWRITES)
              .alias("insert/2 set/2"),
          declare("append", Action.UPDATE, Argument.VALUE, Returns.NOTHING).onKey());

  KvSpec(Parameters parameters) {
    super(parameters, Family.MAP, OPERATIONS);
  }

  @Override
  public String initial() {
    return "";
  }

  @Override
  public @Nullable Object partition(Invocation call) {
    return call.key();
  }

  @Override
  public void step(String text, Invocation call, Outcomes<String> outcomes) {
    switch (call.name()) {
      case "get" -> outcomes.returns(text, text);
      case "put" -> outcomes.completes(canonical(call.argument()));
      case "append" -> outcomes.completes(text + canonical(call.argument()));
      default -> throw unknown(call.name());
    }
  }

  @Override
  public void learn(Invocation call, @Nullable Object result, Consumer<String> states) {
    if (!call.name().equals("append")) {
      states.accept(canonical(call.name().equals("get") ? result : call.argument()));
    }
  }

  @Override
  public String canonical(@Nullable Object result) {
    return Objects.toString(result, "");
  }
}
