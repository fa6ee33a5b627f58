package io.linwatch.agent.internal.replica.check;

import io.linwatch.agent.internal.replica.calls.Activity;
import io.linwatch.agent.internal.replica.calls.CallRecord;
import io.linwatch.agent.internal.replica.calls.ReplayedClass;
import io.linwatch.internal.record.Replica;
import java.lang.ref.WeakReference;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Connects one object's calls to its tracker. It keeps neither the object nor its class alive. */
public final class ObjectReplica implements Replica {
  private final WeakReference<ReplayedClass> type;
  private final Supplier<@Nullable Object> object;
  private final Activity activity = new Activity(this);

  public ObjectReplica(WeakReference<ReplayedClass> type, Supplier<@Nullable Object> object) {
    this.type = type;
    this.object = object;
  }

  @Override
  public Call call(
      int method,
      @Nullable Object a0,
      @Nullable Object a1,
      @Nullable Object a2,
      @Nullable Call outer) {
    return new CallRecord(
        Objects.requireNonNull(type.get()), activity, method, a0, a1, a2, (CallRecord) outer);
  }

  @Override
  public Following follow(Listener listener, long memory) {
    return new ReplicaTracker(object, type, activity, listener, memory);
  }
}
