package io.linwatch.internal.specs;

import io.linwatch.spec.Invocation;
import io.linwatch.spec.Outcomes;
import java.util.List;

/** A map whose entries may vanish at any time, but never come back or go stale. */
public final class CacheSpec extends MapSpec {
  private static final List<OperationType> OPERATIONS =
      MapSpec.OPERATIONS.stream().map(CacheSpec::evicting).toList();

  CacheSpec(Parameters parameters) {
    super(parameters, OPERATIONS);
  }

  /** A call that finds nothing changes the state: it shows that the entry is gone for good. */
  private static OperationType evicting(OperationType type) {
    return switch (type.effect()) {
      case READS ->
          type.with(type.name().equals("get") ? Effect.CHANGES_IF_ABSENT : Effect.CHANGES);
      case CHANGES_IF_PRESENT, CHANGES_IF_TRUE -> type.with(Effect.CHANGES);
      default -> type;
    };
  }

  @Override
  public void step(Object state, Invocation call, Outcomes<Object> outcomes) {
    super.step(state, call, outcomes);
    if (state != Nothing.ABSENT) {
      super.step(Nothing.ABSENT, call, outcomes);
    }
  }

  @Override
  public boolean onlyFinds(Object state, Invocation call) {
    return false;
  }
}
