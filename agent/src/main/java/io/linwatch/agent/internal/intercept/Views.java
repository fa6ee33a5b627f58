package io.linwatch.agent.internal.intercept;

import io.linwatch.internal.mapping.Libraries;
import io.linwatch.internal.record.WeakTable;
import java.util.Iterator;
import java.util.List;
import java.util.function.Predicate;

/** Tells, for one watched class, whether changes through a view of a given class are seen. */
final class Views implements Predicate<Class<?>> {
  private static final List<String> HARMLESS =
      List.of(
          "java.util.Collections$Unmodifiable",
          "java.util.Collections$Empty",
          "java.util.ImmutableCollections$",
          "java.util.Spliterators$",
          "java.util.concurrent.CopyOnWriteArrayList$COWIterator",
          // These act only through the object's own methods.
          "java.util.AbstractMap$",
          "java.util.AbstractList$",
          "java.util.ReverseOrder");

  private static final class Verdict extends WeakTable.Entry {
    final boolean seen;

    Verdict(Class<?> view, boolean seen) {
      super(view);
      this.seen = seen;
    }
  }

  private final List<String> owners;
  private final boolean entriesSeen;
  private final WeakTable<Verdict> verdicts = new WeakTable<>(0);

  Views(List<String> owners, boolean entriesSeen) {
    this.owners = owners;
    this.entriesSeen = entriesSeen;
  }

  @Override
  public boolean test(Class<?> view) {
    Verdict verdict = verdicts.find(view);
    if (verdict == null) {
      verdict = new Verdict(view, judge(view));
      verdicts.add(view, verdict);
    }
    return verdict.seen;
  }

  private boolean judge(Class<?> view) {
    String name = view.getName();
    if (HARMLESS.stream().anyMatch(name::startsWith)) {
      return true;
    }
    for (String owner : owners) {
      boolean nested = name.startsWith(owner + "$");
      if (Libraries.viewsAreSeen(owner)
          ? nested || name.equals(owner)
          : nested
              && entriesSeen
              && ClassStructure.knowsOwner(view, owner)
              && !handsOutOthers(view, owner)) {
        return true;
      }
    }
    return false;
  }

  /** A view of one of the JDK's plain collections may hand out the iterators of one inside it. */
  private static boolean handsOutOthers(Class<?> view, String owner) {
    return owner.startsWith("java.") && !Iterator.class.isAssignableFrom(view);
  }
}
