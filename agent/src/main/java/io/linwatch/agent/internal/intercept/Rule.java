package io.linwatch.agent.internal.intercept;

import io.linwatch.agent.internal.config.WatchRule;
import io.linwatch.internal.mapping.ClassDescription;
import io.linwatch.internal.record.Watch;
import io.linwatch.internal.record.WeakTable;

/** A watch as the user wrote it, with its counts and the classes that it has matched. */
final class Rule {
  final WatchRule written;
  final Watch watch;
  final String name;

  /** For a field, the classes of the objects that it has held. */
  final WeakTable<ClassEntry> kinds = new WeakTable<>(64);

  private final String[] parts;

  Rule(WatchRule written, Watch watch) {
    this.written = written;
    this.watch = watch;
    name = written.name();
    parts = written.className().split("\\*", -1);
  }

  boolean isField() {
    return written.field() != null;
  }

  boolean isPattern() {
    return parts.length > 1;
  }

  /** Whether the rule names this class. It runs as any class loads, so it uses only String. */
  boolean names(String type) {
    if (!isPattern()) {
      // People write a nested class with a dot, as in source code.
      return type.length() == parts[0].length()
          && (type.equals(parts[0]) || type.replace('$', '.').equals(parts[0]));
    }
    if (!type.startsWith(parts[0])
        || (type.startsWith("java.") && !type.startsWith("java.util.concurrent."))) {
      return false;
    }
    int at = parts[0].length();
    for (int i = 1; i < parts.length - 1; i++) {
      at = type.indexOf(parts[i], at);
      if (at < 0) {
        return false;
      }
      at += parts[i].length();
    }
    String last = parts[parts.length - 1];
    return type.length() - last.length() >= at && type.endsWith(last);
  }

  /** Whether the rule is for every instance of this class. */
  boolean covers(Class<?> type) {
    if (isField()) {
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
