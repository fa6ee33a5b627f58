package io.linwatch.agent.internal.replica.heap;

import io.linwatch.agent.internal.replica.code.ClassInfo;
import io.linwatch.agent.internal.replica.code.JdkValues;
import io.linwatch.agent.internal.replica.code.Memory;
import io.linwatch.agent.internal.replica.code.Program;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A copy of a real object and all that it owns. It takes no lock and runs no code of theirs, so it
 * is whole only if nothing changed them during its last {@link #refresh}.
 */
public final class ObjectCopy {
  private static final int SLOTS_PER_OBJECT = 8;
  private static final int BYTES_PER_SLOT = 12;

  private final Program program;
  private final long limit;
  private final IdentityHashMap<Object, Obj> copies = new IdentityHashMap<>(4);
  private final List<Obj> objects = new ArrayList<>(4);
  private final List<Ownership> owners = new ArrayList<>(4);
  private final Obj root;
  private long bytes;
  private boolean truncated;

  /** Copies an object, up to so many bytes. */
  public ObjectCopy(Program program, Object real, Ownership ownership, long limit) {
    this.program = program;
    this.limit = limit;
    root = fits(real) ? add(real, ownership) : new Obj(program.info(Object.class), new Object[0]);
    refresh();
  }

  public Obj root() {
    return root;
  }

  public @Nullable Obj of(Object real) {
    return copies.get(real);
  }

  /** Roughly what it takes on the heap. */
  public long bytes() {
    return bytes;
  }

  /** Whether some objects were left out for want of room. */
  public boolean truncated() {
    return truncated;
  }

  /**
   * Reads every object again, and says whether any had changed. This is many times faster than the
   * first pass, so it fits between two calls where a whole copy would not.
   */
  public boolean refresh() {
    boolean changed = false;
    for (int n = 0; n < objects.size(); n++) {
      Obj copy = objects.get(n);
      Object real = Objects.requireNonNull(copy.real);
      ClassInfo type = copy.type;
      @Nullable Object[] slots = copy.slots;
      for (int i = 0; i < slots.length; i++) {
        Object now = type.isArray() ? Memory.element(real, i) : Memory.read(real, type.fields[i]);
        Object before = slots[i];
        if (type.sortAt(i) != 'L') {
          if (!Objects.equals(now, before)) {
            slots[i] = now;
            changed = true;
          }
        } else if (now != (before instanceof Obj held ? held.real : before)
            && !isWaiter(type, i)
            && !type.isBookkeeping(i)) {
          slots[i] = now == null || JdkValues.is(now) ? now : reach(owners.get(n), type, i, now);
          changed = true;
        }
      }
    }
    return changed;
  }

  /** The threads that wait for a lock are calls in progress, and no part of the state. */
  private static boolean isWaiter(ClassInfo type, int index) {
    return !type.isArray() && type.fields[index].holdsWaiters();
  }

  private Object reach(Ownership holder, ClassInfo type, int index, Object real) {
    Obj known = copies.get(real);
    if (known != null) {
      return known;
    }
    Ownership ownership = holder.of(type, index, real.getClass());
    // One with no state may be a constant that code compares with, such as an empty array.
    return ownership == null || size(real) == 0 || !fits(real) ? real : add(real, ownership);
  }

  private int size(Object real) {
    return real.getClass().isArray()
        ? Array.getLength(real)
        : program.info(real.getClass()).fields.length;
  }

  private boolean fits(Object real) {
    long cost = (long) BYTES_PER_SLOT * (SLOTS_PER_OBJECT + (long) size(real));
    truncated |= bytes + cost > limit;
    bytes += truncated ? 0 : cost;
    return !truncated;
  }

  private Obj add(Object real, Ownership ownership) {
    Obj copy = new Obj(program.info(real.getClass()), new Object[size(real)]);
    copy.real = real;
    copy.id = Fingerprints.mix(objects.size() + 1);
    copy.published = true;
    copies.put(real, copy);
    objects.add(copy);
    owners.add(ownership);
    return copy;
  }

  /**
   * Ends the copying. An object may have been met by a way that does not own it, and then by one.
   */
  void link() {
    for (Obj copy : objects) {
      for (int i = 0; i < copy.slots.length; i++) {
        Object held = copy.slots[i];
        if (held != null
            && !(held instanceof Obj)
            && !JdkValues.is(held)
            && copies.containsKey(held)) {
          copy.slots[i] = copies.get(held);
        }
      }
    }
  }
}
