package io.linwatch.agent.internal.intercept;

import io.linwatch.agent.internal.shake.Shaking;
import io.linwatch.internal.mapping.Signature;
import io.linwatch.internal.record.Binding;
import java.lang.annotation.Annotation;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import net.bytebuddy.ByteBuddy;
import net.bytebuddy.ClassFileVersion;
import net.bytebuddy.asm.Advice;
import net.bytebuddy.asm.Advice.OffsetMapping;
import net.bytebuddy.asm.Advice.OffsetMapping.Target.ForStackManipulation;
import net.bytebuddy.description.field.FieldDescription;
import net.bytebuddy.description.method.MethodDescription;
import net.bytebuddy.description.type.TypeDescription;
import net.bytebuddy.dynamic.ClassFileLocator;
import net.bytebuddy.dynamic.DynamicType;
import net.bytebuddy.dynamic.scaffold.MethodGraph;
import net.bytebuddy.dynamic.scaffold.TypeValidation;
import net.bytebuddy.implementation.Implementation;
import net.bytebuddy.implementation.bytecode.assign.Assigner.Typing;
import net.bytebuddy.implementation.bytecode.constant.IntegerConstant;
import net.bytebuddy.pool.TypePool;
import org.jspecify.annotations.Nullable;

/** Inlines the advice. It changes method bodies only, so loaded classes can be retransformed. */
final class Weaver {
  private static final TypeDescription.Generic OBJECT =
      TypeDescription.ForLoadedType.of(Object.class).asGenericType();
  private static final OffsetMapping THIS =
      new OffsetMapping.ForThisReference(OBJECT, true, Typing.DYNAMIC, false);

  private final Methods methods;
  private final boolean shake;
  private final ByteBuddy byteBuddy =
      new ByteBuddy(ClassFileVersion.JAVA_V17)
          .with(TypeValidation.DISABLED)
          .with(MethodGraph.Compiler.ForDeclaredMethods.INSTANCE)
          .with(Implementation.Context.Disabled.Factory.INSTANCE);
  private final Supplier<Advice> call;
  private final Supplier<Advice> compute;
  private final Supplier<Advice> constructed;

  Weaver(Methods methods, boolean shake) {
    this.methods = methods;
    this.shake = shake;
    call = once(() -> around(THIS, this::numberOf, Advices.Enter.class));
    compute = once(() -> around(THIS, this::numberOf, Advices.EnterCompute.class));
    constructed =
        once(
            () ->
                Advice.withCustomMapping()
                    .bind(
                        Advices.FromNothing.class,
                        constant(m -> Methods.fromNothing(m.getDescriptor()) ? 1 : 0))
                    .to(Advices.Constructed.class));
  }

  /** The class with its advice, or null if it needs none after all. */
  byte @Nullable [] weave(String name, byte[] bytes, @Nullable ClassLoader loader, Weaving what) {
    ClassFileLocator locator =
        new ClassFileLocator.Compound(
            ClassFileLocator.Simple.of(name, bytes), ClassFileLocator.ForClassLoader.of(loader));
    TypePool pool = TypePool.Default.WithLazyResolution.of(locator);
    TypeDescription type = pool.describe(name).resolve();
    List<? extends MethodDescription> declared = type.getDeclaredMethods();
    DynamicType.Builder<?> plain = byteBuddy.decorate(type, locator);
    DynamicType.Builder<?> builder = plain;
    if (what.methods()) {
      builder = builder.visit(call.get().on(m -> methods.advised(m) && !computes(m)));
      if (declared.stream().anyMatch(Weaver::computes)) {
        builder = builder.visit(compute.get().on(m -> methods.advised(m) && computes(m)));
      }
    }
    if (what.constructors() && !type.isInterface()) {
      builder = builder.visit(constructed.get().on(MethodDescription::isConstructor));
    }
    if (what.methods()) {
      builder = withDoors(builder, new Doors(type, bytes, name));
    }
    if (what.owner() != null) {
      builder = withDoors(builder, new Doors(type, bytes, what.owner()));
    }
    if (!what.fields().isEmpty()) {
      builder = builder.visit(new FieldAccesses(what.fields()));
    }
    if (shake && (what.methods() || what.owner() != null)) {
      // Last, so that it sees the class's own code and not the advice.
      builder = builder.visit(Shaking.visitor());
    }
    return builder == plain ? null : builder.make(pool).getBytes();
  }

  private DynamicType.Builder<?> withDoors(DynamicType.Builder<?> plain, Doors doors) {
    doors.addTo(methods.doors);
    DynamicType.Builder<?> builder = plain;
    FieldDescription field = doors.ownerField;
    if (doors.any(doors::intoOwner)) {
      OffsetMapping owner =
          field == null
              ? THIS
              : new OffsetMapping.ForField.Resolved(OBJECT, true, Typing.DYNAMIC, field);
      builder = builder.visit(door(owner, doors).on(doors::intoOwner));
    }
    for (int index : doors.arguments()) {
      Advice advice = door(argument(index, /* readOnly= */ true), doors);
      builder = builder.visit(advice.on(method -> doors.intoArgument(method, index)));
    }
    return builder;
  }

  private static Advice door(OffsetMapping object, Doors doors) {
    return around(object, doors::number, Advices.Enter.class);
  }

  private int numberOf(MethodDescription method) {
    return methods.number(Methods.signature(method));
  }

  private static boolean computes(MethodDescription method) {
    return (method.getName().startsWith("compute") || method.getName().equals("merge"))
        && Methods.signature(method).computeFunction() > 0;
  }

  private static Advice around(
      OffsetMapping self, Function<MethodDescription, Integer> number, Class<?> enter) {
    Advice.WithCustomMapping advice = Advice.withCustomMapping();
    advice = advice.bind(Advices.Self.class, self);
    advice = advice.bind(Advices.Numbered.class, constant(number));
    advice = byMethod(advice, Advices.First.class, Weaver::first);
    advice =
        byMethod(
            advice,
            Advices.Function.class,
            method -> argument(method.computeFunction(), /* readOnly= */ false));
    return advice.to(enter, Advices.Exit.class);
  }

  private static OffsetMapping first(Signature method) {
    return Binding.spreads(method)
        ? new OffsetMapping.ForAllArguments(OBJECT, true, Typing.DYNAMIC, false, false)
        : argument(0, /* readOnly= */ true);
  }

  private static OffsetMapping argument(int index, boolean readOnly) {
    return new OffsetMapping.ForArgument.Unresolved(OBJECT, readOnly, Typing.DYNAMIC, index, true);
  }

  private static Advice.WithCustomMapping byMethod(
      Advice.WithCustomMapping advice,
      Class<? extends Annotation> annotation,
      Function<Signature, OffsetMapping> choice) {
    OffsetMapping mapping =
        (type, method, assigner, handler, sort) ->
            choice.apply(Methods.signature(method)).resolve(type, method, assigner, handler, sort);
    return advice.bind(annotation, mapping);
  }

  private static OffsetMapping constant(Function<MethodDescription, Integer> value) {
    return (type, method, assigner, handler, sort) ->
        new ForStackManipulation(IntegerConstant.forValue(value.apply(method)));
  }

  /** Parsing an advice takes tens of milliseconds, so each is parsed when first needed. */
  private static Supplier<Advice> once(Supplier<Advice> parse) {
    return new Supplier<>() {
      private volatile @Nullable Advice parsed;

      @Override
      public Advice get() {
        Advice advice = parsed;
        if (advice == null) {
          advice = parse.get();
          parsed = advice;
        }
        return advice;
      }
    };
  }
}
