package io.linwatch.agent.internal.replica.boundary;

import io.linwatch.agent.internal.replica.code.Body;
import io.linwatch.agent.internal.replica.code.FieldInfo;
import io.linwatch.agent.internal.replica.code.Site;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One method as one instruction calls it, with all that it may be given and may do. */
final class Context {
  /** On whose behalf it runs. */
  enum Mode {
    /** It runs while the watched object is made. */
    CONSTRUCTION,
    /** It runs in a call on the watched object, and so is replayed. */
    CALL,
    /** Others may run it at any time, unseen. What it changes is not the class's own. */
    FOREIGN
  }

  final Body body;
  final @Nullable Site caller;
  final Mode mode;

  /** The receiver, if there is one, and then the parameters. */
  final List<Set<Node>> given = new ArrayList<>();

  final Set<Node> returned = new HashSet<>();
  final Set<Node> changed = new HashSet<>();
  final Set<Node> addedTo = new HashSet<>();
  final Set<FieldInfo> written = new HashSet<>();
  final Set<Context> callees = new LinkedHashSet<>();

  final Set<Context> callers = new HashSet<>();

  /** Whether what it is given, or what its callees return, has grown since it was last followed. */
  boolean stale = true;

  /** Why it cannot be replayed, if it cannot. */
  @Nullable String problem;

  Context(Body body, @Nullable Site caller, Mode mode) {
    this.body = body;
    this.caller = caller;
    this.mode = mode;
    for (int n = body.parameters.length + (body.isStatic() ? 0 : 1); n > 0; n--) {
      given.add(new HashSet<>());
    }
  }

  /** This and all that it may call, nearest first. */
  Set<Context> reach() {
    Set<Context> reached = new LinkedHashSet<>();
    Deque<Context> next = new ArrayDeque<>(List.of(this));
    for (Context context = next.poll(); context != null; context = next.poll()) {
      if (reached.add(context)) {
        next.addAll(context.callees);
      }
    }
    return reached;
  }
}
