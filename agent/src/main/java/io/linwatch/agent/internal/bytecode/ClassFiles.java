package io.linwatch.agent.internal.bytecode;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import net.bytebuddy.dynamic.ClassFileLocator;
import net.bytebuddy.jar.asm.ClassReader;
import net.bytebuddy.jar.asm.ClassVisitor;
import net.bytebuddy.jar.asm.FieldVisitor;
import net.bytebuddy.jar.asm.Handle;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import net.bytebuddy.utility.OpenedClassReader;
import org.jspecify.annotations.Nullable;

/** The application's class files, each reduced to what its methods read, write and call. */
final class ClassFiles {
  /** A field or a method, as an instruction names it. */
  record Member(int opcode, String owner, String name, String descriptor) {}

  /** A lambda or a method reference, and the interface that it implements. */
  record Lambda(String type, Member body) {}

  /** One method's code. */
  static final class Body {
    final String name;
    final List<Member> calls = new ArrayList<>();
    final List<Member> reads = new ArrayList<>();
    final List<Lambda> lambdas = new ArrayList<>();

    /** Whether it stores to anything but the object that it constructs. */
    boolean writes;

    Body(String name) {
      this.name = name;
    }
  }

  /** One class. Its methods, by name and descriptor, are those that have code. */
  static final class Outline {
    final List<String> supertypes = new ArrayList<>();
    final Map<String, Body> methods = new HashMap<>();
    final Map<String, Integer> fieldAccess = new HashMap<>();
    boolean isEnum;
  }

  private final ClassFileLocator locator;
  private final Map<String, Optional<Outline>> outlines = new HashMap<>();

  ClassFiles(ClassFileLocator locator) {
    this.locator = locator;
  }

  static boolean inJdk(String type) {
    return type.startsWith("java/") || type.startsWith("[");
  }

  static String nameOf(Class<?> type) {
    return type.getName().replace('.', '/');
  }

  /** Empty if the class has no file that can be read. */
  Optional<Outline> outline(String type) {
    return outlines.computeIfAbsent(type, this::read);
  }

  /** A class and its supertypes outside the JDK that can be read, superclasses first. */
  List<Outline> hierarchy(String type) {
    List<Outline> all = new ArrayList<>();
    if (!inJdk(type)) {
      outline(type).ifPresent(all::add);
      List<String> supertypes = all.isEmpty() ? List.of() : all.get(0).supertypes;
      supertypes.forEach(supertype -> all.addAll(hierarchy(supertype)));
    }
    return all;
  }

  /** The code that runs for a method on this class; null if it is the JDK's, abstract or native. */
  @Nullable Body resolve(String type, Member method) {
    for (Outline outline : hierarchy(type)) {
      Body body = outline.methods.get(method.name() + method.descriptor());
      if (body != null) {
        return body;
      }
    }
    return null;
  }

  private Optional<Outline> read(String type) {
    try {
      ClassFileLocator.Resolution file = locator.locate(type.replace('/', '.'));
      if (!file.isResolved()) {
        return Optional.empty();
      }
      Outline outline = new Outline();
      OpenedClassReader.of(file.resolve(), true)
          .accept(
              new OutlineReader(type, outline), ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
      return Optional.of(outline);
    } catch (IOException | RuntimeException unreadable) {
      return Optional.empty();
    }
  }

  private static final class OutlineReader extends ClassVisitor {
    private final String type;
    private final Outline outline;

    OutlineReader(String type, Outline outline) {
      super(OpenedClassReader.ASM_API);
      this.type = type;
      this.outline = outline;
    }

    @Override
    public void visit(
        int version,
        int access,
        String name,
        @Nullable String signature,
        String parent,
        String[] interfaces) {
      outline.isEnum = (access & Opcodes.ACC_ENUM) != 0;
      outline.supertypes.add(parent);
      outline.supertypes.addAll(List.of(interfaces));
    }

    @Override
    public @Nullable FieldVisitor visitField(
        int access,
        String name,
        String descriptor,
        @Nullable String signature,
        @Nullable Object value) {
      outline.fieldAccess.put(name, access);
      return null;
    }

    @Override
    public @Nullable MethodVisitor visitMethod(
        int access,
        String name,
        String descriptor,
        @Nullable String signature,
        String @Nullable [] exceptions) {
      if ((access & (Opcodes.ACC_ABSTRACT | Opcodes.ACC_NATIVE)) != 0) {
        return null;
      }
      Body body = new Body(name);
      outline.methods.put(name + descriptor, body);
      return new BodyReader(type, body);
    }
  }

  private static final class BodyReader extends MethodVisitor {
    private final String type;
    private final Body body;

    BodyReader(String type, Body body) {
      super(OpenedClassReader.ASM_API);
      this.type = type;
      this.body = body;
    }

    @Override
    public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
      if (opcode == Opcodes.GETFIELD || opcode == Opcodes.GETSTATIC) {
        body.reads.add(new Member(opcode, owner, name, descriptor));
      } else {
        body.writes |=
            !(opcode == Opcodes.PUTFIELD && body.name.equals("<init>") && owner.equals(type));
      }
    }

    @Override
    public void visitInsn(int opcode) {
      body.writes |= opcode >= Opcodes.IASTORE && opcode <= Opcodes.SASTORE;
    }

    @Override
    public void visitMethodInsn(
        int opcode, String owner, String name, String descriptor, boolean isInterface) {
      body.calls.add(new Member(opcode, owner, name, descriptor));
    }

    @Override
    public void visitInvokeDynamicInsn(
        String name, String descriptor, Handle bootstrap, Object... arguments) {
      if (bootstrap.getOwner().equals("java/lang/invoke/LambdaMetafactory")
          && arguments[1] instanceof Handle code) {
        String made = descriptor.substring(descriptor.indexOf(')') + 2, descriptor.length() - 1);
        body.lambdas.add(
            new Lambda(
                made,
                new Member(
                    Opcodes.INVOKEDYNAMIC, code.getOwner(), code.getName(), code.getDesc())));
      } else if (!ClassFiles.inJdk(bootstrap.getOwner())) {
        // Another language's call, which could go anywhere.
        body.calls.add(new Member(Opcodes.INVOKEDYNAMIC, bootstrap.getOwner(), "", descriptor));
      }
    }
  }
}
