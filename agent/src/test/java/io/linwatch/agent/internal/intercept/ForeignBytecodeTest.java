package io.linwatch.agent.internal.intercept;

import static net.bytebuddy.jar.asm.Opcodes.ACC_PUBLIC;
import static net.bytebuddy.jar.asm.Opcodes.ACONST_NULL;
import static net.bytebuddy.jar.asm.Opcodes.ALOAD;
import static net.bytebuddy.jar.asm.Opcodes.ARRAYLENGTH;
import static net.bytebuddy.jar.asm.Opcodes.ASTORE;
import static net.bytebuddy.jar.asm.Opcodes.CHECKCAST;
import static net.bytebuddy.jar.asm.Opcodes.DCONST_1;
import static net.bytebuddy.jar.asm.Opcodes.F_NEW;
import static net.bytebuddy.jar.asm.Opcodes.GOTO;
import static net.bytebuddy.jar.asm.Opcodes.ICONST_3;
import static net.bytebuddy.jar.asm.Opcodes.IFNULL;
import static net.bytebuddy.jar.asm.Opcodes.ILOAD;
import static net.bytebuddy.jar.asm.Opcodes.INTEGER;
import static net.bytebuddy.jar.asm.Opcodes.INVOKESPECIAL;
import static net.bytebuddy.jar.asm.Opcodes.IRETURN;
import static net.bytebuddy.jar.asm.Opcodes.ISTORE;
import static net.bytebuddy.jar.asm.Opcodes.JSR;
import static net.bytebuddy.jar.asm.Opcodes.NOP;
import static net.bytebuddy.jar.asm.Opcodes.RET;
import static net.bytebuddy.jar.asm.Opcodes.RETURN;
import static net.bytebuddy.jar.asm.Opcodes.UNINITIALIZED_THIS;
import static net.bytebuddy.jar.asm.Opcodes.V17;
import static net.bytebuddy.jar.asm.Opcodes.V1_1;
import static net.bytebuddy.jar.asm.Opcodes.V1_5;
import static net.bytebuddy.jar.asm.Opcodes.V1_6;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.linwatch.agent.internal.boot.Hooks;
import io.linwatch.testkit.ChildJvm;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import net.bytebuddy.dynamic.loading.ByteArrayClassLoader;
import net.bytebuddy.jar.asm.ClassWriter;
import net.bytebuddy.jar.asm.Label;
import net.bytebuddy.jar.asm.MethodTooLargeException;
import net.bytebuddy.jar.asm.MethodVisitor;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Code that javac would not write must verify, and do the same, once it is woven. */
class ForeignBytecodeTest {
  private final List<String> heard = new ArrayList<>();

  @AfterEach
  void detach() {
    Hooks.current = null;
  }

  @ParameterizedTest
  @CsvSource({
    "kotlin.Unit, kotlin.collections.",
    "scala.Option, scala.collection.concurrent.",
    "scala.Option, scala.math.",
    // Java 1.1 class files, with jsr and ret.
    "EDU.oswego.cs.dl.util.concurrent.Sync, EDU."
  })
  void theClassesOfARealLibraryVerify(Class<?> member, String prefix) throws IOException {
    WovenJar jar = WovenJar.of(ChildJvm.locationOf(member), prefix);

    assertThat(jar.verified()).isGreaterThan(20);
    assertThat(jar.broken()).isEmpty();
    assertThat(jar.leftAlone()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {V1_1, V1_5, V1_6, V17})
  void theSlotsOfThisAndOfAParameterMayBeReused(int version) throws Exception {
    assertWovenDoesTheSame(
        version,
        "3",
        code -> {
          Label next = new Label();
          code.visitInsn(ICONST_3);
          code.visitVarInsn(ISTORE, 0);
          code.visitVarInsn(ALOAD, 1);
          code.visitJumpInsn(IFNULL, next);
          code.visitInsn(ICONST_3);
          code.visitVarInsn(ISTORE, 1);
          code.visitLabel(next);
          frame(code, version, INTEGER);
          code.visitVarInsn(ILOAD, 0);
          code.visitInsn(IRETURN);
        });
  }

  @ParameterizedTest
  @ValueSource(ints = {V1_5, V17})
  void aMethodMayReturnWithMoreOnItsStack(int version) throws Exception {
    assertWovenDoesTheSame(
        version,
        "3",
        code -> {
          Label other = new Label();
          code.visitVarInsn(ALOAD, 1);
          code.visitJumpInsn(IFNULL, other);
          code.visitInsn(DCONST_1);
          code.visitVarInsn(ALOAD, 0);
          code.visitInsn(ICONST_3);
          code.visitInsn(IRETURN);
          code.visitLabel(other);
          frame(code, version);
          code.visitInsn(ICONST_3);
          code.visitInsn(IRETURN);
        });
  }

  @ParameterizedTest
  @ValueSource(ints = {V1_1, V1_6})
  void aMethodMayReturnFromInsideASubroutine(int version) throws Exception {
    assertWovenDoesTheSame(
        version,
        "3",
        code -> {
          Label subroutine = new Label();
          Label back = new Label();
          code.visitJumpInsn(JSR, subroutine);
          code.visitInsn(ICONST_3);
          code.visitInsn(IRETURN);
          code.visitLabel(subroutine);
          code.visitVarInsn(ASTORE, 0);
          code.visitVarInsn(ALOAD, 1);
          code.visitJumpInsn(IFNULL, back);
          code.visitInsn(ICONST_3);
          code.visitInsn(IRETURN);
          code.visitLabel(back);
          code.visitVarInsn(RET, 0);
        });
  }

  @ParameterizedTest
  @ValueSource(ints = {V1_5, V17})
  void aReusedSlotMayHaveTheTypeOfAnAbsentClass(int version) throws Exception {
    assertWovenDoesTheSame(
        version,
        "3",
        code -> {
          code.visitInsn(ACONST_NULL);
          code.visitTypeInsn(CHECKCAST, "optional/Absent");
          code.visitVarInsn(ASTORE, 0);
          code.visitInsn(ICONST_3);
          code.visitInsn(IRETURN);
        });
  }

  @Test
  void theMessageOfANullPointerExceptionNamesTheSameVariable() throws Exception {
    assertWovenDoesTheSame(
        V17,
        "java.lang.NullPointerException: Cannot read the array length because \"<local2>\" is null",
        code -> {
          code.visitInsn(ACONST_NULL);
          code.visitVarInsn(ASTORE, 2);
          code.visitVarInsn(ALOAD, 2);
          code.visitInsn(ARRAYLENGTH);
          code.visitInsn(IRETURN);
        });
  }

  @Test
  void aMethodWithNoRoomForAdviceIsRefusedByName() {
    byte[] huge =
        odd(
            V17,
            code -> {
              for (int i = 0; i < 65_500; i++) {
                code.visitInsn(NOP);
              }
              code.visitInsn(ICONST_3);
              code.visitInsn(IRETURN);
            });

    assertThatThrownBy(() -> WovenJar.weave("Odd", huge, null))
        .isInstanceOf(MethodTooLargeException.class)
        .hasMessageContaining("Odd.offer");
  }

  private void assertWovenDoesTheSame(int version, String outcome, Consumer<MethodVisitor> offer)
      throws ReflectiveOperationException {
    byte[] plain = odd(version, offer);
    assertThat(run(plain)).isEqualTo(outcome);
    Hooks.current = new Listening();

    assertThat(run(WovenJar.weave("Odd", plain, null))).isEqualTo(outcome);
    assertThat(heard).containsExactly("made Odd", "enter Odd x", "exit " + outcome);
  }

  private String run(byte[] classFile) throws ReflectiveOperationException {
    Class<?> type =
        new ByteArrayClassLoader(getClass().getClassLoader(), Map.of("Odd", classFile))
            .loadClass("Odd");
    Object odd = type.getConstructor().newInstance();
    try {
      return type.getMethod("offer", Object.class).invoke(odd, "x").toString();
    } catch (InvocationTargetException e) {
      return e.getCause().toString();
    }
  }

  /** A class with a method {@code int offer(Object)}. Its constructor reuses the slot of this. */
  private static byte[] odd(int version, Consumer<MethodVisitor> offer) {
    ClassWriter type = new ClassWriter(0);
    type.visit(version, ACC_PUBLIC, "Odd", null, "java/lang/Object", null);
    MethodVisitor code = type.visitMethod(ACC_PUBLIC, "<init>", "()V", null, null);
    Label before = new Label();
    Label after = new Label();
    code.visitJumpInsn(GOTO, before);
    code.visitLabel(before);
    frame(code, version == V1_6 ? V1_5 : version, UNINITIALIZED_THIS);
    code.visitVarInsn(ALOAD, 0);
    code.visitMethodInsn(INVOKESPECIAL, "java/lang/Object", "<init>", "()V", false);
    code.visitInsn(ICONST_3);
    code.visitVarInsn(ISTORE, 0);
    code.visitJumpInsn(GOTO, after);
    code.visitLabel(after);
    frame(code, version == V1_6 ? V1_5 : version, INTEGER);
    code.visitInsn(RETURN);
    code.visitMaxs(1, 1);
    code = type.visitMethod(ACC_PUBLIC, "offer", "(Ljava/lang/Object;)I", null, null);
    offer.accept(code);
    code.visitMaxs(4, 3);
    return type.toByteArray();
  }

  private static void frame(MethodVisitor code, int version, Object... locals) {
    if ((version & 0xFFFF) >= V1_6) {
      code.visitFrame(F_NEW, locals.length, locals, 0, new Object[0]);
    }
  }

  private final class Listening extends Hooks {
    @Override
    public Object find(Object self) {
      return self;
    }

    @Override
    public Object[] enter(Object found, Object self, int method, Object a0, Object a1, Object a2) {
      heard.add("enter " + self.getClass().getName() + " " + a0);
      return new Object[2];
    }

    @Override
    public Object spy(Object[] ticket, Object function, Object second) {
      return function;
    }

    @Override
    public void exit(Object[] ticket, Object returned, Throwable thrown) {
      heard.add("exit " + (thrown == null ? returned : thrown));
    }

    @Override
    public void constructed(Object self, String declaring, boolean fromNothing) {
      heard.add("made " + self.getClass().getName());
    }

    @Override
    protected void holding(Object value, String field, int how) {}
  }
}
