package io.linwatch.agent.internal.replica.code;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** An instruction of the application's at which a call may cross the replica's boundary. */
public final class Site {
  /** The real call records what it gives. Replay uses that if the receiver is outside. */
  public static final int RECORDED = 1;

  /** It is outside whatever its receiver. */
  public static final int OUTSIDE = 1 << 1;

  /** Its result is not used, so replay can skip it even if the real call never came here. */
  public static final int UNUSED = 1 << 2;

  /** It logs or measures, and changes none of its arguments. */
  public static final int OBSERVES = 1 << 3;

  /** It may wait for another thread. */
  public static final int WAITS = 1 << 4;

  /** It may fail because another call holds the lock. */
  public static final int TRIES_LOCK = 1 << 5;

  /** It takes a lock, which shows the likeliest order of the calls. */
  public static final int LOCKS = 1 << 6;

  /** It writes to an object or a static field that may be outside. Replay skips that. */
  public static final int WRITES_OUTSIDE = 1 << 7;

  /** It constructs an object that is handed out, so the real one is recorded. */
  public static final int IDENTIFIES = 1 << 8;

  /** It gives the JDK a function that may be outside, whose answers are recorded. */
  public static final int WRAPS = 1 << 9;

  /** It makes a reference to a method that is outside. */
  public static final int REFERS_OUTSIDE = 1 << 10;

  /** It runs the function that it is given, once, as a timer does. */
  public static final int CALLS_BACK = 1 << 11;

  /** It has the JDK read a container from outside, so the real call copies that. */
  public static final int CAPTURES = 1 << 12;

  /** The same for this instruction in any copy of the class, whatever other agents have added. */
  public final int id;

  private int flags;

  /** The callers for which what this instruction makes is handed out; null stands for the JDK. */
  private final Set<@Nullable Site> handedOutFor = new HashSet<>(0);

  Site(int id) {
    this.id = id;
  }

  /** The site of each instruction of a method, in order. */
  public static List<Site> of(String owner, MethodNode method) {
    Map<Integer, Integer> seen = new HashMap<>();
    int base = Objects.hash(owner, method.name, method.desc) * 0x9E3779B1;
    List<Site> sites = new ArrayList<>();
    for (AbstractInsnNode instruction : method.instructions) {
      if (instruction.getOpcode() >= 0) {
        int what = operand(instruction) * 257 + instruction.getOpcode();
        sites.add(new Site((base ^ what) * 0x85EBCA6B + seen.merge(what, 1, Integer::sum)));
      }
    }
    return sites;
  }

  private static int operand(AbstractInsnNode instruction) {
    if (instruction instanceof MethodInsnNode call) {
      return Objects.hash(call.owner, call.name, call.desc);
    } else if (instruction instanceof InvokeDynamicInsnNode call) {
      return Objects.hash(call.name, call.desc);
    }
    return instruction instanceof FieldInsnNode field ? Objects.hash(field.owner, field.name) : 0;
  }

  public boolean is(int flag) {
    return (flags & flag) != 0;
  }

  /** Whether the receiver and the arguments of a recorded call are noted with its answer. */
  public static boolean notesQuestion(int flags) {
    return (flags & (RECORDED | UNUSED | WAITS | TRIES_LOCK)) == RECORDED;
  }

  public int flags() {
    return flags;
  }

  public void mark(int more) {
    flags |= more;
  }

  public void handOut(@Nullable Site caller) {
    handedOutFor.add(caller);
  }

  public boolean handsOut(@Nullable Site caller) {
    return !handedOutFor.isEmpty() && handedOutFor.contains(caller);
  }
}
