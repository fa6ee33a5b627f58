package io.linwatch.agent.internal.replica.run;

import io.linwatch.agent.internal.replica.code.ClassInfo;
import io.linwatch.agent.internal.replica.code.FieldInfo;
import io.linwatch.agent.internal.replica.code.Jdk;
import io.linwatch.agent.internal.replica.code.JdkValues;
import io.linwatch.agent.internal.replica.code.Memory;
import io.linwatch.agent.internal.replica.code.Site;
import io.linwatch.agent.internal.replica.heap.Heap;
import io.linwatch.agent.internal.replica.heap.Obj;
import java.io.Serializable;
import java.lang.reflect.Array;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes, reads and writes objects. Every write of the interpreter's goes through here. */
final class Slots {
  private final Run run;
  private final Heap heap;

  /** What is known of some real objects. */
  private enum Note {
    /** An array that never changes: one of the JDK's tables, or inside an immutable collection. */
    CONSTANT,
    /** A static field of the JDK's collections or streams leads to it, so nothing in it changes. */
    SETTLED
  }

  /** For a real object, a note, or the object that this call has made in its place. */
  private @Nullable IdentityHashMap<Object, Object> notes;

  /** Whether real objects are taken to be as they were during the call. */
  private boolean trusting;

  /** Whether what the JDK makes now is to be handed out. */
  boolean handingOut;

  Slots(Run run) {
    this.run = run;
    heap = run.heap;
  }

  /** Whether two slots hold the same. */
  static boolean same(@Nullable Object a, @Nullable Object b) {
    return a == b || (a != null && JdkValues.is(a) && a.equals(b));
  }

  Obj create(ClassInfo type, boolean shared) {
    return adopt(new Obj(type, type.newFields()), shared);
  }

  Obj createArray(ClassInfo type, int length, boolean shared) {
    if (length < 0) {
      throw run.raise(NegativeArraySizeException.class);
    }
    run.allocate(length);
    Obj array = adopt(new Obj(type, new Object[length]), shared);
    Arrays.fill(array.slots, JdkValues.zero(type.elementSort));
    return array;
  }

  <T extends Obj> T adopt(T object, boolean shared) {
    run.allocate(object.type.fields.length);
    object.shared = shared;
    return heap.made(object);
  }

  void identify(Obj made, Object real) {
    made.real = real;
    note(real, made);
  }

  /** A real object as replay knows it. */
  @Nullable Object known(@Nullable Object real) {
    if (real == null || JdkValues.is(real)) {
      return real;
    }
    return noted(real) instanceof Obj made ? made : heap.counterpart(real);
  }

  ClassInfo typeOf(@Nullable Object reference) {
    if (reference == null) {
      throw run.raise(NullPointerException.class);
    }
    run.needed(reference);
    return reference instanceof Obj object ? object.type : run.program.info(reference.getClass());
  }

  boolean isInstance(@Nullable Object reference, Class<?> type) {
    if (reference instanceof Obj object) {
      return object.type.isA(type) || (reference instanceof Closure && type == Serializable.class);
    }
    return type.isInstance(run.needed(reference));
  }

  /** Whether others may be changing an object, so that only the real call knows what it held. */
  boolean isOutside(@Nullable Object reference) {
    if (reference instanceof Closure lambda) {
      return lambda.site != null && lambda.site.is(Site.REFERS_OUTSIDE);
    } else if (reference instanceof Obj object) {
      return object.shared && (object.exposed || !heap.isNew(object));
    }
    return reference != null && !JdkValues.is(reference);
  }

  /** Notes that the outside has been given an object, and so all that it holds. */
  void expose(@Nullable Object reference) {
    Deque<Obj> next = new ArrayDeque<>(0);
    for (Object each = reference; each != null; each = next.poll()) {
      if (each instanceof Obj object && heap.isNew(object) && !object.exposed) {
        object.exposed = true;
        Stream.of(object.slots).filter(Obj.class::isInstance).forEach(held -> next.add((Obj) held));
      }
    }
  }

  int length(@Nullable Object array) {
    typeOf(array);
    return array instanceof Obj object ? object.slots.length : Array.getLength(array);
  }

  /** A field or an element, where no answer was recorded for it. */
  @Nullable Object read(@Nullable Object holder, int index) {
    ClassInfo type = holder instanceof Obj object ? object.type : typeOf(holder);
    FieldInfo field = type.isArray() ? null : type.fields[index];
    if (field == null && (index < 0 || index >= length(holder))) {
      throw run.raise(ArrayIndexOutOfBoundsException.class);
    }
    if (!(holder instanceof Obj object)) {
      return readReal(Objects.requireNonNull(holder), index, field);
    }
    if ((field == null || !field.isFinal()) && (object.exposed || !heap.isNew(object))) {
      run.accesses.touch(object, index, false);
      if (object.shared && (field == null || field.owner() != Throwable.class)) {
        run.doubt("it reads a " + type.type.getTypeName() + " that it has handed out");
      }
    }
    return object.slots[index];
  }

  private @Nullable Object readReal(Object real, int index, @Nullable FieldInfo field) {
    Obj captured = run.ended ? run.call.details().captured(real) : null;
    Object value;
    if (captured != null) {
      value = captured.slots[index] instanceof Obj held ? held.real : captured.slots[index];
    } else if (trusting || noted(real) == Note.SETTLED) {
      value = field == null ? Memory.element(real, index) : Memory.read(real, field);
      if (!trusting) {
        note(value, Note.SETTLED);
      }
    } else if (field == null) {
      value = Memory.element(real, index);
      if (noted(real) != Note.CONSTANT) {
        run.doubt("it reads an array from outside, which may have changed since");
      }
    } else {
      value = Memory.read(real, field);
      boolean immutable =
          JdkValues.is(real)
              || field.owner().getName().startsWith("java.util.ImmutableCollections");
      if (immutable) {
        constant(value);
      } else if (!field.isFinal() && field.owner() != Throwable.class && !isUnchanging(real)) {
        run.doubt("it reads " + field + " of an object from outside, which may have changed since");
      }
    }
    return known(value);
  }

  /** These have only a count of changes that stays at zero, or views that they keep. */
  private static boolean isUnchanging(Object real) {
    return real.getClass()
        .getName()
        .matches("java\\.util\\.(Collections\\$(Empty|Singleton)|ImmutableCollections).*");
  }

  @Nullable Object readStatic(FieldInfo field) {
    if (!Memory.initialised(field.owner())) {
      throw new Stop(
          "it uses " + field.owner().getName() + ", which the application has not used yet");
    }
    Object value = Memory.readStatic(field);
    if (Jdk.has(field.owner()) && run.program.info(field.owner()).insideJdk) {
      note(value, Note.SETTLED);
    } else if (Jdk.has(field.owner()) || field.field().isSynthetic()) {
      constant(value);
    } else if (!field.isFinal()) {
      run.doubt("it reads the static field " + field + ", which may have changed since");
    }
    return known(value);
  }

  private void constant(@Nullable Object value) {
    if (value != null && value.getClass().isArray()) {
      note(value, Note.CONSTANT);
    }
  }

  /** Reads real objects as they are now, with no doubt that they were the same in the call. */
  @Nullable Object trusting(Supplier<@Nullable Object> reading) {
    boolean before = trusting;
    trusting = true;
    try {
      return reading.get();
    } finally {
      trusting = before;
    }
  }

  private void note(@Nullable Object real, Object note) {
    if (real != null && !JdkValues.is(real)) {
      notes = notes == null ? new IdentityHashMap<>(4) : notes;
      notes.put(real, note);
    }
  }

  private @Nullable Object noted(Object real) {
    return notes == null ? null : notes.get(real);
  }

  /**
   * What {@code ==} gives. Replay makes values of its own, so of two that are equal it cannot tell
   * whether the real ones were one.
   */
  boolean identical(@Nullable Object a, @Nullable Object b) {
    if (run.needed(a) != run.needed(b) && same(a, b)) {
      run.doubt("it compares equal values by their identity");
    }
    return same(a, b);
  }

  void write(@Nullable Object holder, int index, @Nullable Object value) {
    ClassInfo type = typeOf(holder);
    if (!(holder instanceof Obj) && type.isBookkeeping(index) && type.sortAt(index) == 'L') {
      return;
    }
    if (!(holder instanceof Obj object)) {
      throw new Stop("it changes a " + type.type.getTypeName() + " that is not its own");
    }
    if (type.isArray() && (index < 0 || index >= object.slots.length)) {
      throw run.raise(ArrayIndexOutOfBoundsException.class);
    }
    char sort = type.sortAt(index);
    if (type.elementSort == 'L'
        && value != null
        && value != Run.UNKNOWN
        && !isInstance(value, Objects.requireNonNull(type.element))) {
      throw run.raise(ArrayStoreException.class);
    }
    if (!heap.isNew(object)) {
      run.allocate(0);
      run.accesses.touch(object, index, true);
    }
    heap.write(
        object,
        index,
        sort == 'L' || sort == 'I' ? value : JdkValues.toStack(JdkValues.toBox(value, sort)));
  }

  /** The identity hash of the real object, if there is one. */
  int identityHash(@Nullable Object reference) {
    if (!(reference instanceof Obj object)) {
      return System.identityHashCode(reference);
    }
    run.ownHashes |= object.real == null;
    return object.real == null ? object.ownHash() : System.identityHashCode(object.real);
  }
}
