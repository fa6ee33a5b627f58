package io.linwatch.internal.specs;

import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.specs.OperationType.Argument;
import io.linwatch.internal.specs.OperationType.Returns;
import io.linwatch.spec.Invocation;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pcollections.HashTreePSet;
import org.pcollections.PSet;

/**
 * A source of ids that never gives the same one twice. The state is those that it has given or, if
 * they must rise, only the last.
 */
public final class IdsSpec extends ClaimSpec<PSet<Object>> {
  private static final List<OperationType> OPERATIONS =
      List.of(
          claiming("next", Argument.NONE, Returns.VALUE)
              .with(Effect.CHANGES_IF_PRESENT)
              .alias(
                  "nextId/0 generate/0 generateId/0 newId/0 create/0 createId/0 getNextId/0 nextValue/0 nextIdStr/0 getUID/0"));

  private final boolean rising;

  IdsSpec(Parameters parameters) {
    super(parameters, OPERATIONS);
    rising = parameters.choice("rising", "false", "true").equals("true");
  }

  public boolean rising() {
    return rising;
  }

  @Override
  public PSet<Object> initial() {
    return HashTreePSet.empty();
  }

  @Override
  public PSet<Object> freed(PSet<Object> given, Invocation call) {
    return given;
  }

  @Override
  public @Nullable PSet<Object> claimed(
      PSet<Object> given, Invocation call, @Nullable Object result) {
    Object id = Nothing.state(result);
    if (rising) {
      return given.stream().allMatch(last -> Ranks.compare(last, id) < 0)
          ? HashTreePSet.singleton(id)
          : null;
    }
    return given.contains(id) ? null : given.plus(id);
  }

  @Override
  public @Nullable Object subject(Operation call) {
    return call.status() == Status.OK ? call.result() : null;
  }

  @Override
  public int size(PSet<Object> given) {
    return given.size();
  }
}
