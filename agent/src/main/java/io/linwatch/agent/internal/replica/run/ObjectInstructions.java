package io.linwatch.agent.internal.replica.run;

import static org.objectweb.asm.Opcodes.ANEWARRAY;
import static org.objectweb.asm.Opcodes.ARRAYLENGTH;
import static org.objectweb.asm.Opcodes.ATHROW;
import static org.objectweb.asm.Opcodes.CHECKCAST;
import static org.objectweb.asm.Opcodes.DASTORE;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.INSTANCEOF;
import static org.objectweb.asm.Opcodes.LASTORE;
import static org.objectweb.asm.Opcodes.MONITORENTER;
import static org.objectweb.asm.Opcodes.MULTIANEWARRAY;
import static org.objectweb.asm.Opcodes.NEW;
import static org.objectweb.asm.Opcodes.NEWARRAY;
import static org.objectweb.asm.Opcodes.PUTFIELD;
import static org.objectweb.asm.Opcodes.PUTSTATIC;
import static org.objectweb.asm.Opcodes.T_BOOLEAN;

import io.linwatch.agent.internal.replica.calls.Answer;
import io.linwatch.agent.internal.replica.calls.SiteIds;
import io.linwatch.agent.internal.replica.code.ClassInfo;
import io.linwatch.agent.internal.replica.code.FieldInfo;
import io.linwatch.agent.internal.replica.code.JdkValues;
import io.linwatch.agent.internal.replica.code.Site;
import io.linwatch.agent.internal.replica.heap.Obj;
import java.lang.invoke.VarHandle;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.IntInsnNode;
import org.objectweb.asm.tree.MultiANewArrayInsnNode;
import org.objectweb.asm.tree.TypeInsnNode;

/** The instructions on fields, arrays and objects. */
final class ObjectInstructions {
  private static final @Nullable Object[] NOTHING = {};

  private record Constant(Object value, int size) {}

  private ObjectInstructions() {}

  static void load(MethodFrame frame, int opcode) {
    if (opcode == GETFIELD) {
      FieldInfo field = field(frame);
      read(frame, frame.pop(), field.index(), field);
    } else if (opcode == GETSTATIC) {
      readStatic(frame);
    } else {
      int index = frame.popInt();
      read(frame, frame.pop(), index, null);
    }
  }

  static void store(MethodFrame frame, int opcode) {
    if (opcode == PUTFIELD || opcode == PUTSTATIC) {
      FieldInfo field = field(frame);
      Object value = frame.pop(size(field.sort()));
      write(frame, opcode == PUTFIELD ? frame.pop() : null, field.index(), value);
    } else {
      Object value = frame.pop(opcode == LASTORE || opcode == DASTORE ? 2 : 1);
      int index = frame.popInt();
      write(frame, frame.pop(), index, value);
    }
  }

  static void other(MethodFrame frame, int opcode) {
    Slots slots = frame.slots;
    switch (opcode) {
      case NEW -> frame.push(slots.create(type(frame), handsOut(frame)));
      case NEWARRAY, ANEWARRAY ->
          frame.push(slots.createArray(type(frame), frame.popInt(), handsOut(frame)));
      case MULTIANEWARRAY -> {
        int end = frame.top;
        frame.top -= ((MultiANewArrayInsnNode) frame.body.code[frame.pc]).dims;
        frame.push(arrays(frame, type(frame), frame.top, end));
      }
      case ARRAYLENGTH -> frame.push(slots.length(frame.pop()));
      case INSTANCEOF -> frame.push(slots.isInstance(frame.pop(), type(frame).type) ? 1 : 0);
      case CHECKCAST -> {
        Object value = frame.peek();
        if (value != null && value != Run.UNKNOWN && !slots.isInstance(value, type(frame).type)) {
          throw frame.run.raise(ClassCastException.class);
        }
      }
      case ATHROW -> {
        slots.typeOf(frame.peek());
        throw new Thrown(Objects.requireNonNull(frame.pop()));
      }
      default -> frame.run.invoker.monitor(frame.body, frame.pop(), opcode == MONITORENTER);
    }
  }

  private static Obj arrays(MethodFrame frame, ClassInfo type, int dimension, int end) {
    Obj array =
        frame.slots.createArray(
            type, (Integer) Objects.requireNonNull(frame.values[dimension]), handsOut(frame));
    for (int i = 0; dimension + 1 < end && i < array.slots.length; i++) {
      frame.slots.write(
          array,
          i,
          arrays(frame, frame.run.program.info(type.type.getComponentType()), dimension + 1, end));
    }
    return array;
  }

  private static boolean handsOut(MethodFrame frame) {
    return frame.body.owner.jdk
        ? frame.slots.handingOut
        : frame.body.sites[frame.pc].handsOut(frame.caller);
  }

  /** A final field that holds a value, or a way to reach fields, is read only once. */
  private static void readStatic(MethodFrame frame) {
    if (frame.body.links[frame.pc] instanceof Constant known) {
      frame.push(known.value, known.size);
      return;
    }
    FieldInfo field = field(frame);
    read(frame, null, 0, field);
    Object value = frame.values[frame.top - size(field.sort())];
    if (field.isFinal()
        && value != null
        && (JdkValues.is(value)
            || value instanceof VarHandle
            || Atomics.isUnsafe(value.getClass()))) {
      frame.body.links[frame.pc] = new Constant(value, size(field.sort()));
    }
  }

  /** Reads a field, or an element if {@code field} is null. */
  private static void read(
      MethodFrame frame, @Nullable Object holder, int index, @Nullable FieldInfo field) {
    boolean isStatic = field != null && field.index() < 0;
    char sort = field != null ? field.sort() : frame.slots.typeOf(holder).elementSort;
    Site site = frame.site();
    if (site != null && site.is(Site.RECORDED)) {
      Object real =
          field == null
              ? (Object) index
              : holder instanceof Obj object ? frame.run.heap.real(object) : holder;
      if (!site.is(Site.OUTSIDE) && !frame.slots.isOutside(holder)) {
        if (real != null) {
          frame.run.answers.passing(SiteIds.of(site), real);
        }
      } else {
        Answer answer = frame.run.answers.needed(SiteIds.of(site), real);
        if (answer != null) {
          frame.push(frame.slots.known(answer.value), size(sort));
          return;
        }
        ClassInfo type = isStatic ? null : frame.slots.typeOf(holder);
        // A table is looked up now, since only an order that did not happen can come here.
        boolean table =
            type != null && type.isArray() && !(holder instanceof Obj) && frame.run.ended;
        frame.push(
            table
                ? frame.slots.trusting(() -> frame.slots.read(holder, index))
                : frame.run.invoker.unasked(
                    field == null ? "an element of an array in " + frame.body : field.toString()),
            size(sort));
        return;
      }
    }
    frame.push(
        isStatic
            ? frame.slots.readStatic(Objects.requireNonNull(field))
            : frame.slots.read(holder, index),
        size(sort));
    if (site != null) {
      frame.run.accesses.step(null, true, 0, NOTHING, null);
    }
  }

  private static void write(
      MethodFrame frame, @Nullable Object holder, int index, @Nullable Object value) {
    Site site = frame.site();
    if (site != null
        && site.is(Site.WRITES_OUTSIDE)
        && (site.is(Site.OUTSIDE) || frame.slots.isOutside(holder))) {
      frame.slots.expose(value);
      return;
    } else if (frame.body.code[frame.pc].getOpcode() == PUTSTATIC) {
      throw new Stop(frame.body + " writes the static field " + field(frame));
    }
    int from = frame.run.heap.writes().size();
    frame.slots.write(holder, index, value);
    if (site != null && holder instanceof Obj object && !frame.run.heap.isNew(object)) {
      frame.run.accesses.step(new Accesses.Place(object, index), true, from, NOTHING, null);
    }
  }

  private static FieldInfo field(MethodFrame frame) {
    if (frame.body.links[frame.pc] instanceof FieldInfo known) {
      return known;
    }
    FieldInfo field = frame.body.owner.field((FieldInsnNode) frame.body.code[frame.pc]);
    frame.body.links[frame.pc] = field;
    return field;
  }

  /** The class that the instruction makes or tests for. */
  private static ClassInfo type(MethodFrame frame) {
    if (frame.body.links[frame.pc] instanceof ClassInfo known) {
      return known;
    }
    AbstractInsnNode instruction = frame.body.code[frame.pc];
    ClassInfo type =
        frame.body.owner.resolve(
            switch (instruction.getOpcode()) {
              case NEWARRAY ->
                  "[" + "ZCFDBSIJ".charAt(((IntInsnNode) instruction).operand - T_BOOLEAN);
              case ANEWARRAY ->
                  "[" + Type.getObjectType(((TypeInsnNode) instruction).desc).getDescriptor();
              case MULTIANEWARRAY -> ((MultiANewArrayInsnNode) instruction).desc;
              default -> ((TypeInsnNode) instruction).desc;
            });
    frame.body.links[frame.pc] = type;
    return type;
  }

  private static int size(char sort) {
    return sort == 'J' || sort == 'D' ? 2 : 1;
  }
}
