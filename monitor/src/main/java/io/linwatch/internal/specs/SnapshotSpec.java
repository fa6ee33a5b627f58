package io.linwatch.internal.specs;

import static io.linwatch.internal.specs.OperationType.declare;

import io.linwatch.internal.specs.OperationType.Action;
import io.linwatch.internal.specs.OperationType.Argument;
import io.linwatch.internal.specs.OperationType.Returns;
import io.linwatch.spec.Invocation;
import io.linwatch.spec.Outcomes;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** An array whose components are written one at a time, and read all at once. */
public final class SnapshotSpec extends BuiltIn<Sequence> {
  private static final List<OperationType> OPERATIONS =
      List.of(
          declare("write", Action.UPDATE, Argument.VALUE, Returns.NOTHING)
              .onKey()
              .with(Effect.OVERWRITES)
              .alias("update/2 set/2"),
          declare("scan", Action.READ, Argument.NONE, Returns.VALUES).alias("snapshot/0"));

  private static final int LARGEST = 65_536;

  private final Sequence initial;

  SnapshotSpec(Parameters parameters) {
    super(parameters, Family.OTHER, OPERATIONS);
    int size = parameters.positive("size");
    if (size > LARGEST) {
      throw new IllegalArgumentException("a snapshot's size must be at most " + LARGEST);
    }
    initial = Sequence.of(Collections.nCopies(size, parameters.value("initial")));
  }

  @Override
  public Sequence initial() {
    return initial;
  }

  @Override
  public void step(Sequence array, Invocation call, Outcomes<Sequence> outcomes) {
    switch (call.name()) {
      case "write" -> {
        long index = index(call);
        if (index >= 0 && index < array.size()) {
          outcomes.completes(array.set((int) index, canonical(call.argument())));
        } else if (Arguments.succeeds(call)) {
          throw new IllegalArgumentException(
              "index %d is outside a snapshot of size %d".formatted(index, array.size()));
        }
      }
      case "scan" -> outcomes.returns(array.items(), array);
      default -> throw unknown(call.name());
    }
  }

  @Override
  public void learn(Invocation call, @Nullable Object result, Consumer<Sequence> states) {
    if (call.name().equals("scan")
        && canonical(result) instanceof List<?> array
        && array.size() == initial.size()) {
      states.accept(Sequence.of(array));
    }
  }

  @Override
  public boolean commute(Invocation a, Invocation b) {
    return a.name().equals("write") && b.name().equals("write") && index(a) != index(b);
  }

  @Override
  public @Nullable Object canonical(@Nullable Object result) {
    return Arguments.widened(result);
  }

  private static long index(Invocation call) {
    return Arguments.number(call, call.key());
  }
}
