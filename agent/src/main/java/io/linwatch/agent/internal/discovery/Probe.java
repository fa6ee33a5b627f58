package io.linwatch.agent.internal.discovery;

import io.linwatch.agent.internal.boot.HooksAtGates;
import io.linwatch.agent.internal.replica.code.ClassInfo;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Samples the calls of one class's methods, a few at a time. Between two looks it costs a caller
 * the read of one flag.
 */
public final class Probe {
  private static final int CALLS_IN_A_LOOK = 128;
  private static final long FIRST_INTERVAL = 50_000_000;
  private static final long LONGEST_INTERVAL = 2_000_000_000;

  /** Its flag in {@link HooksAtGates}. */
  public final int flag;

  /** By name and descriptor, each with whether it may change its object. */
  private final Map<String, Boolean> methods;

  // Callers write these two. Races are harmless.
  private int left;
  private long spentAt;

  private long armedAt;
  private long interval = FIRST_INTERVAL;
  private double armedNanos;
  private double allNanos;

  /** How many calls each sample stands for. */
  private double weight = 1;

  public Probe(int flag, Map<String, Boolean> methods) {
    this.flag = flag;
    this.methods = methods;
  }

  /** Counts a sample, and returns how many calls it stands for. */
  public double take() {
    if (--left <= 0) {
      HooksAtGates.set(flag, 0);
      spentAt = System.nanoTime();
    }
    return weight;
  }

  /** Begins another look if one is due, and returns the samples that the last one took. */
  public int rearm(long now) {
    if (armedAt != 0 && now - armedAt < interval) {
      return 0;
    }
    int taken = armedAt == 0 ? 0 : CALLS_IN_A_LOOK - left;
    if (taken > 0) {
      boolean spent = left <= 0 && spentAt - armedAt > 0;
      armedNanos = 0.8 * armedNanos + ((spent ? spentAt : now) - armedAt);
      allNanos = 0.8 * allNanos + (now - armedAt);
      weight = allNanos / armedNanos;
      interval = spent ? Math.min(LONGEST_INTERVAL, interval + interval / 8) : interval;
    }
    armedAt = now;
    left = CALLS_IN_A_LOOK;
    HooksAtGates.set(flag, 1);
    return taken;
  }

  /**
   * The class with a call of the hook at the start of each method. It adds no branch and no frame.
   */
  public byte[] weave(byte[] classFile) {
    ClassReader reader = ClassInfo.reader(classFile.clone());
    ClassWriter writer = new ClassWriter(reader, 0);
    reader.accept(
        new ClassVisitor(Opcodes.ASM9, writer) {
          @Override
          public MethodVisitor visitMethod(
              int access,
              String name,
              String descriptor,
              @Nullable String signature,
              String @Nullable [] exceptions) {
            MethodVisitor body = super.visitMethod(access, name, descriptor, signature, exceptions);
            Boolean writes = methods.get(name + descriptor);
            return writes == null || (access & Opcodes.ACC_STATIC) != 0
                ? body
                : new Sampling(body, writes);
          }
        },
        0);
    return writer.toByteArray();
  }

  private final class Sampling extends MethodVisitor {
    private final boolean writes;
    private final Label entry = new Label();
    private boolean entryHasLine;

    Sampling(MethodVisitor next, boolean writes) {
      super(Opcodes.ASM9, next);
      this.writes = writes;
    }

    @Override
    public void visitCode() {
      super.visitCode();
      visitLabel(entry);
      visitVarInsn(Opcodes.ALOAD, 0);
      visitIntInsn(Opcodes.SIPUSH, flag);
      visitMethodInsn(
          Opcodes.INVOKESTATIC,
          Type.getInternalName(HooksAtGates.class),
          writes ? "writes" : "reads",
          "(Ljava/lang/Object;I)V",
          false);
    }

    /**
     * A thread that waits to enter a synchronized method shows the line of the first instruction.
     */
    @Override
    public void visitLineNumber(int line, Label start) {
      if (!entryHasLine) {
        entryHasLine = true;
        super.visitLineNumber(line, entry);
      }
      super.visitLineNumber(line, start);
    }

    @Override
    public void visitMaxs(int maxStack, int maxLocals) {
      super.visitMaxs(Math.max(maxStack, 2), maxLocals);
    }
  }
}
