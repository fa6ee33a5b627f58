package io.linwatch.agent.internal.replica.heap;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One version of a {@link Heap}: its parent and the writes of one call. Equal states have equal
 * contents, however they were reached.
 */
public final class State {
  final @Nullable State parent;
  final int depth;
  final List<Heap.Write> writes;
  final long fingerprint;

  /** A hash that stands for the contents: the fingerprint, or one that finds more states equal. */
  private final long contents;

  /** Why the real object could rightly differ from this state, or null if it could not. */
  public final @Nullable String doubt;

  /** Whether some object has been filed under another hash than its real counterpart's. */
  public final boolean ownHashes;

  State(
      @Nullable State parent,
      List<Heap.Write> writes,
      long fingerprint,
      long contents,
      @Nullable String doubt,
      boolean ownHashes) {
    this.parent = parent;
    this.depth = parent == null ? 0 : parent.depth + 1;
    this.writes = writes;
    this.fingerprint = fingerprint;
    this.contents = contents;
    this.doubt = doubt;
    this.ownHashes = ownHashes;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof State state
        && contents == state.contents
        && (doubt == null) == (state.doubt == null)
        && ownHashes == state.ownHashes;
  }

  @Override
  public int hashCode() {
    return Long.hashCode(contents);
  }
}
