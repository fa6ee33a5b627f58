package io.linwatch.agent.internal.intercept;

import static net.bytebuddy.jar.asm.Opcodes.AASTORE;
import static net.bytebuddy.jar.asm.Opcodes.ACONST_NULL;
import static net.bytebuddy.jar.asm.Opcodes.ALOAD;
import static net.bytebuddy.jar.asm.Opcodes.ANEWARRAY;
import static net.bytebuddy.jar.asm.Opcodes.ASTORE;
import static net.bytebuddy.jar.asm.Opcodes.ATHROW;
import static net.bytebuddy.jar.asm.Opcodes.CHECKCAST;
import static net.bytebuddy.jar.asm.Opcodes.DUP;
import static net.bytebuddy.jar.asm.Opcodes.GETFIELD;
import static net.bytebuddy.jar.asm.Opcodes.GETSTATIC;
import static net.bytebuddy.jar.asm.Opcodes.GOTO;
import static net.bytebuddy.jar.asm.Opcodes.ICONST_1;
import static net.bytebuddy.jar.asm.Opcodes.IFNE;
import static net.bytebuddy.jar.asm.Opcodes.IFNONNULL;
import static net.bytebuddy.jar.asm.Opcodes.IFNULL;
import static net.bytebuddy.jar.asm.Opcodes.IF_ACMPEQ;
import static net.bytebuddy.jar.asm.Opcodes.ILOAD;
import static net.bytebuddy.jar.asm.Opcodes.INVOKESTATIC;
import static net.bytebuddy.jar.asm.Opcodes.INVOKEVIRTUAL;
import static net.bytebuddy.jar.asm.Opcodes.IRETURN;
import static net.bytebuddy.jar.asm.Opcodes.ISTORE;
import static net.bytebuddy.jar.asm.Opcodes.NOP;
import static net.bytebuddy.jar.asm.Opcodes.POP;
import static net.bytebuddy.jar.asm.Opcodes.SIPUSH;
import static net.bytebuddy.jar.asm.Opcodes.SWAP;

import io.linwatch.agent.internal.boot.Hooks;
import io.linwatch.internal.record.Binding;
import java.util.ArrayList;
import java.util.List;
import net.bytebuddy.description.field.FieldDescription;
import net.bytebuddy.description.method.MethodDescription;
import net.bytebuddy.jar.asm.Label;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import net.bytebuddy.jar.asm.Type;
import org.jspecify.annotations.Nullable;

/**
 * Tells the {@link Hooks} when a method begins and ends. In Java, the result would be:
 *
 * <pre>{@code
 * Object[] ticket = null;
 * try {
 *   Hooks hooks = Hooks.current;
 *   if (hooks != null && self != null && (found = hooks.find(self)) != null) {
 *     ticket = hooks.enter(found, self, number, a0, a1, a2);
 *     if (ticket != null) function = hooks.spy(ticket, function, a1); // In compute methods only.
 *   }
 * } catch (Throwable failure) {
 *   if (ticket == null) { Hooks.faultsBegun++; ticket = Hooks.FAILED; }
 * }
 * try {
 *   // The method's own body.
 * } finally {
 *   try {
 *     if (ticket != null) Hooks.ended(ticket, returned, thrown);
 *   } catch (Throwable failure) {
 *     if (ticket != Hooks.FAILED) { ticket[1] = failure; Hooks.faultsBegun++; }
 *     Hooks.faultsEnded++;
 *   }
 * }
 * }</pre>
 *
 * <p>Values are boxed only where they are used, so a call on an unwatched object allocates nothing.
 * Handlers call nothing, since the stack may have just overflowed.
 */
final class CallAdvice extends MethodAdvice {
  private static final String OBJECT = "Ljava/lang/Object;";
  private static final String TICKET = "[Ljava/lang/Object;";

  /**
   * What the hooks are told of a method's calls.
   *
   * @param number the method's number
   * @param slot the parameter's slot, or 0 for {@code this}, that leads to the watched object
   * @param field the field of that which holds the watched object, or null if it is the object
   * @param spread whether the first argument is an array of all of them
   * @param function the index of a {@code compute} method's function, or -1
   */
  record Shape(
      int number, int slot, @Nullable FieldDescription field, boolean spread, int function) {}

  private final Shape shape;
  private final Type[] parameters;
  private final Label body = new Label();
  private final Label threw = new Label();

  CallAdvice(
      MethodVisitor next, MethodDescription method, CodeLayout layout, int inner, Shape shape) {
    super(next, method, layout, inner);
    this.shape = shape;
    parameters = Type.getArgumentTypes(method.getDescriptor());
  }

  @Override
  Object keptType(List<Object> locals) {
    return TICKET;
  }

  @Override
  void enter() {
    Label start = new Label();
    Label failed = new Label();
    Label done = new Label();
    mv.visitTryCatchBlock(start, failed, failed, null);
    mv.visitInsn(ACONST_NULL);
    mv.visitVarInsn(ASTORE, kept);
    mv.visitLabel(start);
    takeTicket(done);
    mv.visitJumpInsn(GOTO, done);

    mv.visitLabel(failed);
    frame(localsAtEntry(), List.of(), THROWABLE);
    mv.visitInsn(POP);
    mv.visitVarInsn(ALOAD, kept);
    mv.visitJumpInsn(IFNONNULL, done);
    increment("faultsBegun");
    mv.visitFieldInsn(GETSTATIC, HOOKS, "FAILED", TICKET);
    mv.visitVarInsn(ASTORE, kept);

    mv.visitLabel(done);
    frame(localsAtEntry(), List.of());
    if (hasFrames) {
      // The body may begin with a frame, and two cannot share an offset.
      mv.visitInsn(NOP);
    } else {
      hideParametersFromHandler();
    }
    mv.visitLabel(body);
  }

  /**
   * Without frames, the JVM would load every class that a reused slot ever has, to infer the slot's
   * type in our handler. This branch is never taken, but it reaches the handler first, with an int
   * in each parameter's slot, and an int has no common type with anything else.
   */
  private void hideParametersFromHandler() {
    mv.visitInsn(ICONST_1);
    mv.visitJumpInsn(IFNE, body);
    for (int slot = 0; slot < method.getStackSize(); slot++) {
      mv.visitInsn(ICONST_1);
      mv.visitVarInsn(ISTORE, slot);
    }
    mv.visitInsn(ACONST_NULL);
    mv.visitJumpInsn(GOTO, threw);
  }

  private void takeTicket(Label done) {
    int hooks = scratch;
    int self = scratch + 1;
    int found = scratch + 2;
    mv.visitFieldInsn(GETSTATIC, HOOKS, "current", "L" + HOOKS + ";");
    storeOrJumpIfNull(hooks, done);
    mv.visitVarInsn(ALOAD, shape.slot());
    FieldDescription field = shape.field();
    if (field != null) {
      String holder = field.getDeclaringType().asErasure().getInternalName();
      mv.visitFieldInsn(GETFIELD, holder, field.getName(), field.getDescriptor());
    }
    storeOrJumpIfNull(self, done);
    if (shape.number() == Binding.REMOVE_IF) {
      // A view has no entry of its own to find.
      load(self);
    } else {
      load(hooks, self);
      mv.visitMethodInsn(INVOKEVIRTUAL, HOOKS, "find", "(" + OBJECT + ")" + OBJECT, false);
    }
    storeOrJumpIfNull(found, done);
    load(hooks, found, self);
    mv.visitLdcInsn(shape.number());
    if (shape.spread()) {
      loadAllArguments();
    } else {
      loadArgument(0);
    }
    loadArgument(1);
    loadArgument(2);
    String descriptor = "(" + OBJECT.repeat(2) + "I" + OBJECT.repeat(3) + ")" + TICKET;
    mv.visitMethodInsn(INVOKEVIRTUAL, HOOKS, "enter", descriptor, false);
    if (shape.function() < 0) {
      mv.visitVarInsn(ASTORE, kept);
      return;
    }
    storeOrJumpIfNull(kept, done);
    load(hooks, kept, slotOf(shape.function()));
    loadArgument(1);
    mv.visitMethodInsn(
        INVOKEVIRTUAL, HOOKS, "spy", "(" + TICKET + OBJECT.repeat(2) + ")" + OBJECT, false);
    mv.visitTypeInsn(CHECKCAST, parameters[shape.function()].getInternalName());
    mv.visitVarInsn(ASTORE, slotOf(shape.function()));
  }

  /** This handler is the last in the table, so the body's own come first. */
  @Override
  void afterBody() {
    mv.visitTryCatchBlock(body, threw, threw, null);
    mv.visitLabel(threw);
    frame(List.of(), List.of(), THROWABLE);
    mv.visitVarInsn(ASTORE, scratch);
    end(Type.getObjectType(THROWABLE), ATHROW);
  }

  @Override
  void exit() {
    frame(List.of(), typesOf(result));
    end(result, result.getOpcode(IRETURN));
  }

  /** Hands in the ticket, and then returns or throws what the slot {@link #scratch} holds. */
  private void end(Type outcome, int opcode) {
    Label start = new Label();
    Label done = new Label();
    Label failed = new Label();
    Label counted = new Label();
    mv.visitTryCatchBlock(start, done, failed, null);
    mv.visitVarInsn(ALOAD, kept);
    mv.visitJumpInsn(IFNULL, done);
    mv.visitLabel(start);
    mv.visitVarInsn(ALOAD, kept);
    loadBoxed(opcode == ATHROW ? Type.VOID_TYPE : outcome, scratch);
    loadBoxed(opcode == ATHROW ? outcome : Type.VOID_TYPE, scratch);
    mv.visitMethodInsn(
        INVOKESTATIC, HOOKS, "ended", "(" + TICKET + OBJECT + "L" + THROWABLE + ";)V", false);
    mv.visitLabel(done);
    frame(List.of(), typesOf(outcome));
    leave(outcome, opcode);

    mv.visitLabel(failed);
    frame(List.of(), typesOf(outcome), THROWABLE);
    mv.visitVarInsn(ALOAD, kept);
    mv.visitFieldInsn(GETSTATIC, HOOKS, "FAILED", TICKET);
    mv.visitJumpInsn(IF_ACMPEQ, counted);
    mv.visitInsn(DUP);
    mv.visitVarInsn(ALOAD, kept);
    mv.visitInsn(SWAP);
    mv.visitInsn(ICONST_1);
    mv.visitInsn(SWAP);
    mv.visitInsn(AASTORE);
    increment("faultsBegun");
    mv.visitLabel(counted);
    frame(List.of(), typesOf(outcome), THROWABLE);
    mv.visitInsn(POP);
    increment("faultsEnded");
    leave(outcome, opcode);
  }

  private void leave(Type outcome, int opcode) {
    if (outcome.getSort() != Type.VOID) {
      mv.visitVarInsn(outcome.getOpcode(ILOAD), scratch);
    }
    mv.visitInsn(opcode);
  }

  private void storeOrJumpIfNull(int slot, Label target) {
    mv.visitInsn(DUP);
    mv.visitVarInsn(ASTORE, slot);
    mv.visitJumpInsn(IFNULL, target);
  }

  private void load(int... slots) {
    for (int slot : slots) {
      mv.visitVarInsn(ALOAD, slot);
    }
  }

  private void loadAllArguments() {
    mv.visitIntInsn(SIPUSH, parameters.length);
    mv.visitTypeInsn(ANEWARRAY, "java/lang/Object");
    for (int index = 0; index < parameters.length; index++) {
      mv.visitInsn(DUP);
      mv.visitIntInsn(SIPUSH, index);
      loadArgument(index);
      mv.visitInsn(AASTORE);
    }
  }

  /** Pushes an argument as an object, or null if the method has too few. */
  private void loadArgument(int index) {
    if (index < parameters.length) {
      loadBoxed(parameters[index], slotOf(index));
    } else {
      mv.visitInsn(ACONST_NULL);
    }
  }

  private int slotOf(int index) {
    return method.getParameters().get(index).getOffset();
  }

  private void loadBoxed(Type type, int slot) {
    if (type.getSort() == Type.VOID) {
      mv.visitInsn(ACONST_NULL);
      return;
    }
    mv.visitVarInsn(type.getOpcode(ILOAD), slot);
    String box =
        switch (type.getSort()) {
          case Type.BOOLEAN -> "java/lang/Boolean";
          case Type.CHAR -> "java/lang/Character";
          case Type.BYTE -> "java/lang/Byte";
          case Type.SHORT -> "java/lang/Short";
          case Type.INT -> "java/lang/Integer";
          case Type.FLOAT -> "java/lang/Float";
          case Type.LONG -> "java/lang/Long";
          case Type.DOUBLE -> "java/lang/Double";
          default -> null;
        };
    if (box != null) {
      mv.visitMethodInsn(INVOKESTATIC, box, "valueOf", "(" + type + ")L" + box + ";", false);
    }
  }

  private List<Object> localsAtEntry() {
    List<Object> locals = new ArrayList<>();
    if (!method.isStatic()) {
      locals.add(method.getDeclaringType().asErasure().getInternalName());
    }
    for (Type parameter : parameters) {
      locals.addAll(typesOf(parameter));
    }
    return locals;
  }

  /** What a frame lists for a variable of this type. */
  private static List<Object> typesOf(Type type) {
    return switch (type.getSort()) {
      case Type.VOID -> List.of();
      case Type.FLOAT -> List.of(Opcodes.FLOAT);
      case Type.LONG -> List.of(Opcodes.LONG);
      case Type.DOUBLE -> List.of(Opcodes.DOUBLE);
      case Type.ARRAY, Type.OBJECT -> List.of(type.getInternalName());
      default -> List.of(Opcodes.INTEGER);
    };
  }
}
