package io.linwatch.agent.internal.replica.heap;

import io.linwatch.agent.internal.replica.code.ClassInfo;
import org.jspecify.annotations.Nullable;

/** An object or array of the replica. Any other reference in the interpreter is a real object. */
public class Obj {
  /** The {@link #madeIn} of one that was copied. */
  static final long COPIED = 0;

  public final ClassInfo type;

  /** Its fields or elements. Write them through {@link Heap#write}. */
  public final @Nullable Object[] slots;

  /** The real object that it was copied from, or that the real call made in its place. */
  public @Nullable Object real;

  /** Whether the class hands out such objects, so that others may change them. */
  public boolean shared;

  /** Whether the call that made it has passed it to the outside. */
  public boolean exposed;

  /** The same in every replay of the call that makes it. */
  long id;

  /** The replay that made it. */
  long madeIn = COPIED;

  /** Whether the replica's state has led to it. */
  boolean published;

  public Obj(ClassInfo type, @Nullable Object[] slots) {
    this.type = type;
    this.slots = slots;
  }

  /** What stands for the identity hash of an object whose real counterpart is not known. */
  public final int ownHash() {
    return (int) (id >>> 33);
  }

  public final boolean published() {
    return published;
  }
}
