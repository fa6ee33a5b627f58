package io.linwatch.agent.internal.intercept;

import io.linwatch.agent.internal.config.WatchRule;
import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.mapping.ClassDescription;
import io.linwatch.internal.mapping.Declined;
import io.linwatch.internal.mapping.ExceptionKind;
import io.linwatch.internal.mapping.Planner;
import io.linwatch.internal.mapping.Signature;
import io.linwatch.internal.mapping.Traits.Origin;
import io.linwatch.internal.mapping.WatchOptions;
import io.linwatch.internal.record.Binding;
import io.linwatch.internal.record.Buffer;
import io.linwatch.internal.record.Recorder;
import io.linwatch.internal.record.Target;
import io.linwatch.internal.record.Targets;
import io.linwatch.internal.record.Watch;
import java.util.HashMap;
import java.util.List;
import java.util.function.Function;

/**
 * Runs the hooks once, on scratch objects, before any class calls them.
 *
 * <p>The first run of a path loads classes and links call sites, and both use {@code
 * ConcurrentHashMap}. If that class is watched, a path that has not run yet would call itself for
 * ever. These are the paths that run before the recorder's re-entry flag is set, or while it is.
 */
final class WarmUp {
  private static final String OBJECT = "java.lang.Object";

  /** A class whose initialiser runs out of stack is broken for good, so these run theirs now. */
  private static final List<String> ON_THE_CALLERS_THREAD =
      List.of(
          "RecordedCall",
          "Invocations",
          "NestedCalls",
          "Responses",
          "ExceptionLog",
          "UnusualCalls",
          "RemoveIf",
          "Drained",
          "FunctionWrapper",
          "Buffer",
          "UnrecordedCalls",
          "EscapedViews");

  private WarmUp() {}

  static void run(Preparations preparations) throws Declined, ClassNotFoundException {
    for (String name : ON_THE_CALLERS_THREAD) {
      for (Class<?> member :
          Class.forName(Recorder.class.getPackageName() + "." + name).getNestMembers()) {
        Class.forName(member.getName());
      }
    }
    Class.forName(ExceptionKind.class.getName());
    Targets targets = new Targets(List.of(new Buffer(2, false)), 4);
    Recorder recorder = new Recorder(targets);
    Watch watch = new Watch("warm-up", Watch.NO_SPEC);
    WatchRule nothing = new WatchRule("-", null, WatchOptions.NONE);
    Dispatcher hooks =
        new PrivilegedDispatcher(
            List.of(new Rule(nothing, watch)), targets, recorder, preparations);
    List<Signature> methods =
        List.of(
            new Signature("put", List.of(OBJECT, OBJECT), OBJECT, false, false),
            new Signature("get", List.of(OBJECT), OBJECT, false, false),
            new Signature(
                "computeIfAbsent",
                List.of(OBJECT, "java.util.function.Function"),
                OBJECT,
                false,
                false));
    Binding binding =
        new Binding(
            watch,
            Planner.plan(ClassDescription.of(HashMap.class, methods, false), WatchOptions.NONE),
            method -> methods.indexOf(method) + Binding.FIRST_METHOD,
            view -> true,
            (target, object) -> {});
    Object watched = new HashMap<>();
    Object unwatchedObject = new Object();
    Target target = recorder.adopt(watched, binding, Origin.NEW, null);
    for (int round = 0; round < 3; round++) {
      Object ticket = round == 1 ? null : recorder.stacks.enterMonitor();
      for (int method = 0; method < Binding.FIRST_METHOD + methods.size(); method++) {
        call(hooks, watched, method, 2);
        call(hooks, unwatchedObject, method, 2);
        var frame = recorder.enterUnknown(unwatchedObject, watch, null, method, null, null, null);
        if (frame != null) {
          recorder.exit(frame, null, null);
        }
      }
      hooks.enter(unwatchedObject, unwatchedObject, Binding.REMOVE_IF, unwatchedObject, null, null);
      hooks.constructed(unwatchedObject, "", true);
      hooks.holding(unwatchedObject, "-#-", 0);
      recorder.stacks.leaveMonitor(ticket);
      if (round == 1 && target != null) {
        target.retire(Unchecked.UNFINISHED);
      }
    }
  }

  private static void call(Dispatcher hooks, Object self, int method, int depth) {
    Object found = hooks.find(self);
    Object[] ticket = found == null ? null : hooks.enter(found, self, method, "key", "value", null);
    if (ticket != null) {
      Function<Object, Object> function = key -> key;
      hooks.spy(ticket, function, function);
      if (depth > 0) {
        call(hooks, self, method, depth - 1);
      }
      hooks.exit(ticket, null, null);
    }
  }
}
