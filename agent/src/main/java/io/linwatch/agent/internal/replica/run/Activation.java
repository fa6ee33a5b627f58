package io.linwatch.agent.internal.replica.run;

import static org.objectweb.asm.Opcodes.AALOAD;
import static org.objectweb.asm.Opcodes.AASTORE;
import static org.objectweb.asm.Opcodes.ACONST_NULL;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ANEWARRAY;
import static org.objectweb.asm.Opcodes.ARETURN;
import static org.objectweb.asm.Opcodes.ARRAYLENGTH;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.ATHROW;
import static org.objectweb.asm.Opcodes.BALOAD;
import static org.objectweb.asm.Opcodes.BASTORE;
import static org.objectweb.asm.Opcodes.BIPUSH;
import static org.objectweb.asm.Opcodes.CALOAD;
import static org.objectweb.asm.Opcodes.CASTORE;
import static org.objectweb.asm.Opcodes.CHECKCAST;
import static org.objectweb.asm.Opcodes.DALOAD;
import static org.objectweb.asm.Opcodes.DASTORE;
import static org.objectweb.asm.Opcodes.DCMPG;
import static org.objectweb.asm.Opcodes.DCONST_0;
import static org.objectweb.asm.Opcodes.DCONST_1;
import static org.objectweb.asm.Opcodes.DLOAD;
import static org.objectweb.asm.Opcodes.DRETURN;
import static org.objectweb.asm.Opcodes.DSTORE;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.DUP2;
import static org.objectweb.asm.Opcodes.DUP2_X1;
import static org.objectweb.asm.Opcodes.DUP2_X2;
import static org.objectweb.asm.Opcodes.DUP_X1;
import static org.objectweb.asm.Opcodes.DUP_X2;
import static org.objectweb.asm.Opcodes.FALOAD;
import static org.objectweb.asm.Opcodes.FASTORE;
import static org.objectweb.asm.Opcodes.FCONST_0;
import static org.objectweb.asm.Opcodes.FCONST_1;
import static org.objectweb.asm.Opcodes.FCONST_2;
import static org.objectweb.asm.Opcodes.FLOAD;
import static org.objectweb.asm.Opcodes.FRETURN;
import static org.objectweb.asm.Opcodes.FSTORE;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.IADD;
import static org.objectweb.asm.Opcodes.IALOAD;
import static org.objectweb.asm.Opcodes.IASTORE;
import static org.objectweb.asm.Opcodes.ICONST_0;
import static org.objectweb.asm.Opcodes.ICONST_1;
import static org.objectweb.asm.Opcodes.ICONST_2;
import static org.objectweb.asm.Opcodes.ICONST_3;
import static org.objectweb.asm.Opcodes.ICONST_4;
import static org.objectweb.asm.Opcodes.ICONST_5;
import static org.objectweb.asm.Opcodes.ICONST_M1;
import static org.objectweb.asm.Opcodes.IDIV;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.IFGE;
import static org.objectweb.asm.Opcodes.IFGT;
import static org.objectweb.asm.Opcodes.IFLE;
import static org.objectweb.asm.Opcodes.IFLT;
import static org.objectweb.asm.Opcodes.IFNE;
import static org.objectweb.asm.Opcodes.IFNONNULL;
import static org.objectweb.asm.Opcodes.IFNULL;
import static org.objectweb.asm.Opcodes.IF_ACMPEQ;
import static org.objectweb.asm.Opcodes.IF_ACMPNE;
import static org.objectweb.asm.Opcodes.IF_ICMPEQ;
import static org.objectweb.asm.Opcodes.IF_ICMPGE;
import static org.objectweb.asm.Opcodes.IF_ICMPGT;
import static org.objectweb.asm.Opcodes.IF_ICMPLE;
import static org.objectweb.asm.Opcodes.IF_ICMPLT;
import static org.objectweb.asm.Opcodes.IF_ICMPNE;
import static org.objectweb.asm.Opcodes.IINC;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.INSTANCEOF;
import static org.objectweb.asm.Opcodes.INVOKEDYNAMIC;
import static org.objectweb.asm.Opcodes.INVOKEINTERFACE;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.ISHL;
import static org.objectweb.asm.Opcodes.ISTORE;
import static org.objectweb.asm.Opcodes.JSR;
import static org.objectweb.asm.Opcodes.LALOAD;
import static org.objectweb.asm.Opcodes.LASTORE;
import static org.objectweb.asm.Opcodes.LCONST_0;
import static org.objectweb.asm.Opcodes.LCONST_1;
import static org.objectweb.asm.Opcodes.LDC;
import static org.objectweb.asm.Opcodes.LLOAD;
import static org.objectweb.asm.Opcodes.LOOKUPSWITCH;
import static org.objectweb.asm.Opcodes.LRETURN;
import static org.objectweb.asm.Opcodes.LSTORE;
import static org.objectweb.asm.Opcodes.LXOR;
import static org.objectweb.asm.Opcodes.MONITORENTER;
import static org.objectweb.asm.Opcodes.MULTIANEWARRAY;
import static org.objectweb.asm.Opcodes.NEW;
import static org.objectweb.asm.Opcodes.NEWARRAY;
import static org.objectweb.asm.Opcodes.NOP;
import static org.objectweb.asm.Opcodes.POP;
import static org.objectweb.asm.Opcodes.POP2;
import static org.objectweb.asm.Opcodes.PUTFIELD;
import static org.objectweb.asm.Opcodes.PUTSTATIC;
import static org.objectweb.asm.Opcodes.RET;
import static org.objectweb.asm.Opcodes.RETURN;
import static org.objectweb.asm.Opcodes.SALOAD;
import static org.objectweb.asm.Opcodes.SASTORE;
import static org.objectweb.asm.Opcodes.SIPUSH;
import static org.objectweb.asm.Opcodes.SWAP;
import static org.objectweb.asm.Opcodes.TABLESWITCH;
import static org.objectweb.asm.Opcodes.T_BOOLEAN;

import io.linwatch.agent.internal.replica.calls.Answer;
import io.linwatch.agent.internal.replica.calls.SiteIds;
import io.linwatch.agent.internal.replica.code.Body;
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
import org.objectweb.asm.tree.IincInsnNode;
import org.objectweb.asm.tree.IntInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.LookupSwitchInsnNode;
import org.objectweb.asm.tree.MultiANewArrayInsnNode;
import org.objectweb.asm.tree.TableSwitchInsnNode;
import org.objectweb.asm.tree.TryCatchBlockNode;
import org.objectweb.asm.tree.TypeInsnNode;

/** Interprets one call of one method. A long or a double takes two slots, of which one is null. */
final class Activation {
  private static final @Nullable Object[] NOTHING = {};

  private record Constant(Object value, int size) {}

  private final Run run;
  private final Slots slots;
  private final Body body;

  /** The application's instruction that made this call, if one did. */
  private final @Nullable Site caller;

  /** The variables, and then the stack. */
  private final @Nullable Object[] frame;

  private int top;
  private int pc;

  /** The first instruction that has not been counted as work. */
  private int uncounted;

  Activation(Run run, Body body, @Nullable Site caller, @Nullable Object[] arguments) {
    this.run = run;
    this.body = body;
    this.caller = caller;
    slots = run.slots;
    frame = new Object[body.node.maxLocals + body.node.maxStack + 1];
    for (int i = 0; i < arguments.length; i++) {
      frame[top] = arguments[i];
      top += body.sizes[i];
    }
    top = body.node.maxLocals;
  }

  @Nullable Object run() {
    while (true) {
      try {
        Object result = execute();
        countWork();
        return result;
      } catch (Thrown thrown) {
        countWork();
        pc = handler(thrown);
        uncounted = pc;
        top = body.node.maxLocals;
        push(thrown.exception);
      }
    }
  }

  private int handler(Thrown thrown) {
    for (TryCatchBlockNode block : body.node.tryCatchBlocks) {
      if (body.numberOf(block.start) <= pc
          && pc < body.numberOf(block.end)
          && (block.type == null
              || slots.isInstance(thrown.exception, body.owner.resolve(block.type).type))) {
        return body.numberOf(block.handler);
      }
    }
    throw thrown;
  }

  private @Nullable Object execute() {
    int[] opcodes = body.opcodes;
    int[] operands = body.operands;

    for (; ; pc++) {
      int opcode = opcodes[pc];
      switch (opcode) {
        case NOP -> {}
        case ACONST_NULL -> push(null);
        case ICONST_M1, ICONST_0, ICONST_1, ICONST_2, ICONST_3, ICONST_4, ICONST_5 ->
            push(opcode - ICONST_0);
        case LCONST_0, LCONST_1 -> push((long) (opcode - LCONST_0), 2);
        case FCONST_0, FCONST_1, FCONST_2 -> push((float) (opcode - FCONST_0));
        case DCONST_0, DCONST_1 -> push((double) (opcode - DCONST_0), 2);
        case BIPUSH, SIPUSH -> push(operands[pc]);
        case LDC -> pushNumber(constant(((LdcInsnNode) body.code[pc]).cst));
        case ILOAD, FLOAD, ALOAD -> push(frame[operands[pc]]);
        case LLOAD, DLOAD -> push(frame[operands[pc]], 2);
        case ISTORE, FSTORE, ASTORE -> frame[operands[pc]] = pop();
        case LSTORE, DSTORE -> frame[operands[pc]] = pop(2);
        case IINC -> {
          IincInsnNode increment = (IincInsnNode) body.code[pc];
          frame[increment.var] =
              (Integer) Objects.requireNonNull(frame[increment.var]) + increment.incr;
        }
        case POP, POP2 -> top -= opcode - POP + 1;
        case DUP -> push(frame[top - 1]);
        case DUP_X1, DUP_X2 -> duplicate(1, opcode - DUP);
        case DUP2, DUP2_X1, DUP2_X2 -> duplicate(2, opcode - DUP2);
        case SWAP -> {
          duplicate(1, 1);
          top--;
        }
        case IFEQ, IFNE, IFLT, IFGE, IFGT, IFLE ->
            jumpIf(Arithmetic.holds(opcode - IFEQ, popInt(), 0));
        case IF_ICMPEQ, IF_ICMPNE, IF_ICMPLT, IF_ICMPGE, IF_ICMPGT, IF_ICMPLE -> {
          int right = popInt();
          jumpIf(Arithmetic.holds(opcode - IF_ICMPEQ, popInt(), right));
        }
        case IF_ACMPEQ, IF_ACMPNE -> {
          Object right = pop();
          jumpIf(
              (body.owner.jdk
                      ? run.needed(pop()) == run.needed(right)
                      : slots.identical(pop(), right))
                  == (opcode == IF_ACMPEQ));
        }
        case IFNULL, IFNONNULL -> {
          // The JDK tests what it is given only to refuse it.
          Object tested = body.owner.jdk ? pop() : run.needed(pop());
          jumpIf((tested == null) == (opcode == IFNULL));
        }
        case GOTO -> jumpIf(true);
        case TABLESWITCH, LOOKUPSWITCH -> jump(body.numberOf(caseFor(body.code[pc], popInt())));
        case IRETURN, FRETURN, ARETURN -> {
          return pop();
        }
        case LRETURN, DRETURN -> {
          return pop(2);
        }
        case RETURN -> {
          return null;
        }
        case INVOKEVIRTUAL, INVOKESPECIAL, INVOKESTATIC, INVOKEINTERFACE, INVOKEDYNAMIC -> invoke();
        case JSR, RET ->
            throw new Stop(body + " has a subroutine, as only very old compilers write");
        default -> {
          if (opcode >= IADD && opcode <= DCMPG) {
            compute(opcode);
          } else {
            onObjects(body.code[pc], opcode);
          }
        }
      }
    }
  }

  private void compute(int opcode) {
    if (opcode < IDIV || (opcode >= ISHL && opcode <= LXOR)) {
      if (frame[top - 1] instanceof Integer b && frame[top - 2] instanceof Integer a) {
        frame[--top - 1] = Arithmetic.ints(opcode, a, b);
        return;
      }
    }
    Object right = popNumber();
    Object left = Arithmetic.isUnary(opcode) ? right : popNumber();
    if (left == Run.UNKNOWN || right == Run.UNKNOWN) {
      push(Run.UNKNOWN, Arithmetic.resultSize(opcode));
      return;
    }
    try {
      pushNumber(
          Arithmetic.isUnary(opcode)
              ? Arithmetic.unary(opcode, (Number) right)
              : Arithmetic.binary(opcode, (Number) left, (Number) right));
    } catch (ArithmeticException divisionByZero) {
      throw run.raise(ArithmeticException.class);
    }
  }

  private void onObjects(AbstractInsnNode instruction, int opcode) {
    switch (opcode) {
      case GETFIELD -> {
        FieldInfo field = field();
        read(pop(), field.index(), field);
      }
      case GETSTATIC -> readStatic();
      case PUTFIELD, PUTSTATIC -> {
        Object value = pop(size(field().sort()));
        write(opcode == PUTFIELD ? pop() : null, field().index(), value);
      }
      case IALOAD, LALOAD, FALOAD, DALOAD, AALOAD, BALOAD, CALOAD, SALOAD -> {
        int index = popInt();
        read(pop(), index, null);
      }
      case IASTORE, LASTORE, FASTORE, DASTORE, AASTORE, BASTORE, CASTORE, SASTORE -> {
        Object value = pop(opcode == LASTORE || opcode == DASTORE ? 2 : 1);
        int index = popInt();
        write(pop(), index, value);
      }
      case NEW -> push(slots.create(type(), handsOut()));
      case NEWARRAY, ANEWARRAY -> push(slots.createArray(type(), popInt(), handsOut()));
      case MULTIANEWARRAY -> {
        top -= ((MultiANewArrayInsnNode) instruction).dims;
        push(arrays(type(), top, top + ((MultiANewArrayInsnNode) instruction).dims));
      }
      case ARRAYLENGTH -> push(slots.length(pop()));
      case INSTANCEOF -> push(slots.isInstance(pop(), type().type) ? 1 : 0);
      case CHECKCAST -> {
        Object value = frame[top - 1];
        if (value != null && value != Run.UNKNOWN && !slots.isInstance(value, type().type)) {
          throw run.raise(ClassCastException.class);
        }
      }
      case ATHROW -> {
        slots.typeOf(frame[top - 1]);
        throw new Thrown(Objects.requireNonNull(pop()));
      }
      default -> run.invoker.monitor(body, pop(), opcode == MONITORENTER);
    }
  }

  private Obj arrays(ClassInfo type, int dimension, int end) {
    Obj array =
        slots.createArray(type, (Integer) Objects.requireNonNull(frame[dimension]), handsOut());
    for (int i = 0; dimension + 1 < end && i < array.slots.length; i++) {
      slots.write(
          array, i, arrays(run.program.info(type.type.getComponentType()), dimension + 1, end));
    }
    return array;
  }

  private @Nullable Site site() {
    return body.owner.jdk ? null : body.sites[pc];
  }

  private boolean handsOut() {
    return body.owner.jdk ? slots.handingOut : body.sites[pc].handsOut(caller);
  }

  /** A final field that holds a value, or a way to reach fields, is read only once. */
  private void readStatic() {
    if (body.links[pc] instanceof Constant known) {
      push(known.value, known.size);
      return;
    }
    FieldInfo field = field();
    read(null, 0, field);
    Object value = frame[top - size(field.sort())];
    if (field.isFinal()
        && value != null
        && (JdkValues.is(value)
            || value instanceof VarHandle
            || Atomics.isUnsafe(value.getClass()))) {
      body.links[pc] = new Constant(value, size(field.sort()));
    }
  }

  /** Reads a field, or an element if {@code field} is null. */
  private void read(@Nullable Object holder, int index, @Nullable FieldInfo field) {
    boolean isStatic = field != null && field.index() < 0;
    char sort = field != null ? field.sort() : slots.typeOf(holder).elementSort;
    Site site = site();
    if (site != null && site.is(Site.RECORDED)) {
      Object real =
          field == null
              ? (Object) index
              : holder instanceof Obj object ? run.heap.real(object) : holder;
      if (!site.is(Site.OUTSIDE) && !slots.isOutside(holder)) {
        if (real != null) {
          run.answers.passing(SiteIds.of(site), real);
        }
      } else {
        Answer answer = run.answers.needed(SiteIds.of(site), real);
        if (answer != null) {
          push(slots.known(answer.value), size(sort));
          return;
        }
        ClassInfo type = isStatic ? null : slots.typeOf(holder);
        // A table is looked up now, since only an order that did not happen can come here.
        boolean table = type != null && type.isArray() && !(holder instanceof Obj) && run.ended;
        push(
            table
                ? slots.trusting(() -> slots.read(holder, index))
                : run.invoker.unasked(
                    field == null ? "an element of an array in " + body : field.toString()),
            size(sort));
        return;
      }
    }
    push(
        isStatic ? slots.readStatic(Objects.requireNonNull(field)) : slots.read(holder, index),
        size(sort));
    if (site != null) {
      run.accesses.step(null, true, 0, NOTHING, null);
    }
  }

  private void write(@Nullable Object holder, int index, @Nullable Object value) {
    Site site = site();
    if (site != null
        && site.is(Site.WRITES_OUTSIDE)
        && (site.is(Site.OUTSIDE) || slots.isOutside(holder))) {
      slots.expose(value);
      return;
    } else if (body.code[pc].getOpcode() == PUTSTATIC) {
      throw new Stop(body + " writes the static field " + field());
    }
    int from = run.heap.writes().size();
    slots.write(holder, index, value);
    if (site != null && holder instanceof Obj object && !run.heap.isNew(object)) {
      run.accesses.step(new Accesses.Place(object, index), true, from, NOTHING, null);
    }
  }

  private void invoke() {
    Link link = body.links[pc] instanceof Link known ? known : new Link(body, body.code[pc]);
    body.links[pc] = link;
    @Nullable Object[] arguments = new Object[link.sizes.length];
    for (int i = arguments.length - 1; i >= 0; i--) {
      arguments[i] = pop(link.sizes[i]);
    }
    Object result = run.invoker.invoke(link, site(), caller, arguments);
    if (link.resultSize > 0) {
      push(result, link.resultSize);
    } else if (link.constructs && result != null) {
      // The new object is a value, or the real call's.
      for (int i = 0; i < top; i++) {
        frame[i] = frame[i] == arguments[0] ? result : frame[i];
      }
    }
  }

  private FieldInfo field() {
    if (body.links[pc] instanceof FieldInfo known) {
      return known;
    }
    FieldInfo field = body.owner.field((FieldInsnNode) body.code[pc]);
    body.links[pc] = field;
    return field;
  }

  /** The class that the instruction makes or tests for. */
  private ClassInfo type() {
    if (body.links[pc] instanceof ClassInfo known) {
      return known;
    }
    AbstractInsnNode instruction = body.code[pc];
    ClassInfo type =
        body.owner.resolve(
            switch (instruction.getOpcode()) {
              case NEWARRAY ->
                  "[" + "ZCFDBSIJ".charAt(((IntInsnNode) instruction).operand - T_BOOLEAN);
              case ANEWARRAY ->
                  "[" + Type.getObjectType(((TypeInsnNode) instruction).desc).getDescriptor();
              case MULTIANEWARRAY -> ((MultiANewArrayInsnNode) instruction).desc;
              default -> ((TypeInsnNode) instruction).desc;
            });
    body.links[pc] = type;
    return type;
  }

  private Object constant(Object written) {
    Object value = body.links[pc];
    if (value == null) {
      if (written instanceof Type type && type.getSort() != Type.METHOD) {
        value = body.owner.resolve(type).type;
      } else if (JdkValues.is(written)) {
        value = written instanceof String text ? text.intern() : written;
      } else {
        throw new Stop(body + " has a constant that is linked at run time");
      }
      body.links[pc] = value;
    }
    return value;
  }

  private static LabelNode caseFor(AbstractInsnNode instruction, int key) {
    if (instruction instanceof TableSwitchInsnNode table) {
      return key < table.min || key > table.max ? table.dflt : table.labels.get(key - table.min);
    }
    LookupSwitchInsnNode lookup = (LookupSwitchInsnNode) instruction;
    int found = lookup.keys.indexOf(key);
    return found < 0 ? lookup.dflt : lookup.labels.get(found);
  }

  private void jumpIf(boolean taken) {
    if (taken) {
      jump(body.operands[pc]);
    }
  }

  private void jump(int target) {
    countWork();
    pc = target - 1;
    uncounted = target;
  }

  /** Work is counted by the straight stretch, which is cheaper than by the instruction. */
  private void countWork() {
    run.work(pc - uncounted + 1);
  }

  /** Copies the top slots to below so many others. */
  private void duplicate(int count, int below) {
    System.arraycopy(frame, top - count - below, frame, top - below, count + below);
    System.arraycopy(frame, top, frame, top - count - below, count);
    top += count;
  }

  private static int size(char sort) {
    return sort == 'J' || sort == 'D' ? 2 : 1;
  }

  private void push(@Nullable Object value) {
    frame[top++] = value;
  }

  private void push(@Nullable Object value, int size) {
    frame[top++] = value;
    if (size == 2) {
      frame[top++] = null;
    }
  }

  private void pushNumber(Object value) {
    push(value, value instanceof Long || value instanceof Double ? 2 : 1);
  }

  private @Nullable Object pop() {
    return frame[--top];
  }

  private @Nullable Object pop(int size) {
    top -= size;
    return frame[top];
  }

  private Object popNumber() {
    return Objects.requireNonNull(pop(frame[top - 1] == null ? 2 : 1));
  }

  private int popInt() {
    return (Integer) Objects.requireNonNull(run.needed(pop()));
  }
}
