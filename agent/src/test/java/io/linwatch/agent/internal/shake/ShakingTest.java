package io.linwatch.agent.internal.shake;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.IntSupplier;
import net.bytebuddy.description.type.TypeDescription;
import net.bytebuddy.dynamic.ClassFileLocator;
import net.bytebuddy.dynamic.loading.ByteArrayClassLoader;
import net.bytebuddy.jar.asm.ClassVisitor;
import net.bytebuddy.jar.asm.ClassWriter;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import net.bytebuddy.pool.TypePool;
import net.bytebuddy.utility.OpenedClassReader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ShakingTest {
  private static final Map<String, List<String>> SHAKEN = steps(shake(Sample.class));

  public static class Base {
    public volatile int inherited;
  }

  public static final class Counter extends AtomicInteger {}

  public static final class Sample extends Base implements IntSupplier {
    static volatile int shared;
    final Lock lock = new ReentrantLock();
    final Counter counter = new Counter();
    int plain;

    int plainField() {
      return Math.abs(plain);
    }

    int volatileField() {
      return inherited;
    }

    void staticVolatileField() {
      shared = 1;
    }

    int subclassOfAtomic() {
      return counter.incrementAndGet();
    }

    void varHandle(VarHandle handle) {
      handle.setRelease(this, 1);
    }

    void collection(Map<String, String> map) {
      map.clear();
    }

    void explicitLock() {
      lock.lock();
      try {
        plain++;
      } finally {
        lock.unlock();
      }
    }

    void monitor() {
      synchronized (this) {
        plain++;
      }
    }

    synchronized void locked() {
      plain++;
    }

    void callOfSynchronized() {
      locked();
    }

    @Override
    public int getAsInt() {
      explicitLock();
      monitor();
      callOfSynchronized();
      return plainField() + subclassOfAtomic() + volatileField();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "plainField, plain abs",
    "volatileField, shake inherited shake",
    "staticVolatileField, shake shared shake",
    "subclassOfAtomic, counter shake incrementAndGet shake",
    "varHandle, shake setRelease shake",
    "collection, shake clear shake",
    "explicitLock, lock shake lock plain plain lock unlock shake lock unlock shake",
    "monitor, shake enter plain plain exit shake exit",
    "callOfSynchronized, shake locked shake"
  })
  void shakesWhereThreadsMeetAndNowhereElse(String method, String steps) {
    assertThat(String.join(" ", SHAKEN.get(method))).isEqualTo(steps);
  }

  @Test
  void aShakenClassVerifiesAndGivesTheSameResults() throws Exception {
    Class<?> shaken =
        new ByteArrayClassLoader.ChildFirst(
                getClass().getClassLoader(), Map.of(Sample.class.getName(), shake(Sample.class)))
            .loadClass(Sample.class.getName());
    IntSupplier copy = (IntSupplier) shaken.getConstructor().newInstance();
    Sample original = new Sample();

    assertThat(shaken).isNotEqualTo(Sample.class);
    for (int i = 0; i < 20; i++) {
      assertThat(copy.getAsInt()).isEqualTo(original.getAsInt());
    }
  }

  @Test
  void shakesTheUnsafeAccessesOfAJdkClassAndAddsNoMethod() {
    Map<String, List<String>> map = steps(shake(ConcurrentHashMap.class));
    byte[] original = ClassFileLocator.ForClassLoader.read(ConcurrentHashMap.class);

    assertThat(map.get("casTabAt")).containsSequence("shake", "compareAndSetReference");
    assertThat(map.keySet()).isEqualTo(steps(original).keySet());
  }

  @Test
  void leavesAloneTheMembersOfClassesThatCannotBeFound() {
    byte[] blind = shake(Sample.class, TypePool.Empty.INSTANCE);

    assertThat(steps(blind).get("subclassOfAtomic")).containsExactly("counter", "incrementAndGet");
    assertThat(steps(blind).get("staticVolatileField")).containsExactly("shake", "shared", "shake");
  }

  private static byte[] shake(Class<?> type) {
    return shake(type, TypePool.Default.WithLazyResolution.of(ShakingTest.class.getClassLoader()));
  }

  private static byte[] shake(Class<?> type, TypePool pool) {
    ClassWriter writer = new ClassWriter(0);
    OpenedClassReader.of(ClassFileLocator.ForClassLoader.read(type))
        .accept(new Shaking(writer, TypeDescription.ForLoadedType.of(type), pool), 0);
    return writer.toByteArray();
  }

  /** For each method, the fields, methods and monitors that it touches, in order. */
  private static Map<String, List<String>> steps(byte[] classFile) {
    Map<String, List<String>> methods = new HashMap<>();
    ClassVisitor reader =
        new ClassVisitor(OpenedClassReader.ASM_API) {
          @Override
          public MethodVisitor visitMethod(
              int access, String name, String descriptor, String signature, String[] exceptions) {
            return new Steps(methods.computeIfAbsent(name, unused -> new ArrayList<>()));
          }
        };
    OpenedClassReader.of(classFile).accept(reader, 0);
    return methods;
  }

  private static final class Steps extends MethodVisitor {
    private final List<String> steps;

    Steps(List<String> steps) {
      super(OpenedClassReader.ASM_API);
      this.steps = steps;
    }

    @Override
    public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
      steps.add(name);
    }

    @Override
    public void visitMethodInsn(
        int opcode, String owner, String name, String descriptor, boolean onInterface) {
      steps.add(name);
    }

    @Override
    public void visitInsn(int opcode) {
      if (opcode == Opcodes.MONITORENTER || opcode == Opcodes.MONITOREXIT) {
        steps.add(opcode == Opcodes.MONITORENTER ? "enter" : "exit");
      }
    }
  }
}
