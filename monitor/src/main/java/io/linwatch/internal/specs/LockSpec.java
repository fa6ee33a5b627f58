package io.linwatch.internal.specs;

import io.linwatch.internal.history.Operation;
import io.linwatch.internal.specs.OperationType.Argument;
import io.linwatch.internal.specs.OperationType.Returns;
import io.linwatch.spec.Invocation;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pcollections.HashTreePMap;
import org.pcollections.PMap;

/** A lock for each key, which one thread holds for writing or any number hold for reading. */
public final class LockSpec extends ClaimSpec<LockSpec.State> {
  private static final List<OperationType> OPERATIONS =
      List.of(
          waits("lock")
              .alias("acquire/0 lockInterruptibly/0 writeLock/0 lockWrite/0 acquireWrite/0"),
          tries("try-lock", "lock").alias("tryAcquire/0 tryWriteLock/0 tryLockWrite/0"),
          freeing("unlock", Argument.NONE)
              .alias("release/0 writeUnlock/0 unlockWrite/0 releaseWrite/0"),
          waits("read-lock").alias("lockRead/0 lockShared/0 acquireRead/0"),
          tries("try-read-lock", "read-lock").alias("tryLockRead/0 tryLockShared/0"),
          freeing("read-unlock", Argument.NONE).alias("unlockRead/0 unlockShared/0 releaseRead/0"));

  /** How many times each thread holds it, in either way. */
  public record State(PMap<Object, Long> writers, PMap<Object, Long> readers) {
    State plus(Invocation call, long change) {
      return shared(call)
          ? new State(writers, Counts.plus(readers, call.process(), change))
          : new State(Counts.plus(writers, call.process(), change), readers);
    }
  }

  private final boolean reentrant;

  LockSpec(Parameters parameters) {
    super(parameters, OPERATIONS);
    reentrant = parameters.choice("reentrant", "true", "false").equals("true");
  }

  private static OperationType waits(String name) {
    return claiming(name, Argument.NONE, Returns.NOTHING).waiting();
  }

  private static OperationType tries(String name, String waiting) {
    return claiming(name, Argument.NONE, Returns.BOOLEAN)
        .with(Effect.CHANGES_IF_TRUE)
        .orElse(waiting);
  }

  @Override
  public State initial() {
    return new State(HashTreePMap.empty(), HashTreePMap.empty());
  }

  @Override
  public @Nullable Object partition(Invocation call) {
    return call.key();
  }

  @Override
  public State freed(State lock, Invocation call) {
    return frees(call) ? lock.plus(call, -1) : lock;
  }

  @Override
  public @Nullable State claimed(State lock, Invocation call, @Nullable Object result) {
    if (frees(call)) {
      return lock;
    }
    return blocks(lock.writers, call) || (!shared(call) && blocks(lock.readers, call))
        ? null
        : lock.plus(call, 1);
  }

  private boolean blocks(PMap<Object, Long> holders, Invocation call) {
    return holders.size() > (reentrant && holders.containsKey(call.process()) ? 1 : 0);
  }

  /** Whether a call concerns the read lock. */
  public static boolean shared(Invocation call) {
    return call.name().contains("read");
  }

  @Override
  public Object subject(Operation call) {
    return call.process();
  }

  @Override
  public int size(State lock) {
    return lock.writers.size() + lock.readers.size();
  }
}
