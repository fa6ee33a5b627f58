package io.linwatch.agent.internal.replica.run;

import static org.objectweb.asm.Opcodes.ACONST_NULL;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.BIPUSH;
import static org.objectweb.asm.Opcodes.DCMPG;
import static org.objectweb.asm.Opcodes.DCONST_0;
import static org.objectweb.asm.Opcodes.DCONST_1;
import static org.objectweb.asm.Opcodes.DLOAD;
import static org.objectweb.asm.Opcodes.DRETURN;
import static org.objectweb.asm.Opcodes.DSTORE;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.DUP2;
import static org.objectweb.asm.Opcodes.FCONST_0;
import static org.objectweb.asm.Opcodes.FCONST_1;
import static org.objectweb.asm.Opcodes.FCONST_2;
import static org.objectweb.asm.Opcodes.FLOAD;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.IADD;
import static org.objectweb.asm.Opcodes.IALOAD;
import static org.objectweb.asm.Opcodes.IASTORE;
import static org.objectweb.asm.Opcodes.ICONST_0;
import static org.objectweb.asm.Opcodes.ICONST_M1;
import static org.objectweb.asm.Opcodes.IDIV;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.IFNONNULL;
import static org.objectweb.asm.Opcodes.IFNULL;
import static org.objectweb.asm.Opcodes.IF_ACMPEQ;
import static org.objectweb.asm.Opcodes.IF_ICMPEQ;
import static org.objectweb.asm.Opcodes.IF_ICMPLE;
import static org.objectweb.asm.Opcodes.IINC;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.INVOKEDYNAMIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.ISHL;
import static org.objectweb.asm.Opcodes.ISTORE;
import static org.objectweb.asm.Opcodes.JSR;
import static org.objectweb.asm.Opcodes.LCONST_0;
import static org.objectweb.asm.Opcodes.LCONST_1;
import static org.objectweb.asm.Opcodes.LDC;
import static org.objectweb.asm.Opcodes.LLOAD;
import static org.objectweb.asm.Opcodes.LOOKUPSWITCH;
import static org.objectweb.asm.Opcodes.LRETURN;
import static org.objectweb.asm.Opcodes.LSTORE;
import static org.objectweb.asm.Opcodes.LXOR;
import static org.objectweb.asm.Opcodes.MULTIANEWARRAY;
import static org.objectweb.asm.Opcodes.NEW;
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

import io.linwatch.agent.internal.replica.code.Body;
import io.linwatch.agent.internal.replica.code.JdkValues;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.IincInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.LookupSwitchInsnNode;
import org.objectweb.asm.tree.TableSwitchInsnNode;
import org.objectweb.asm.tree.TryCatchBlockNode;

/** Runs the bytecode of one method. */
final class Interpreter {
  private interface Instruction {
    void run(MethodFrame frame, int opcode);
  }

  /**
   * By opcode. One large switch would make the first seconds of replay several times slower: the
   * JIT takes seconds over it, and until then counts its cases one by one.
   */
  private static final Instruction[] INSTRUCTIONS = instructions();

  private Interpreter() {}

  static @Nullable Object run(MethodFrame frame) {
    while (true) {
      try {
        Object result = execute(frame);
        frame.countWork();
        return result;
      } catch (Thrown thrown) {
        frame.jump(handler(frame, thrown));
        frame.pc++;
        frame.top = frame.body.node.maxLocals;
        frame.push(thrown.exception);
      }
    }
  }

  private static @Nullable Object execute(MethodFrame frame) {
    int[] opcodes = frame.body.opcodes;
    for (; ; frame.pc++) {
      int opcode = opcodes[frame.pc];
      if (opcode >= IRETURN && opcode <= RETURN) {
        return opcode == RETURN ? null : frame.pop(opcode == LRETURN || opcode == DRETURN ? 2 : 1);
      } else if (opcode == ALOAD || opcode == ILOAD) {
        frame.push(frame.values[frame.operand()]);
      } else {
        INSTRUCTIONS[opcode].run(frame, opcode);
      }
    }
  }

  private static Instruction[] instructions() {
    Instruction[] table = new Instruction[IFNONNULL + 1];
    fill(table, NOP, NOP, (frame, opcode) -> {});
    fill(table, ACONST_NULL, ACONST_NULL, (frame, opcode) -> frame.push(null));
    fill(table, ICONST_M1, LDC, (frame, opcode) -> frame.pushNumber(constant(frame, opcode)));
    fill(
        table,
        LLOAD,
        DLOAD,
        (frame, opcode) -> frame.push(frame.values[frame.operand()], opcode == FLOAD ? 1 : 2));
    fill(table, IALOAD, SALOAD, ObjectInstructions::load);
    fill(
        table,
        ISTORE,
        ASTORE,
        (frame, opcode) ->
            frame.values[frame.operand()] =
                frame.pop(opcode == LSTORE || opcode == DSTORE ? 2 : 1));
    fill(table, IASTORE, SASTORE, ObjectInstructions::store);
    fill(table, POP, SWAP, Interpreter::rearrange);
    fill(table, IADD, DCMPG, Interpreter::compute);
    fill(table, IINC, IINC, (frame, opcode) -> increment(frame));
    fill(table, IFEQ, IF_ICMPLE, Interpreter::compare);
    fill(table, IF_ACMPEQ, LOOKUPSWITCH, Interpreter::jump);
    fill(table, GETSTATIC, GETFIELD, ObjectInstructions::load);
    table[PUTSTATIC] = ObjectInstructions::store;
    table[PUTFIELD] = ObjectInstructions::store;
    fill(table, INVOKEVIRTUAL, INVOKEDYNAMIC, (frame, opcode) -> invoke(frame));
    fill(table, NEW, MULTIANEWARRAY, ObjectInstructions::other);
    fill(table, IFNULL, IFNONNULL, Interpreter::jump);
    return table;
  }

  private static void fill(Instruction[] table, int first, int last, Instruction instruction) {
    Arrays.fill(table, first, last + 1, instruction);
  }

  private static void compare(MethodFrame frame, int opcode) {
    int right = opcode >= IF_ICMPEQ ? frame.popInt() : 0;
    if (Arithmetic.holds(
        opcode - (opcode >= IF_ICMPEQ ? IF_ICMPEQ : IFEQ), frame.popInt(), right)) {
      frame.jump(frame.operand());
    }
  }

  private static void jump(MethodFrame frame, int opcode) {
    if (opcode == TABLESWITCH || opcode == LOOKUPSWITCH) {
      frame.jump(frame.body.numberOf(caseFor(frame.body.code[frame.pc], frame.popInt())));
    } else if (opcode == GOTO || jumps(frame, opcode)) {
      frame.jump(frame.operand());
    }
  }

  private static void increment(MethodFrame frame) {
    IincInsnNode increment = (IincInsnNode) frame.body.code[frame.pc];
    frame.values[increment.var] =
        (Integer) Objects.requireNonNull(frame.values[increment.var]) + increment.incr;
  }

  private static void rearrange(MethodFrame frame, int opcode) {
    if (opcode == DUP) {
      frame.push(frame.peek());
    } else if (opcode == POP || opcode == POP2) {
      frame.top -= opcode - POP + 1;
    } else if (opcode == SWAP) {
      frame.duplicate(1, 1);
      frame.top--;
    } else if (opcode >= DUP2) {
      frame.duplicate(2, opcode - DUP2);
    } else {
      frame.duplicate(1, opcode - DUP);
    }
  }

  /** Whether a jump on references is taken. */
  private static boolean jumps(MethodFrame frame, int opcode) {
    Run run = frame.run;
    boolean jdk = frame.body.owner.jdk;
    if (opcode == JSR || opcode == RET) {
      throw new Stop(frame.body + " has a subroutine, as only very old compilers write");
    }
    Object right = frame.pop();
    if (opcode == IFNULL || opcode == IFNONNULL) {
      // The JDK tests what it is given only to refuse it.
      return ((jdk ? right : run.needed(right)) == null) == (opcode == IFNULL);
    }
    Object left = frame.pop();
    boolean same = jdk ? run.needed(left) == run.needed(right) : run.slots.identical(left, right);
    return same == (opcode == IF_ACMPEQ);
  }

  private static Object constant(MethodFrame frame, int opcode) {
    Object value = frame.body.links[frame.pc];
    if (value != null) {
      return value;
    }
    value =
        switch (opcode) {
          case LCONST_0, LCONST_1 -> (Object) (long) (opcode - LCONST_0);
          case FCONST_0, FCONST_1, FCONST_2 -> (Object) (float) (opcode - FCONST_0);
          case DCONST_0, DCONST_1 -> (Object) (double) (opcode - DCONST_0);
          case BIPUSH, SIPUSH -> (Object) frame.operand();
          case LDC -> written(frame.body, ((LdcInsnNode) frame.body.code[frame.pc]).cst);
          default -> (Object) (opcode - ICONST_0);
        };
    frame.body.links[frame.pc] = value;
    return value;
  }

  private static Object written(Body body, Object constant) {
    if (constant instanceof Type type && type.getSort() != Type.METHOD) {
      return body.owner.resolve(type).type;
    } else if (JdkValues.is(constant)) {
      return constant instanceof String text ? text.intern() : constant;
    }
    throw new Stop(body + " has a constant that is linked at run time");
  }

  private static int handler(MethodFrame frame, Thrown thrown) {
    for (TryCatchBlockNode block : frame.body.node.tryCatchBlocks) {
      if (frame.body.numberOf(block.start) <= frame.pc
          && frame.pc < frame.body.numberOf(block.end)
          && (block.type == null
              || frame.slots.isInstance(
                  thrown.exception, frame.body.owner.resolve(block.type).type))) {
        return frame.body.numberOf(block.handler);
      }
    }
    throw thrown;
  }

  private static void compute(MethodFrame frame, int opcode) {
    if (opcode < IDIV || (opcode >= ISHL && opcode <= LXOR)) {
      if (frame.values[frame.top - 1] instanceof Integer b
          && frame.values[frame.top - 2] instanceof Integer a) {
        frame.values[--frame.top - 1] = Arithmetic.ints(opcode, a, b);
        return;
      }
    }
    Object right = frame.popNumber();
    Object left = Arithmetic.isUnary(opcode) ? right : frame.popNumber();
    if (left == Run.UNKNOWN || right == Run.UNKNOWN) {
      frame.push(Run.UNKNOWN, Arithmetic.resultSize(opcode));
      return;
    }
    try {
      frame.pushNumber(
          Arithmetic.isUnary(opcode)
              ? Arithmetic.unary(opcode, (Number) right)
              : Arithmetic.binary(opcode, (Number) left, (Number) right));
    } catch (ArithmeticException divisionByZero) {
      throw frame.run.raise(ArithmeticException.class);
    }
  }

  private static void invoke(MethodFrame frame) {
    Link link =
        frame.body.links[frame.pc] instanceof Link known
            ? known
            : new Link(frame.body, frame.body.code[frame.pc]);
    frame.body.links[frame.pc] = link;
    @Nullable Object[] arguments = frame.arguments(link.sizes.length);
    for (int i = arguments.length - 1; i >= 0; i--) {
      arguments[i] = frame.pop(link.sizes[i]);
    }
    Object result = frame.run.invoker.invoke(link, frame.site(), frame.caller, arguments);
    if (link.resultSize > 0) {
      frame.push(result, link.resultSize);
    } else if (link.constructs && result != null) {
      // The new object is a value, or the real call's.
      for (int i = 0; i < frame.top; i++) {
        frame.values[i] = frame.values[i] == arguments[0] ? result : frame.values[i];
      }
    }
  }

  private static LabelNode caseFor(AbstractInsnNode instruction, int key) {
    if (instruction instanceof TableSwitchInsnNode table) {
      return key < table.min || key > table.max ? table.dflt : table.labels.get(key - table.min);
    }
    LookupSwitchInsnNode lookup = (LookupSwitchInsnNode) instruction;
    int found = lookup.keys.indexOf(key);
    return found < 0 ? lookup.dflt : lookup.labels.get(found);
  }
}
