package io.linwatch.agent.internal.intercept;

import io.linwatch.agent.internal.boot.Hooks;
import io.linwatch.agent.internal.boot.HooksAtGates;
import io.linwatch.agent.internal.ceiling.Gates;
import io.linwatch.agent.internal.discovery.Probe;
import io.linwatch.agent.internal.replica.code.ClassInfo;
import io.linwatch.agent.internal.replica.code.Site;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import net.bytebuddy.jar.asm.ClassReader;
import net.bytebuddy.jar.asm.ClassVisitor;
import net.bytebuddy.jar.asm.FieldVisitor;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.utility.OpenedClassReader;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Has the JVM verify each class of a jar, as it is and with every kind of advice. The jar's own
 * dependencies are left out, as optional ones would be.
 *
 * @param verified the number of classes that the JVM accepts as they are
 * @param leftAlone those of them that the weaver refused, each with the reason
 * @param broken those of them that the JVM refuses once they are woven, each with the reason
 */
record WovenJar(int verified, List<String> leftAlone, List<String> broken) {
  /** Tries the classes whose names have a prefix. */
  static WovenJar of(Path jar, String prefix) throws IOException {
    int verified = 0;
    List<String> broken = new ArrayList<>();
    try (JarFile file = new JarFile(jar.toFile());
        Loader plain = new Loader(jar, false);
        Loader woven = new Loader(jar, true)) {
      for (String entry : file.stream().map(JarEntry::getName).toList()) {
        String name = entry.replace('/', '.').replaceFirst("\\.class$", "");
        if (entry.endsWith(".class")
            && name.startsWith(prefix)
            && Transformer.allowed(name)
            && link(name, plain) == null) {
          verified++;
          Throwable failure = link(name, woven);
          if (failure != null) {
            broken.add(name + ": " + failure);
          }
        }
      }
      return new WovenJar(verified, woven.leftAlone, broken);
    }
  }

  /** Listing a class's constructors makes the JVM verify it, and runs none of its code. */
  private static Throwable link(String name, ClassLoader loader) {
    try {
      var unused = Class.forName(name, false, loader).getDeclaredConstructors();
      return null;
    } catch (ClassNotFoundException | LinkageError | SecurityException e) {
      return e;
    }
  }

  /** Gives a class all the advice that any watch could ask for. */
  static byte[] weave(String name, byte[] bytes, ClassLoader loader) {
    List<String> fields = new ArrayList<>();
    Map<String, Boolean> methods = new HashMap<>();
    ClassVisitor lister =
        new ClassVisitor(OpenedClassReader.ASM_API) {
          @Override
          public FieldVisitor visitField(
              int access, String field, String descriptor, String signature, Object value) {
            fields.add(name + "#" + field);
            return null;
          }

          @Override
          public MethodVisitor visitMethod(
              int access, String method, String descriptor, String signature, String[] exceptions) {
            if (!method.startsWith("<")) {
              methods.put(method + descriptor, true);
            }
            return null;
          }
        };
    OpenedClassReader.of(bytes).accept(lister, ClassReader.SKIP_CODE);
    int nested = name.indexOf('$');
    String owner = nested > 0 ? name.substring(0, nested) : null;
    // Half get it as under a pattern: behind a gate, and with a probe.
    boolean gated = (name.hashCode() & 4) == 0;
    return new Weaver(new Methods(List.of()), true, gated ? new Gates() : null)
        .weave(
            name,
            bytes,
            loader,
            new Weaving(
                true,
                true,
                owner,
                fields,
                name.hashCode() % 4 == 0 ? everySite(bytes) : null,
                gated ? new Probe(1, methods) : null));
  }

  /** As if every call, read and monitor crossed a replica's boundary. */
  private static Map<Integer, Integer> everySite(byte[] bytes) {
    ClassNode type = new ClassNode();
    ClassInfo.reader(bytes).accept(type, 0);
    Map<Integer, Integer> sites = new HashMap<>();
    for (MethodNode method : type.methods) {
      Iterator<Site> each = Site.of(type.name, method).iterator();
      for (AbstractInsnNode instruction : method.instructions) {
        int opcode = instruction.getOpcode();
        int id = opcode < 0 ? 0 : each.next().id;
        boolean reads =
            opcode == Opcodes.GETFIELD
                || opcode == Opcodes.GETSTATIC
                || (opcode >= Opcodes.IALOAD && opcode <= Opcodes.SALOAD);
        boolean calls = opcode >= Opcodes.INVOKEVIRTUAL && opcode <= Opcodes.INVOKEDYNAMIC;
        // A huge method would pass the JVM's limit, and be left alone.
        if ((reads || calls || opcode == Opcodes.MONITORENTER)
            && method.instructions.size() < 1_000) {
          sites.put(id, Site.RECORDED);
        }
      }
    }
    return sites;
  }

  private static final class Loader extends URLClassLoader {
    final List<String> leftAlone = new ArrayList<>();
    private final boolean weaves;

    Loader(Path jar, boolean weaves) throws IOException {
      super(new URL[] {jar.toUri().toURL()}, getPlatformClassLoader());
      this.weaves = weaves;
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
      if (name.equals(Hooks.class.getName())) {
        return Hooks.class;
      }
      if (name.equals(HooksAtGates.class.getName())) {
        return HooksAtGates.class;
      }
      byte[] bytes;
      try (InputStream in = getResourceAsStream(name.replace('.', '/') + ".class")) {
        if (in == null) {
          throw new ClassNotFoundException(name);
        }
        bytes = in.readAllBytes();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      try {
        bytes = weaves ? weave(name, bytes, this) : bytes;
      } catch (RuntimeException e) {
        leftAlone.add(name + ": " + e);
      }
      return defineClass(name, bytes, 0, bytes.length);
    }
  }
}
