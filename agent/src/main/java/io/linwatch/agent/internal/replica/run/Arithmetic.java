package io.linwatch.agent.internal.replica.run;

import static org.objectweb.asm.Opcodes.D2F;
import static org.objectweb.asm.Opcodes.D2I;
import static org.objectweb.asm.Opcodes.D2L;
import static org.objectweb.asm.Opcodes.DADD;
import static org.objectweb.asm.Opcodes.DCMPG;
import static org.objectweb.asm.Opcodes.DDIV;
import static org.objectweb.asm.Opcodes.DMUL;
import static org.objectweb.asm.Opcodes.DNEG;
import static org.objectweb.asm.Opcodes.DSUB;
import static org.objectweb.asm.Opcodes.F2D;
import static org.objectweb.asm.Opcodes.F2I;
import static org.objectweb.asm.Opcodes.F2L;
import static org.objectweb.asm.Opcodes.FADD;
import static org.objectweb.asm.Opcodes.FCMPG;
import static org.objectweb.asm.Opcodes.FCMPL;
import static org.objectweb.asm.Opcodes.FDIV;
import static org.objectweb.asm.Opcodes.FMUL;
import static org.objectweb.asm.Opcodes.FNEG;
import static org.objectweb.asm.Opcodes.FSUB;
import static org.objectweb.asm.Opcodes.I2B;
import static org.objectweb.asm.Opcodes.I2C;
import static org.objectweb.asm.Opcodes.I2D;
import static org.objectweb.asm.Opcodes.I2F;
import static org.objectweb.asm.Opcodes.I2L;
import static org.objectweb.asm.Opcodes.I2S;
import static org.objectweb.asm.Opcodes.INEG;
import static org.objectweb.asm.Opcodes.ISHL;
import static org.objectweb.asm.Opcodes.ISHR;
import static org.objectweb.asm.Opcodes.IUSHR;
import static org.objectweb.asm.Opcodes.L2D;
import static org.objectweb.asm.Opcodes.L2F;
import static org.objectweb.asm.Opcodes.L2I;
import static org.objectweb.asm.Opcodes.LADD;
import static org.objectweb.asm.Opcodes.LAND;
import static org.objectweb.asm.Opcodes.LCMP;
import static org.objectweb.asm.Opcodes.LDIV;
import static org.objectweb.asm.Opcodes.LMUL;
import static org.objectweb.asm.Opcodes.LNEG;
import static org.objectweb.asm.Opcodes.LOR;
import static org.objectweb.asm.Opcodes.LREM;
import static org.objectweb.asm.Opcodes.LSHL;
import static org.objectweb.asm.Opcodes.LSHR;
import static org.objectweb.asm.Opcodes.LSUB;
import static org.objectweb.asm.Opcodes.LUSHR;

/** The instructions that compute with numbers. */
final class Arithmetic {
  private Arithmetic() {}

  /** Whether one of equal, unequal, less, at least, greater and at most holds. */
  static boolean holds(int relation, int a, int b) {
    return switch (relation) {
      case 0 -> a == b;
      case 1 -> a != b;
      case 2 -> a < b;
      case 3 -> a >= b;
      case 4 -> a > b;
      default -> a <= b;
    };
  }

  static boolean isUnary(int opcode) {
    return (opcode >= INEG && opcode <= DNEG) || (opcode >= I2L && opcode <= I2S);
  }

  /** How many slots an instruction's result takes. Those for longs and doubles have odd codes. */
  static int resultSize(int opcode) {
    return switch (opcode) {
      case I2L, I2D, L2D, F2L, F2D, D2L -> 2;
      default -> opcode < I2L ? 1 + opcode % 2 : 1;
    };
  }

  static Object unary(int opcode, Number a) {
    return switch (opcode) {
      case INEG -> -a.intValue();
      case LNEG -> -a.longValue();
      case FNEG -> -a.floatValue();
      case DNEG -> -a.doubleValue();
      case L2I, F2I, D2I -> a.intValue();
      case I2L, F2L, D2L -> a.longValue();
      case I2F, L2F, D2F -> a.floatValue();
      case I2D, L2D, F2D -> a.doubleValue();
      case I2B -> (int) a.byteValue();
      case I2C -> a.intValue() & 0xFFFF;
      default -> (int) a.shortValue();
    };
  }

  static Object binary(int opcode, Number a, Number b) {
    if (a instanceof Integer) {
      return ints(opcode, a.intValue(), b.intValue());
    } else if (opcode == LCMP) {
      return Long.compare(a.longValue(), b.longValue());
    } else if (a instanceof Long) {
      return longs(opcode, a.longValue(), b.longValue());
    }
    double x = a.doubleValue();
    double y = b.doubleValue();
    if (opcode >= FCMPL) {
      return x < y ? -1 : x > y ? 1 : x == y ? 0 : opcode == FCMPG || opcode == DCMPG ? 1 : -1;
    }
    // A double is wide enough that rounding twice gives what a float's own operation does.
    double exact = doubles(opcode, x, y);
    return a instanceof Float ? (Object) (float) exact : (Object) exact;
  }

  static int ints(int opcode, int a, int b) {
    return switch (opcode) {
      case ISHL -> a << b;
      case ISHR -> a >> b;
      case IUSHR -> a >>> b;
      // Each of the others comes just before its twin for longs.
      default -> (int) longs(opcode + 1, a, b);
    };
  }

  private static long longs(int opcode, long a, long b) {
    return switch (opcode) {
      case LADD -> a + b;
      case LSUB -> a - b;
      case LMUL -> a * b;
      case LDIV -> a / b;
      case LREM -> a % b;
      case LSHL -> a << b;
      case LSHR -> a >> b;
      case LUSHR -> a >>> b;
      case LAND -> a & b;
      case LOR -> a | b;
      default -> a ^ b;
    };
  }

  private static double doubles(int opcode, double a, double b) {
    return switch (opcode) {
      case FADD, DADD -> a + b;
      case FSUB, DSUB -> a - b;
      case FMUL, DMUL -> a * b;
      case FDIV, DDIV -> a / b;
      default -> a % b;
    };
  }
}
