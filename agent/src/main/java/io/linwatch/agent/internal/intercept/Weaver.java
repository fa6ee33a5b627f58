package io.linwatch.agent.internal.intercept;

import io.linwatch.agent.internal.ceiling.GateWeaver;
import io.linwatch.agent.internal.ceiling.Gates;
import io.linwatch.agent.internal.discovery.Probe;
import io.linwatch.agent.internal.replica.calls.SiteWeaver;
import io.linwatch.agent.internal.shake.Shaking;
import io.linwatch.internal.mapping.Signature;
import io.linwatch.internal.record.Binding;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import net.bytebuddy.description.field.FieldDescription;
import net.bytebuddy.description.method.MethodDescription;
import net.bytebuddy.description.type.TypeDescription;
import net.bytebuddy.dynamic.ClassFileLocator;
import net.bytebuddy.jar.asm.ClassReader;
import net.bytebuddy.jar.asm.ClassVisitor;
import net.bytebuddy.jar.asm.ClassWriter;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.pool.TypePool;
import net.bytebuddy.utility.OpenedClassReader;
import org.jspecify.annotations.Nullable;

/** Adds the advice. It changes method bodies only, so loaded classes can be retransformed. */
final class Weaver {
  private final Methods methods;
  private final boolean shake;

  /** Null if nothing is ever paused. */
  private final @Nullable Gates gates;

  Weaver(Methods methods, boolean shake) {
    this(methods, shake, null);
  }

  Weaver(Methods methods, boolean shake, @Nullable Gates gates) {
    this.gates = gates;
    this.methods = methods;
    this.shake = shake;
  }

  /** The class with its advice, or null if it needs none after all. */
  byte @Nullable [] weave(
      String name, byte[] original, @Nullable ClassLoader loader, Weaving what) {
    byte[] result = what.hasAdvice() ? advise(name, original, loader, what) : null;

    Probe probe = what.probe();
    return probe == null ? result : probe.weave(result == null ? original : result);
  }

  private byte @Nullable [] advise(
      String name, byte[] original, @Nullable ClassLoader loader, Weaving what) {
    int gate = gates == null ? Gates.NONE : gates.of(name);
    byte[] bytes =
        what.sites() == null
            ? original
            : gate == Gates.NONE
                ? SiteWeaver.weave(original, what.sites())
                : SiteWeaver.weave(
                    original, what.sites(), (code, call) -> GateWeaver.gate(code, call, gate));
    if (!what.constructors()
        && !what.methods()
        && what.owner() == null
        && what.fields().isEmpty()) {
      return bytes;
    }
    ClassFileLocator locator =
        new ClassFileLocator.Compound(
            ClassFileLocator.Simple.of(name, bytes), ClassFileLocator.ForClassLoader.of(loader));
    TypeDescription type = TypePool.Default.WithLazyResolution.of(locator).describe(name).resolve();
    List<IndirectMutators> mutators = new ArrayList<>();
    if (what.methods()) {
      mutators.add(new IndirectMutators(type, bytes, name));
    }
    if (what.owner() != null) {
      mutators.add(new IndirectMutators(type, bytes, what.owner()));
    }
    mutators.forEach(found -> found.addTo(methods.mutators));

    ClassReader reader = OpenedClassReader.of(bytes, true);
    ClassWriter writer = new ClassWriter(reader, 0);
    CodeLayout layout = new CodeLayout(reader);
    Advising advising =
        new Advising(
            gate == Gates.NONE ? writer : new GateWeaver(writer, gate),
            type,
            layout,
            what,
            mutators);
    ClassVisitor first = advising;
    if (!what.fields().isEmpty()) {
      first = new FieldAccesses(first, what.fields(), layout);
    }
    if (shake && !mutators.isEmpty()) {
      // First, so that it sees the class's own code and not the advice. It has its own pool, which
      // remembers the types that it could not find; the advice needs only their names.
      first = new Shaking(first, type, TypePool.Default.WithLazyResolution.of(locator));
    }
    reader.accept(first, ClassReader.EXPAND_FRAMES);
    return first == advising && !advising.changed && what.sites() == null
        ? null
        : writer.toByteArray();
  }

  /** Gives each method of one class the advice that it needs. */
  private final class Advising extends ClassVisitor {
    private final Map<String, MethodDescription> declared = new HashMap<>();
    private final CodeLayout layout;
    private final Weaving what;
    private final List<IndirectMutators> mutators;
    private boolean changed;

    Advising(
        ClassVisitor next,
        TypeDescription type,
        CodeLayout layout,
        Weaving what,
        List<IndirectMutators> mutators) {
      super(OpenedClassReader.ASM_API, next);
      this.layout = layout;
      this.what = what;
      this.mutators = mutators;
      for (MethodDescription method : type.getDeclaredMethods()) {
        declared.put(method.getInternalName() + method.getDescriptor(), method);
      }
    }

    @Override
    public MethodVisitor visitMethod(
        int access,
        String name,
        String descriptor,
        @Nullable String signature,
        String @Nullable [] exceptions) {
      MethodVisitor body = super.visitMethod(access, name, descriptor, signature, exceptions);
      if (name.equals("<clinit>")) {
        return body;
      }
      MethodDescription method = Objects.requireNonNull(declared.get(name + descriptor));
      MethodVisitor advised =
          method.isConstructor() && what.constructors()
              ? new ConstructorAdvice(body, method, layout)
              : withCalls(body, method, shapes(method));
      changed |= advised != body;
      return advised;
    }

    /** The first shape's advice is the outermost. */
    private MethodVisitor withCalls(
        MethodVisitor body, MethodDescription method, List<CallAdvice.Shape> shapes) {
      MethodVisitor advised = body;
      for (int i = 0; i < shapes.size(); i++) {
        advised = new CallAdvice(advised, method, layout, shapes.size() - 1 - i, shapes.get(i));
      }
      return advised;
    }

    private List<CallAdvice.Shape> shapes(MethodDescription method) {
      List<CallAdvice.Shape> shapes = new ArrayList<>();
      if ((what.methods() || what.owner() != null) && Methods.isRemoveIf(method)) {
        shapes.add(new CallAdvice.Shape(Binding.REMOVE_IF, 0, null, false, 0));
      }
      if (what.methods()
          && methods.advised(method)
          && !method.getDeclaringType().represents(Collection.class)) {
        Signature signature = Methods.signature(method);
        shapes.add(
            new CallAdvice.Shape(
                methods.number(signature),
                0,
                null,
                Binding.spreads(signature),
                signature.wrappedFunction()));
      }
      for (IndirectMutators found : mutators) {
        if (found.intoOwner(method)) {
          shapes.add(mutator(found.number(method), 0, found.ownerField));
        }
        for (int index = 0; index < method.getParameters().size(); index++) {
          if (found.intoArgument(method, index)) {
            int slot = method.getParameters().get(index).getOffset();
            shapes.add(mutator(found.number(method), slot, null));
          }
        }
      }
      return shapes;
    }

    private static CallAdvice.Shape mutator(
        int number, int slot, @Nullable FieldDescription field) {
      return new CallAdvice.Shape(number, slot, field, false, -1);
    }
  }
}
