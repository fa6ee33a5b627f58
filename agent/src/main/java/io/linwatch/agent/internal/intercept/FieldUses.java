package io.linwatch.agent.internal.intercept;

import io.linwatch.internal.mapping.OtherMethods;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import net.bytebuddy.description.type.TypeDescription;
import net.bytebuddy.jar.asm.ClassReader;
import net.bytebuddy.jar.asm.ClassVisitor;
import net.bytebuddy.jar.asm.Handle;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import net.bytebuddy.utility.OpenedClassReader;
import org.jspecify.annotations.Nullable;

/**
 * The methods in one class file that can change a watched object without calling any method of it
 * that is intercepted: they write its fields, read one that may hold its contents, or call its
 * private code. The class is the watched one, or is nested in it.
 */
final class FieldUses extends ClassVisitor {
  /** The types of fields that hold no contents. */
  private static final Pattern TOOLS =
      Pattern.compile(
          "[^L\\[]|Ljava/(lang/(?!Object)|time/|util/(function|logging|concurrent/locks)/).*"
              + "|.*(Executor|ExecutorService|Logger|Latch|AtomicBoolean);");

  private static final Pattern MAKES_TASK =
      Pattern.compile(".*\\)Ljava/(lang/Runnable|util/concurrent/Callable);");

  private static final Pattern GIVES_NUMBER = Pattern.compile("\\(\\)[ZIJD]");

  private final String owner;

  // Each method is its name and its descriptor.
  private final Set<String> ownersPrivate = new HashSet<>();
  private final Set<String> users = new HashSet<>();
  private final Set<String> tasks = new HashSet<>();
  private final Set<String> lambdas = new HashSet<>();
  private final Map<String, Set<String>> callees = new HashMap<>();
  private final Map<String, BitSet> castToOwner = new HashMap<>();
  private String self = "";

  FieldUses(byte[] classFile, TypeDescription owner) {
    super(OpenedClassReader.ASM_API);
    this.owner = owner.getInternalName();
    owner.getDeclaredMethods().stream()
        .filter(method -> method.isMethod() && (method.isPrivate() || method.isSynthetic()))
        .filter(method -> !method.isBridge())
        .filter(
            method ->
                !method.isStatic()
                    || method.getParameters().asTypeList().asErasures().contains(owner))
        .forEach(method -> ownersPrivate.add(method.getName() + method.getDescriptor()));
    OpenedClassReader.of(classFile, true).accept(this, ClassReader.SKIP_DEBUG);
    for (int before = -1; before < users.size(); ) {
      before = users.size();
      callees.forEach(
          (caller, called) -> {
            if (called.stream().anyMatch(users::contains)) {
              users.add(caller);
            }
          });
    }
  }

  boolean includes(String name, String descriptor) {
    return users.contains(name + descriptor);
  }

  /** The names of those that are handed to a thread, a timer or an executor. */
  List<String> tasks() {
    Set<String> names = new TreeSet<>();
    tasks.stream().filter(users::contains).forEach(task -> names.add(task.split("\\(", -1)[0]));
    return List.copyOf(names);
  }

  /** Whether a method is one that a thread runs, perhaps for ever. */
  boolean isTask(String name, String descriptor) {
    return tasks.contains(name + descriptor);
  }

  /** Whether a method casts the variable in a slot to the watched class. */
  boolean castsToOwner(String name, String descriptor, int slot) {
    BitSet slots = castToOwner.get(name + descriptor);
    return slots != null && slots.get(slot);
  }

  /** Whether a method is the body of a lambda, or what a method reference refers to. */
  boolean isLambda(String name, String descriptor) {
    return lambdas.contains(name + descriptor);
  }

  @Override
  public void visit(
      int version,
      int access,
      String name,
      @Nullable String signature,
      @Nullable String parent,
      String @Nullable [] interfaces) {
    self = name;
  }

  @Override
  public MethodVisitor visitMethod(
      int access,
      String name,
      String descriptor,
      @Nullable String signature,
      String @Nullable [] exceptions) {
    if (!self.equals(owner)
        && (name.equals("run") || name.equals("call"))
        && descriptor.startsWith("()")) {
      tasks.add(name + descriptor);
    }
    return new Body(name + descriptor);
  }

  private final class Body extends MethodVisitor {
    private final String method;

    /** Reads of a field, less those that only ask what it holds for a number, such as its size. */
    private int reads;

    private boolean justRead;

    /** The slot of the variable that the last instruction loaded, or -1. */
    private int justLoaded = -1;

    Body(String method) {
      super(OpenedClassReader.ASM_API);
      this.method = method;
    }

    @Override
    public void visitFieldInsn(int opcode, String holder, String name, String descriptor) {
      step();
      boolean flag = descriptor.equals("Z") || descriptor.equals("Ljava/lang/Thread;");
      if (holder.equals(owner) && opcode == Opcodes.PUTFIELD && !flag) {
        users.add(method);
      }
      justRead =
          holder.equals(owner)
              && opcode == Opcodes.GETFIELD
              && !TOOLS.matcher(descriptor).matches();
      reads += justRead ? 1 : 0;
    }

    @Override
    public void visitMethodInsn(
        int opcode, String holder, String name, String descriptor, boolean isInterface) {
      boolean asks =
          justRead
              && opcode != Opcodes.INVOKESTATIC
              && GIVES_NUMBER.matcher(descriptor).matches()
              && (OtherMethods.onlyReads(name) || name.equals("get") || name.equals("sum"));
      reads -= asks ? 1 : 0;
      step();
      calls(holder, name + descriptor);
    }

    @Override
    public void visitVarInsn(int opcode, int variable) {
      step();
      justLoaded = opcode == Opcodes.ALOAD ? variable : -1;
    }

    @Override
    public void visitTypeInsn(int opcode, String type) {
      if (opcode == Opcodes.CHECKCAST && type.equals(owner) && justLoaded >= 0) {
        castToOwner.computeIfAbsent(method, unused -> new BitSet()).set(justLoaded);
      }
      step();
    }

    @Override
    public void visitInsn(int opcode) {
      step();
    }

    @Override
    public void visitEnd() {
      if (reads > 0) {
        users.add(method);
      }
    }

    @Override
    public void visitInvokeDynamicInsn(
        String name, String descriptor, Handle bootstrap, Object... arguments) {
      step();
      for (Object argument : arguments) {
        if (argument instanceof Handle body) {
          String target = body.getName() + body.getDesc();
          calls(body.getOwner(), target);
          if (body.getOwner().equals(self)) {
            lambdas.add(target);
          }
          if (MAKES_TASK.matcher(descriptor).matches() && isUnseen(body.getOwner(), target)) {
            tasks.add(target);
            if (!body.getOwner().equals(self)) {
              users.add(target);
            }
          }
        }
      }
    }

    private void step() {
      justRead = false;
      justLoaded = -1;
    }

    private void calls(String holder, String target) {
      if (isUnseen(holder, target) && holder.equals(self)) {
        callees.computeIfAbsent(method, unused -> new HashSet<>()).add(target);
      } else if (isUnseen(holder, target)) {
        users.add(method);
      }
    }

    private boolean isUnseen(String holder, String target) {
      return holder.equals(owner) ? ownersPrivate.contains(target) : holder.equals(self);
    }
  }
}
