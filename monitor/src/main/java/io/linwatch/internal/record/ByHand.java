package io.linwatch.internal.record;

import io.linwatch.internal.history.Start;
import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.mapping.ClassDescription;
import io.linwatch.internal.mapping.Equality;
import io.linwatch.internal.mapping.Mapping;
import io.linwatch.internal.mapping.Plan;
import io.linwatch.internal.mapping.Traits;
import io.linwatch.internal.mapping.WatchOptions;
import io.linwatch.internal.specs.Family;
import io.linwatch.internal.specs.PlainClassSpec;
import io.linwatch.internal.specs.Snapshot;
import io.linwatch.spec.Spec;
import java.lang.ref.Reference;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** An object whose calls the user reports, in the spec's own terms. It starts as the spec does. */
public final class ByHand {
  private final Recorder recorder;
  private final Watch watch;
  private final Spec<?> spec;

  private final @Nullable Target target;
  private final Map<String, MappedMethod> sites = new ConcurrentHashMap<>();

  public ByHand(Recorder recorder, Targets targets, Watch watch, Spec<?> spec) {
    this.recorder = recorder;
    this.watch = watch;
    this.spec = spec;

    ClassDescription subject = new ClassDescription(watch.name(), Set.of(), List.of(), true);
    Plan plan =
        new Plan(
            subject,
            WatchOptions.NONE,
            spec,
            Family.of(spec),
            Map.of(),
            Equality.EQUALS,
            Equality.EQUALS,
            false,
            Plan.Basis.NAMED,
            List.of());
    watch.map(spec.name(), Map.of());
    Traits traits =
        new Traits(spec, Start.INITIAL, false, Traits.Order.NONE, null, Equality.EQUALS);
    target =
        targets.adoptUnshared(
            this,
            new Binding(watch, plan, method -> 0, view -> true, (adopted, object) -> {}),
            traits);
  }

  public Open invoke(String operation, @Nullable Object key, @Nullable Object argument) {
    MappedMethod site = sites.computeIfAbsent(operation, this::site);
    Registration entry = new Registration();
    Unchecked missed =
        target == null
            ? Unchecked.TOO_MANY_OBJECTS
            : Invocations.begin(
                entry,
                target.streams[0],
                site,
                recorder.stacks.current().caller(),
                key,
                0,
                argument);
    if (missed != null) {
      watch.countUnchecked(missed, 1);
    }
    return new Open(entry);
  }

  private MappedMethod site(String operation) {

    return new MappedMethod(Mapping.byHand(spec, operation), Family.OWN, false);
  }

  /** A call in progress. It keeps its object watched. */
  public final class Open {
    private final Registration entry;

    private Open(Registration entry) {
      this.entry = entry;
    }

    public void returned(@Nullable Object result) {
      end(
          RecordedCall.RETURNED,
          spec instanceof PlainClassSpec ? Snapshot.capture(result) : result);
    }

    public void hadNoEffect() {
      end(RecordedCall.NO_EFFECT, null);
    }

    public void effectUnknown() {
      end(RecordedCall.UNKNOWN_EFFECT, null);
    }

    private void end(byte ending, @Nullable Object result) {
      try {
        entry.respond(ending, result);
        entry.release();
      } finally {
        Reference.reachabilityFence(ByHand.this);
      }
    }
  }
}
