package io.linwatch.agent.internal.replica.run;

import io.linwatch.agent.internal.replica.code.ClassInfo;
import io.linwatch.agent.internal.replica.code.FieldInfo;
import io.linwatch.agent.internal.replica.code.Jdk;
import io.linwatch.agent.internal.replica.code.JdkValues;
import io.linwatch.agent.internal.replica.code.Memory;
import io.linwatch.agent.internal.replica.heap.Heap;
import io.linwatch.agent.internal.replica.heap.Obj;
import java.lang.reflect.Array;
import java.util.IdentityHashMap;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Compares what a replay returned with what the real call did. Values are compared by {@code
 * equals}, and what the call built for its caller by its contents. An object that the state leads
 * to may have changed since, so only its identity and its final fields count.
 */
final class Results {
  private static final int DEEPEST = 64;

  private final Run run;
  private final Heap heap;
  private final IdentityHashMap<Obj, Object> seen = new IdentityHashMap<>(4);

  /** Whether some part could not be compared. */
  boolean partial;

  Results(Run run) {
    this.run = run;
    heap = run.heap;
  }

  boolean match(@Nullable Object mine, @Nullable Object real) {
    return match(mine, real, 0);
  }

  private boolean match(@Nullable Object mine, @Nullable Object real, int depth) {
    if (mine == Run.UNKNOWN || depth > DEEPEST || (mine instanceof Closure && real != null)) {
      return unknown();
    } else if (mine == null || real == null || mine == real || JdkValues.is(mine)) {
      return Slots.same(mine, real);
    }
    ClassInfo type = run.slots.typeOf(mine);
    Obj object = mine instanceof Obj made ? made : null;
    if (object != null && object.published() && heap.real(object) == real) {
      return true;
    } else if (type.type != real.getClass()) {
      // Equal collections may be of different classes.
      return type.insideJdk
          && type.overridesEquals()
          && Jdk.has(real.getClass())
          && !isBuilt(object)
          && unknown();
    } else if (object != null && seen.put(object, real) == real) {
      return true;
    } else if (object != null && isBuilt(object)) {
      return sameContents(object, real, depth);
    } else if (!type.overridesEquals() && !(type.insideJdk && object != null && !object.shared)) {
      if (object == null || heap.real(object) != null || heap.counterpart(real) != real) {
        return false;
      } else if (object.published()) {
        heap.pair(object, real);
      }
    }
    return sameFinals(mine, type, real, depth);
  }

  private boolean isBuilt(@Nullable Obj object) {
    return object != null && !object.published() && !object.exposed;
  }

  private boolean sameContents(Obj mine, Object real, int depth) {
    Obj captured = run.call.details().result == null ? null : run.call.details().result.of(real);
    boolean byHash =
        run.ownHashes && mine.type.jdk && mine.type.type.getName().matches(".*(Hash|SetN|MapN).*");
    if (mine.slots.length == 0 && (!mine.type.isArray() || Array.getLength(real) == 0)) {
      return true;
    } else if (captured == null
        || byHash
        || Appendable.class.isAssignableFrom(mine.type.type)
        || Throwable.class.isAssignableFrom(mine.type.type)
        || mine.type.type.getName().contains("SkipList")) {
      return unknown();
    } else if (captured.slots.length != mine.slots.length) {
      return false;
    }
    for (int i = 0; i < mine.slots.length; i++) {
      Object theirs = captured.slots[i] instanceof Obj held ? held.real : captured.slots[i];
      if (!mine.type.isBookkeeping(i) && !match(mine.slots[i], theirs, depth + 1)) {
        // A logger may have made it work out its text or its hash, and keep that.
        return run.showedObjects
            && !mine.type.jdk
            && !mine.type.isArray()
            && !mine.type.fields[i].isFinal()
            && Slots.same(mine.slots[i], JdkValues.zero(mine.type.sortAt(i)))
            && unknown();
      }
    }
    return true;
  }

  private boolean sameFinals(Object mine, ClassInfo type, Object real, int depth) {
    for (FieldInfo field : type.fields) {
      if (field.isFinal()
          && !match(run.slots.read(mine, field.index()), Memory.read(real, field), depth + 1)) {
        // Its equals may leave this field out.
        return type.overridesEquals()
            && !type.type.isRecord()
            && type.type != Optional.class
            && unknown();
      }
    }
    return true;
  }

  private boolean unknown() {
    partial = true;
    return true;
  }
}
