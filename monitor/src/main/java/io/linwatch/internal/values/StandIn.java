package io.linwatch.internal.values;

import io.linwatch.internal.history.Opaque;
import java.lang.ref.WeakReference;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Stands for an application object that it holds weakly, and names it without showing it. */
public abstract sealed class StandIn extends WeakReference<Object> implements Opaque
    permits Identity, Token {
  /** More than any one report has values. */
  private static final int LABELS_KEPT = 16_384;

  private static final Map<StandIn, String> LABELS = new LinkedHashMap<>(16, 0.75f, true);
  private static long serial;

  final int hash;

  /** The class's name or, for an enum constant, its own after a mark. */
  private final String kind;

  StandIn(Object referent, int hash) {
    super(referent);
    this.hash = hash;
    kind = referent instanceof Enum<?> named ? "=" + named.name() : referent.getClass().getName();
  }

  @Override
  public final String label() {
    if (kind.startsWith("=")) {
      return kind.substring(1);
    }
    synchronized (LABELS) {
      String label = LABELS.computeIfAbsent(this, unused -> simpleName() + "#" + ++serial);
      if (LABELS.size() > LABELS_KEPT) {
        LABELS.remove(LABELS.keySet().iterator().next());
      }
      return label;
    }
  }

  private String simpleName() {
    // A Scala object's class has a final dollar sign.
    String simple =
        kind.replaceFirst("\\$+$", "")
            .replaceFirst("\\$\\$Lambda.*", "\\$Lambda")
            .replaceFirst(".*[.$]", "");
    return kind.startsWith("[") ? "Array" : simple.matches("\\d+") ? "Object" : simple;
  }

  final boolean sameKind(StandIn other) {
    return kind.equals(other.kind);
  }

  @Override
  public final @Nullable Object referent() {
    return get();
  }

  @Override
  public final String toString() {
    return label();
  }
}
