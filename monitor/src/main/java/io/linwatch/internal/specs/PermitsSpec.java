package io.linwatch.internal.specs;

import io.linwatch.internal.history.Operation;
import io.linwatch.internal.specs.OperationType.Argument;
import io.linwatch.internal.specs.OperationType.Returns;
import io.linwatch.spec.Invocation;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A limiter or a bulkhead: the state is how many permits are out, which never exceeds the limit.
 */
public final class PermitsSpec extends ClaimSpec<Long> {
  private static final List<OperationType> OPERATIONS =
      List.of(
          claiming("acquire", Argument.AMOUNT, Returns.NOTHING).waiting(),
          claiming("try-acquire", Argument.AMOUNT, Returns.BOOLEAN)
              .with(Effect.CHANGES_IF_TRUE)
              .orElse("acquire")
              .alias(
                  "acquirePermission/0 tryAcquirePermission/0 acquirePermit/0 tryAcquirePermit/0"
                      + " acquireUninterruptibly/0 enter/0 tryEnter/0"),
          freeing("release", Argument.AMOUNT)
              .alias("releasePermission/0 releasePermit/0 onComplete/0 leave/0 exit/0"));

  private final long limit;

  PermitsSpec(Parameters parameters) {
    super(parameters, OPERATIONS);
    limit = parameters.number("limit", UNLIMITED);
  }

  @Override
  public Long initial() {
    return 0L;
  }

  @Override
  public @Nullable Object partition(Invocation call) {
    return call.key();
  }

  @Override
  public Long freed(Long out, Invocation call) {
    return frees(call) ? Math.max(0, out - amount(call)) : out;
  }

  @Override
  public @Nullable Long claimed(Long out, Invocation call, @Nullable Object result) {
    if (frees(call) || amount(call) == 0) {
      return out;
    }
    return amount(call) <= limit(call) - out ? Long.valueOf(out + amount(call)) : null;
  }

  @Override
  public @Nullable Object subject(Operation call) {
    return null;
  }

  @Override
  public long limit(Invocation call) {
    return part(call, 1, limit);
  }

  public long amount(Invocation call) {
    return Math.max(0, part(call, 0, 1));
  }
}
