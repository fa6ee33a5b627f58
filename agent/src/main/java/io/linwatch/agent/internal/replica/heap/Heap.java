package io.linwatch.agent.internal.replica.heap;

import io.linwatch.agent.internal.replica.code.JdkValues;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A replica and all its versions. There is one set of objects, and it is taken from version to
 * version by undoing and redoing writes, so trying another order costs no copy.
 */
public final class Heap {
  private static final int BYTES_PER_WRITE = 64;
  private static final int SMALL = 32 << 10;

  /**
   * A write to an object that was there before the call. It holds the value that the slot lacks.
   */
  public static final class Write {
    public final Obj holder;
    public final int index;
    private @Nullable Object other;

    private Write(Obj holder, int index, @Nullable Object other) {
      this.holder = holder;
      this.index = index;
      this.other = other;
    }

    /** What the slot held before, as long as the write is in effect. */
    public @Nullable Object before() {
      return other;
    }

    private void swap() {
      Object held = holder.slots[index];
      holder.slots[index] = other;
      other = held;
    }
  }

  private final ObjectCopy copy;
  private State first = new State(null, List.of(), 0, 0, null, false);

  /**
   * Pairs the real objects with those that replay has made. A cell has versions like any object.
   */
  private final IdentityHashMap<Object, Obj> cells = new IdentityHashMap<>(2);

  private final List<Write> writes = new ArrayList<>();

  /** Whether to take the time to find more states equal, as pays when many orders are tried. */
  public boolean mergeByShape;

  private State current = first;
  private long replay;
  private long nextId;
  private long published;
  private long hashed;
  private long bytes;

  public Heap(ObjectCopy copy) {
    this.copy = copy;
    copy.link();
    bytes = copy.bytes();
  }

  public Obj root() {
    return copy.root();
  }

  /** The state that was copied. */
  public State first() {
    return first;
  }

  public long copiedBytes() {
    return copy.bytes();
  }

  /** An upper bound, since versions that were given up are still counted. */
  public long bytes() {
    return bytes;
  }

  /** Makes a state the first, and frees all other versions. */
  public State forgetBefore(State state) {
    moveTo(state);
    first = new State(null, List.of(), 0, 0, state.doubt, state.ownHashes);
    current = first;
    Set<Obj> live = Collections.newSetFromMap(new IdentityHashMap<>());
    Deque<Obj> next = new ArrayDeque<>(List.of(root()));
    bytes = copy.bytes();
    for (Obj object = next.poll(); object != null; object = next.poll()) {
      bytes += object.madeIn == Obj.COPIED ? 0 : bytesOf(object);
      for (Object held : object.slots) {
        if (held instanceof Obj reached && live.add(reached)) {
          next.add(reached);
        }
      }
    }
    cells
        .entrySet()
        .removeIf(
            cell ->
                !live.contains(
                    cell.getKey() instanceof Obj made ? made : cell.getValue().slots[0]));
    bytes += 2L * BYTES_PER_WRITE * cells.size();
    return first;
  }

  private static long bytesOf(Obj object) {
    long size = BYTES_PER_WRITE + 12L * object.slots.length;
    for (Object held : object.slots) {
      size += held instanceof String text ? text.length() : 0;
    }
    return size;
  }

  /** Begins the replay of a call, which {@link #commit} or {@link #undo} must end. */
  public void begin(State from, long call) {
    moveTo(from);
    replay++;
    nextId = Fingerprints.mix(~call);
    published = 0;
  }

  @SuppressWarnings("ReferenceEquality") // Equal states may lie on different paths.
  private void moveTo(State wanted) {
    if (wanted == current) {
      return;
    }
    Deque<State> ahead = new ArrayDeque<>();
    State back = current;
    State forth = wanted;
    while (back != forth) {
      if (back.depth >= forth.depth) {
        takeBack(back.writes);
        back = Objects.requireNonNull(back.parent);
      } else {
        ahead.push(forth);
        forth = Objects.requireNonNull(forth.parent);
      }
    }
    ahead.forEach(state -> state.writes.forEach(Write::swap));
    current = wanted;
  }

  private static void takeBack(List<Write> done) {
    for (int i = done.size() - 1; i >= 0; i--) {
      done.get(i).swap();
    }
  }

  /** Takes in an object that the current call has made. */
  public <T extends Obj> T made(T object) {
    object.madeIn = replay;
    object.id = Fingerprints.mix(nextId++);
    return object;
  }

  /** Whether the current call made it. */
  public boolean isNew(Obj object) {
    return object.madeIn == replay;
  }

  public void write(Obj holder, int index, @Nullable Object value) {
    if (!isNew(holder)) {
      writes.add(new Write(holder, index, holder.slots[index]));
    }
    holder.slots[index] = value;
  }

  /** The current call's writes so far. */
  public List<Write> writes() {
    return writes;
  }

  /** Marks the new objects that the state now leads to. It comes after the call's last write. */
  public void publish() {
    Deque<Obj> found = new ArrayDeque<>(0);
    for (int i = writes.size() - 1; i >= 0; i--) {
      reach(writes.get(i).holder.slots[writes.get(i).index], found);
    }
    for (Obj object = found.poll(); object != null; object = found.poll()) {
      bytes += bytesOf(object);
      for (int i = 0; i < object.slots.length; i++) {
        published += Fingerprints.of(object, i, object.slots[i]);
        reach(object.slots[i], found);
      }
      if (object.real != null) {
        write(cell(object.real), 0, object);
      }
    }
  }

  private static void reach(@Nullable Object value, Deque<Obj> found) {
    if (value instanceof Obj object && !object.published) {
      object.published = true;
      found.add(object);
    }
  }

  /** Ends the call, and returns the state after it. */
  public State commit(@Nullable String doubt, boolean ownHashes) {
    String why = current.doubt != null ? current.doubt : doubt;
    if (writes.isEmpty()
        && Objects.equals(why, current.doubt)
        && (current.ownHashes || !ownHashes)) {
      return current;
    }
    long fingerprint = current.fingerprint + published;
    // Each write's new value is in its slot only once the later writes are taken back.
    for (int i = writes.size() - 1; i >= 0; i--) {
      Write write = writes.get(i);
      fingerprint += Fingerprints.of(write.holder, write.index, write.holder.slots[write.index]);
      fingerprint -= Fingerprints.of(write.holder, write.index, write.other);
      write.swap();
    }
    writes.forEach(Write::swap);
    bytes += BYTES_PER_WRITE * (1L + writes.size());
    current =
        new State(
            current,
            List.copyOf(writes),
            fingerprint,
            mergeByShape && copy.bytes() < SMALL ? shape(fingerprint) : fingerprint,
            why,
            ownHashes || current.ownHashes);
    writes.clear();
    return current;
  }

  /**
   * A hash of all that the root leads to. Unlike the fingerprint it leaves out garbage, and which
   * call made an object.
   */
  private long shape(long fingerprint) {
    List<Obj> objects = new ArrayList<>(List.of(root()));
    IdentityHashMap<Obj, Integer> numbers = new IdentityHashMap<>();
    numbers.put(root(), 0);
    long hash = 0;
    for (int n = 0; n < objects.size(); n++) {
      Obj object = objects.get(n);
      if (numbers.size() > SMALL / 64) {
        return fingerprint;
      }
      hash =
          Fingerprints.mix(hash + object.type.hashCode())
              + (object.shared || object.getClass() != Obj.class
                  ? object.id + System.identityHashCode(real(object))
                  : 0);
      for (int i = 0; i < object.slots.length; i++) {
        Object held = object.type.isBookkeeping(i) ? null : object.slots[i];
        if (held instanceof Obj next && numbers.putIfAbsent(next, objects.size()) == null) {
          objects.add(next);
        }
        hash =
            Fingerprints.mix(hash)
                + (held instanceof Obj next
                    ? Objects.requireNonNull(numbers.get(next))
                    : Fingerprints.of(held));
      }
      hashed += object.slots.length;
    }
    return hash;
  }

  /** How many slots have been read to find equal states. */
  public long hashed() {
    return hashed;
  }

  /** Ends the call as if it had never run. */
  public void undo() {
    takeBack(writes);
    writes.clear();
  }

  /** The replica's object that stands for a real one, or else that one. */
  public Object counterpart(Object real) {
    Obj copied = copy.of(real);
    return copied != null ? copied : Objects.requireNonNullElse(paired(real), real);
  }

  /** The real object that one of the replica's stands for, if that is known. */
  public @Nullable Object real(Obj object) {
    return object.real != null ? object.real : paired(object);
  }

  /** Notes that a published object stands for a real one. */
  public void pair(Obj object, Object real) {
    write(cell(object), 0, real);
    write(cell(real), 0, object);
  }

  private @Nullable Object paired(Object key) {
    Obj cell = cells.get(key);
    return cell == null ? null : cell.slots[0];
  }

  private Obj cell(Object key) {
    Obj cell = cells.get(key);
    if (cell == null) {
      cell = new Obj(root().type, new Object[1]);
      cell.id =
          Fingerprints.mix(key instanceof Obj object ? object.id : ~System.identityHashCode(key));
      cell.published = true;
      cells.put(key, cell);
      bytes += 2 * BYTES_PER_WRITE;
    }
    return cell;
  }

  /** Whether a state has the same shape and contents as a fresh copy. */
  public boolean matches(State state, ObjectCopy fresh) {
    moveTo(state);
    IdentityHashMap<Obj, Obj> seen = new IdentityHashMap<>();
    Deque<Obj> next = new ArrayDeque<>(List.of(root()));
    seen.put(root(), fresh.root());
    for (Obj mine = next.poll(); mine != null; mine = next.poll()) {
      Obj theirs = Objects.requireNonNull(seen.get(mine));
      if (mine.type != theirs.type || mine.slots.length != theirs.slots.length) {
        return false;
      }
      for (int i = 0; i < mine.slots.length; i++) {
        Object a = mine.slots[i];
        Object b = theirs.slots[i];
        if (mine.type.isBookkeeping(i)) {
          continue;
        }
        if (a instanceof Obj left && b instanceof Obj right) {
          Obj before = seen.putIfAbsent(left, right);
          if (before == null) {
            next.add(left);
          } else if (before != right) {
            return false;
          }
        } else if (!standsFor(a, b instanceof Obj right ? right.real : b)) {
          return false;
        }
      }
    }
    return true;
  }

  private boolean standsFor(@Nullable Object mine, @Nullable Object real) {
    if (mine instanceof Obj object && real != null) {
      Object known = real(object);
      return known == null || known == real || object.type.overridesEquals();
    }
    return mine == real || (mine != null && JdkValues.is(mine) && mine.equals(real));
  }
}
