package io.linwatch.agent.internal.intercept;

import io.linwatch.agent.internal.config.ClassPattern;
import io.linwatch.agent.internal.config.WatchRule;
import io.linwatch.internal.mapping.Caches;
import io.linwatch.internal.mapping.ClassDescription;
import io.linwatch.internal.record.Watch;
import io.linwatch.internal.record.WeakTable;
import io.linwatch.internal.specs.SelfSpec;
import java.util.List;

/** A watch as the user wrote it, with its counts and the classes that it has matched. */
final class Rule {
  final WatchRule written;
  final Watch watch;
  final String name;

  /** For a field, the classes of the objects that it has held. */
  final WeakTable<ClassEntry> kinds = new WeakTable<>(64);

  private final ClassPattern pattern;
  private final ClassPattern[] excluded;
  private final boolean callersWait;

  Rule(WatchRule written, Watch watch) {
    this(written, watch, List.of(), false);
  }

  Rule(WatchRule written, Watch watch, List<ClassPattern> excluded, boolean callersWait) {
    this.written = written;
    this.watch = watch;
    this.excluded = excluded.toArray(new ClassPattern[0]);
    this.callersWait = callersWait;
    name = written.name();
    String map = written.field() == null ? Caches.mapBehind(written.className()) : null;
    pattern = new ClassPattern(map != null ? map : written.className());
  }

  boolean isField() {
    return written.field() != null;
  }

  boolean isPattern() {
    return pattern.hasWildcard();
  }

  boolean isNarrow() {
    return pattern.isNarrow();
  }

  /** Whether the {@link Discovery} chooses among its classes. */
  boolean discovers() {
    return isPattern()
        && !isField()
        && (!namesSpec() || SelfSpec.NAME.equals(written.options().specName()));
  }

  /**
   * Whether each class that it covers is watched whole, if it has a spec, with no evidence asked.
   */
  boolean isDirect() {
    return !discovers() || (isNarrow() && !namesSpec());
  }

  /** Whether a class's loading, and its first object, wait for it to be instrumented. */
  boolean isAwaited() {
    return !isPattern() || callersWait;
  }

  private boolean namesSpec() {
    return written.options().specName() != null || written.options().userSpec() != null;
  }

  /** The watch that counts the calls on one class, which the rule covers directly. */
  Watch watchFor(Class<?> type) {
    return isPattern() && !isField() ? watch.part(type.getName(), false) : watch;
  }

  boolean excludes(String type) {
    for (int i = 0; isPattern() && i < excluded.length; i++) {
      if (excluded[i].encloses(type)) {
        return true;
      }
    }
    return false;
  }

  /** Whether the rule names this class. It runs as any class loads, so it uses only String. */
  boolean names(String type) {
    boolean closed =
        isPattern() && type.startsWith("java.") && !type.startsWith("java.util.concurrent.");
    return pattern.matches(type) && !closed && !excludes(type);
  }

  /** Whether the rule is for every instance of this class. */
  boolean covers(Class<?> type) {
    if (isField() || excludes(type.getName())) {
      return false;
    }
    for (Class<?> supertype : ClassDescription.hierarchy(type)) {
      if (names(supertype.getName())) {
        return true;
      }
    }
    return false;
  }
}
