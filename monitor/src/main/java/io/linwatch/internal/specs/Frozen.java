package io.linwatch.internal.specs;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An object that nobody will change again, as a state. Two are equal if their graphs have the same
 * shape: the same classes, values and arguments, linked in the same way.
 */
public final class Frozen {
  /** A second visit to the n-th object of the graph. */
  private record Seen(int index) {}

  /** The application's objects that it holds, which are never copied, each with its token. */
  final IdentityHashMap<Object, Object> tokens = new IdentityHashMap<>();

  private final Object root;
  private final List<@Nullable Object> shape = new ArrayList<>();
  private final int hash;

  private Frozen(
      Object root,
      IdentityHashMap<Object, Object> given,
      IdentityHashMap<Object, Integer> indexes) {
    this.root = root;
    List<@Nullable Object> graph = new ArrayList<>();
    graph.add(root);
    for (int i = 0; i < graph.size(); i++) {
      Object next = graph.get(i);
      if (next != null && given.containsKey(next)) {
        tokens.put(next, given.get(next));
        shape.add(given.get(next));
      } else if (next == null || ClassFields.isShared(next)) {
        shape.add(next);
      } else if (indexes.containsKey(next)) {
        shape.add(new Seen(indexes.get(next)));
      } else {
        indexes.put(next, indexes.size());
        List<@Nullable Object> contents = Contents.of(next);
        shape.add(next.getClass());
        shape.add(contents.size());
        graph.addAll(contents);
      }
    }
    hash = shape.hashCode();
  }

  /** Freezes an object, which may hold some of the given application objects. */
  static Frozen of(Object root, IdentityHashMap<Object, Object> tokens) {
    return of(root, tokens, new IdentityHashMap<>());
  }

  /** The same, which also numbers in {@code held} each of its own objects. */
  static Frozen of(
      Object root, IdentityHashMap<Object, Object> tokens, IdentityHashMap<Object, Integer> held) {
    return new Frozen(root, tokens, held);
  }

  /** A copy that may be changed. */
  Object thaw() {
    return new DeepCopy(tokens).of(root);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Frozen that && hash == that.hash && shape.equals(that.shape);
  }

  @Override
  public int hashCode() {
    return hash;
  }

  @Override
  public String toString() {
    return root.getClass().getSimpleName();
  }
}
