package io.linwatch.agent.internal.intercept;

import io.linwatch.agent.internal.boot.Hooks;
import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.mapping.Caches;
import io.linwatch.internal.mapping.Inspection;
import io.linwatch.internal.mapping.Mocks;
import io.linwatch.internal.mapping.Traits.Origin;
import io.linwatch.internal.record.Binding;
import io.linwatch.internal.record.CallStacks;
import io.linwatch.internal.record.Frame;
import io.linwatch.internal.record.FunctionWrapper;
import io.linwatch.internal.record.PreexistingCalls;
import io.linwatch.internal.record.Recorder;
import io.linwatch.internal.record.Target;
import io.linwatch.internal.record.Targets;
import io.linwatch.internal.record.Watch;
import io.linwatch.internal.record.WeakTable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Receives the hooks' calls: finds out whether an object is watched, and passes it to the recorder.
 * What runs before {@link CallStacks#enterMonitor} must be exercised by {@link WarmUp}.
 */
class Dispatcher extends Hooks {
  private static final Object UNCLASSIFIED = new Object();

  private final List<Rule> rules;
  private final Targets targets;
  private final Recorder recorder;
  private final Preparations preparations;
  private final boolean anyClassWide;
  private final WeakTable<ClassEntry> kinds = new WeakTable<>(512);

  /** Counts the calls on objects whose class has not been looked at. No one reads it. */
  private final Watch nobody = new Watch("", Watch.NO_SPEC);

  Dispatcher(List<Rule> rules, Targets targets, Recorder recorder, Preparations preparations) {
    this.rules = rules;
    this.targets = targets;
    this.recorder = recorder;
    this.preparations = preparations;
    anyClassWide = rules.stream().anyMatch(rule -> !rule.isField());
  }

  @Override
  public @Nullable Object find(Object self) {
    Target target = targets.find(self);
    if (target != null || !anyClassWide) {
      return target;
    }
    ClassEntry kind = kinds.find(self.getClass());
    return kind == null ? UNCLASSIFIED : kind.rule == null ? null : kind;
  }

  @Override
  public @Nullable Object @Nullable [] enter(
      Object found,
      Object self,
      int method,
      @Nullable Object a0,
      @Nullable Object a1,
      @Nullable Object a2) {
    Frame frame =
        found instanceof Target target
            ? recorder.enter(target, method, a0, a1, a2)
            : enterUnknown(found, self, method, a0, a1, a2);
    return frame == null ? null : frame.ticket;
  }

  private @Nullable Frame enterUnknown(
      Object found,
      Object self,
      int method,
      @Nullable Object a0,
      @Nullable Object a1,
      @Nullable Object a2) {
    if (method == Binding.REMOVE_IF) {
      return a0 == null ? null : recorder.enterRemoveIf(self, preparations.fields());
    }
    ClassEntry kind = found instanceof ClassEntry known ? known : classify(self.getClass());
    Rule rule = kind == null ? null : kind.rule;
    if (kind == null) {
      return recorder.enterUnknown(self, nobody, null, method, a0, a1, a2);
    }
    return rule == null
        ? null
        : recorder.enterUnknown(self, rule.watch, kind.binding, method, a0, a1, a2);
  }

  /** Null if this thread is in the monitor's own code, where nothing may be looked at. */
  private @Nullable ClassEntry classify(Class<?> type) {
    Object ticket = recorder.stacks.enterMonitor();
    if (ticket == null) {
      return null;
    }
    try {
      return kindOf(type);
    } finally {
      recorder.stacks.leaveMonitor(ticket);
    }
  }

  /**
   * The class's entry. A new one that some rule covers is sent to be prepared. A rule with its own
   * name takes precedence over a pattern or a supertype.
   */
  ClassEntry kindOf(Class<?> type) {
    ClassEntry kind = kinds.find(type);
    if (kind != null) {
      return kind;
    }
    boolean own = Transformer.isOwn(type.getClassLoader());
    Rule rule =
        own || Mocks.isMockClass(type)
            ? null
            : rules.stream()
                .filter(r -> r.covers(type))
                .min(Comparator.comparing(r -> r.isPattern() || !r.names(type.getName())))
                .orElse(null);
    return register(kinds, type, rule);
  }

  private ClassEntry register(WeakTable<ClassEntry> table, Class<?> type, @Nullable Rule rule) {
    ClassEntry kind = new ClassEntry(type, rule);
    if (!table.add(type, kind)) {
      return Objects.requireNonNull(table.find(type));
    }
    if (rule != null) {
      preparations.later(0, () -> preparations.prepare(type, kind));
    }
    return kind;
  }

  /** Drops the entries of classes that have been unloaded. */
  void purge() {
    kinds.removeCleared();
    rules.forEach(rule -> rule.kinds.removeCleared());
  }

  @Override
  public @Nullable Object spy(
      @Nullable Object[] ticket, @Nullable Object function, @Nullable Object second) {
    return ticket[0] instanceof Frame frame
        ? FunctionWrapper.wrap(frame, function, second == function ? null : second)
        : function;
  }

  @Override
  public void exit(
      @Nullable Object[] ticket, @Nullable Object returned, @Nullable Throwable thrown) {
    // A call that began under an earlier attach has a frame of another loader's class.
    if (ticket[0] instanceof Frame frame) {
      recorder.exit(frame, returned, thrown);
    }
  }

  @Override
  public void constructed(Object self, String declaring, boolean fromNothing) {
    Object found = find(self);
    Object ticket = found == null ? null : recorder.stacks.enterMonitor();
    if (ticket == null) {
      return;
    }
    Target refilled = null;
    try {
      ClassEntry kind = kindOf(self.getClass());
      if (self.getClass().getName().equals(declaring)) {
        if (found instanceof Target target) {
          boolean overtaken =
              target.streams.length > 0
                  && Inspection.overtaken(target.binding.plan, target.traits, self, fromNothing);
          refilled = overtaken ? target : null;
        } else {
          Preparations.await(kind);
          adopt(self, kind, fromNothing ? Origin.NEW : Origin.UNSHARED);
        }
      }
    } finally {
      recorder.stacks.leaveMonitor(ticket);
    }
    Frame frame =
        refilled == null ? null : recorder.enter(refilled, Binding.INDIRECT, null, null, null);
    if (frame != null) {
      recorder.exit(frame, null, null);
    }
  }

  private @Nullable Target adopt(Object object, ClassEntry kind, Origin origin) {
    Binding binding = kind.binding;
    return binding == null ? null : recorder.adopt(object, binding, origin, null);
  }

  @Override
  protected void holding(Object value, String field, int how) {
    Object ticket = targets.find(value) == null ? recorder.stacks.enterMonitor() : null;
    if (ticket == null) {
      return;
    }
    try {
      int hash = field.lastIndexOf('#');
      for (Rule rule : rules) {
        if (field.substring(hash + 1).equals(rule.written.field())
            && rule.names(field.substring(0, hash))) {
          Object watched = Caches.behind(value, preparations.fields());
          if (watched == value || targets.find(watched) == null) {
            hold(rule, watched, how);
          }
          return;
        }
      }
    } finally {
      recorder.stacks.leaveMonitor(ticket);
    }
  }

  /** Starts to watch what a field holds, and returns its class's entry. */
  ClassEntry hold(Rule rule, Object value, int how) {
    Class<?> type = value.getClass();
    ClassEntry known = rule.kinds.find(type);
    if (known == null && targets.isMock(value)) {
      // Its class is not even prepared, so it cannot be declined.
      return new ClassEntry(type, null);
    }
    ClassEntry kind = known != null ? known : register(rule.kinds, type, rule);
    if (how != READ) {
      Preparations.await(kind);
    }
    Binding binding = kind.binding;
    if (binding == null) {
      if (known == null) {
        // The field may never be read again, once its value is in a local variable.
        preparations.later(0, () -> hold(rule, value, READ));
      }
      return kind;
    }
    Target existing = targets.find(value);
    if (existing != null && !existing.binding.watch.discovered()) {
      return kind;
    } else if (existing != null) {
      targets.forget(existing);
    }
    if (binding.guessDropped) {
      // Calls on it are not seen, so each read of the field stands for one.
      rule.watch.countUnchecked(Unchecked.NO_SPEC, how == READ ? 1 : 0);
      return kind;
    }
    Target target;
    if (how == NEW || how == NEW_COPY) {
      target = adopt(value, kind, how == NEW ? Origin.NEW : Origin.UNSHARED);
    } else {
      List<Runnable> onceAdopted = new ArrayList<>();
      PreexistingCalls earlier = preparations.afterScan(binding, value, onceAdopted);
      target = recorder.adopt(value, binding, Origin.IN_USE, earlier);
      if (target != null) {
        onceAdopted.forEach(Runnable::run);
      }
    }
    if (target != null) {
      target.kept = true;
    } else if (how == READ && !rule.watch.disabled() && !targets.stopped()) {
      rule.watch.countUnchecked(Unchecked.TOO_MANY_OBJECTS, 1);
    }
    return kind;
  }
}
