package io.linwatch.agent.internal.replica.run;

import io.linwatch.agent.internal.replica.calls.Answer;
import io.linwatch.agent.internal.replica.calls.SiteIds;
import io.linwatch.agent.internal.replica.code.Body;
import io.linwatch.agent.internal.replica.code.ClassInfo;
import io.linwatch.agent.internal.replica.code.JdkValues;
import io.linwatch.agent.internal.replica.code.Site;
import io.linwatch.agent.internal.replica.code.UnreadableCode;
import io.linwatch.agent.internal.replica.heap.Obj;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;

/** Makes calls: from the record if they are outside, and else by interpreting their methods. */
final class Invoker {
  private static final int DEEPEST = 200;

  private final Run run;
  private final Slots slots;
  private final Frames frames;
  private int depth;
  private @Nullable Body current;

  Invoker(Run run, Frames frames) {
    this.run = run;
    this.frames = frames;
    slots = run.slots;
  }

  /**
   * Runs a call instruction.
   *
   * @param site null in the JDK's code
   * @param caller the instruction that called the method that it is in
   * @return its result or, after a constructor, what is to replace the new object
   */
  @Nullable Object invoke(
      Link link, @Nullable Site site, @Nullable Site caller, @Nullable Object[] arguments) {
    if (link.hasReceiver && arguments[0] == null) {
      throw run.raise(NullPointerException.class);
    }
    if (site == null) {
      return inside(link, null, null, arguments);
    }
    if (site.is(Site.CALLS_BACK)) {
      ClassInfo type = link.from.owner.resolve(Type.getArgumentTypes(link.descriptor)[0]);
      Body function =
          type.methods().stream()
              .filter(method -> method.is(Opcodes.ACC_ABSTRACT))
              .findAny()
              .orElseThrow();
      return virtual(function.name, function.node.desc, arguments[1]);
    }
    if (site.is(Site.WRAPS) && isOutside(arguments[arguments.length - 1])) {
      Type[] parameters = Type.getArgumentTypes(link.descriptor);
      ClassInfo type = link.from.owner.resolve(parameters[parameters.length - 1]);
      arguments[arguments.length - 1] =
          slots.adopt(new Closure(type, new Object[0], null, site, null), false);
    }
    if (site.is(Site.RECORDED) && leaves(link, site, arguments)) {
      return outside(link, site, arguments);
    }
    if (site.is(Site.WAITS)) {
      Throwable interruption = run.answers.interruption(SiteIds.of(site));
      if (interruption != null) {
        throw new Thrown(interruption);
      }
    }
    if (site.is(Site.IDENTIFIES)) {
      Answer made = run.answers.needed(SiteIds.of(site), null);
      if (made != null && made.value != null && arguments[0] instanceof Obj object) {
        slots.identify(object, made.value);
      }
    } else if (site.is(Site.RECORDED) && (site.is(Site.TRIES_LOCK) || !site.is(Site.WAITS))) {
      Answer real = run.answers.passing(SiteIds.of(site), null);
      if (site.is(Site.TRIES_LOCK)
          && real != null
          && real.value instanceof Number taken
          && taken.longValue() == 0) {
        return taken;
      }
    }
    return asStep(link, site, caller, arguments);
  }

  private boolean leaves(Link link, Site site, @Nullable Object[] arguments) {
    if (site.is(Site.OUTSIDE)) {
      return true;
    } else if (link.instruction instanceof InvokeDynamicInsnNode
        || JdkValues.computes(link.method().owner.type)) {
      return !Stream.of(arguments).allMatch(ValueCalls::isPlain);
    } else if (!link.hasReceiver || link.name.equals("wait") || !isOutside(arguments[0])) {
      return false;
    } else if (arguments[0] == Run.UNKNOWN || arguments[0] instanceof Closure) {
      return true;
    }
    ClassInfo type = slots.typeOf(arguments[0]);
    try {
      return type.hidden || !type.method(link.signature).readsOnlyFinals();
    } catch (UnreadableCode generated) {
      return true;
    }
  }

  /** A real lambda that the class made itself is a part of it. */
  private boolean isOutside(@Nullable Object reference) {
    Body target =
        reference != null && reference.getClass().isHidden()
            ? slots.typeOf(reference).lambdaTarget()
            : null;
    return slots.isOutside(reference)
        && (target == null || !target.replayed || !target.is(Opcodes.ACC_SYNTHETIC));
  }

  private @Nullable Object outside(Link link, Site site, @Nullable Object[] arguments) {
    for (Object argument : arguments) {
      if (site.is(Site.OBSERVES)) {
        run.showedObjects |= argument instanceof Obj;
      } else {
        slots.expose(argument);
      }
    }
    Answer answer =
        run.answers.instead(
            SiteIds.of(site),
            !site.is(Site.UNUSED | Site.OBSERVES),
            Site.notesQuestion(site.flags()) ? sameQuestion(link, arguments) : any -> true);
    if (answer != null) {
      return give(answer);
    }
    if (run.ended && !site.is(Site.OUTSIDE | Site.UNUSED) && isLookUp(link, arguments)) {
      return slots.trusting(() -> inside(link, site, null, arguments));
    }
    Type type = Type.getReturnType(link.descriptor);
    if (run.ended && site.is(Site.OBSERVES) && (link.constructs || type.getSort() >= Type.ARRAY)) {
      return Run.UNKNOWN;
    } else if (run.ended
        && (site.is(Site.UNUSED) || (site.is(Site.OBSERVES) && type.getSort() == Type.BOOLEAN))) {
      return type.getSort() == Type.VOID || type.getSort() >= Type.ARRAY
          ? null
          : JdkValues.zero(link.descriptor.charAt(link.descriptor.length() - 1));
    }
    return unasked(link.toString());
  }

  /** An answer to another question would hide the very difference that a race makes. */
  private Predicate<Answer> sameQuestion(Link link, @Nullable Object[] arguments) {
    long hash = 0;
    for (int i = link.hasReceiver ? 1 : 0; i < arguments.length; i++) {
      hash = Answer.question(hash, arguments[i]);
    }
    long question = hash;
    Object receiver =
        !link.hasReceiver || link.constructs
            ? null
            : arguments[0] instanceof Obj object ? run.heap.real(object) : arguments[0];
    return answer ->
        answer.question == question && (receiver == null || Slots.same(receiver, answer.holder));
  }

  /** Whether it only looks in a real collection, such as a static table, which can be done now. */
  private boolean isLookUp(Link link, @Nullable Object[] arguments) {
    Object receiver = link.hasReceiver ? arguments[0] : null;
    return (receiver instanceof Map || receiver instanceof Collection)
        && slots.typeOf(receiver).insideJdk
        && link.name.matches("get|getOrDefault|contains|containsKey");
  }

  private @Nullable Object give(Answer answer) {
    if (answer.thrown != null) {
      throw new Thrown(Objects.requireNonNull(slots.known(answer.thrown)));
    }
    return slots.known(answer.value);
  }

  /** What replay gets where no answer was recorded. */
  Object unasked(String what) {
    if (run.waited) {
      // A loop that waits until a deadline has run out of readings of the clock.
      throw Stop.WAITS;
    } else if (!run.ended) {
      throw new Stop("it needs " + what + ", and is still running");
    }
    run.unasked = what;
    return Run.UNKNOWN;
  }

  /** A call from the application's code, which is one step if it is a call of the JDK. */
  private @Nullable Object asStep(
      Link link, Site site, @Nullable Site caller, @Nullable Object[] arguments) {
    boolean before = slots.handingOut;
    slots.handingOut = site.handsOut(caller);
    int from = run.heap.writes().size();
    Obj receiver = link.hasReceiver && arguments[0] instanceof Obj object ? object : null;
    boolean weak = run.counted || run.walked;
    Object result = null;
    try {
      result = inside(link, site, caller, arguments);
    } finally {
      slots.handingOut = before;
      boolean atomic =
          receiver != null
              && !run.heap.isNew(receiver)
              && weak == (run.counted || run.walked)
              && Intrinsics.isThreadSafe(receiver.type);
      run.accesses.step(
          receiver != null && receiver.type.jdk ? receiver : null,
          atomic,
          from,
          arguments,
          result instanceof Obj || slots.isOutside(result) ? result : null);
    }
    if (receiver != null && receiver.type.lock && Intrinsics.isExclusive(receiver.type)) {
      if (link.name.equals("unlock")) {
        run.accesses.unlock();
      } else if (site.is(Site.LOCKS) && !Integer.valueOf(0).equals(result)) {
        run.accesses.lock(receiver);
      }
    }
    return result;
  }

  private @Nullable Object inside(
      Link link, @Nullable Site site, @Nullable Site caller, @Nullable Object[] arguments) {
    if (link.instruction instanceof InvokeDynamicInsnNode) {
      return DynamicCalls.call(run, link, site, caller, arguments);
    } else if (link.hasReceiver && arguments[0] instanceof VarHandle handle) {
      return Atomics.throughHandle(run, handle, link, arguments);
    }
    Body named = link.method();
    if (link.exact || named.is(Opcodes.ACC_PRIVATE)) {
      return call(named, site, arguments);
    }
    Class<?> receiver =
        arguments[0] instanceof Obj object
            ? object.type.type
            : Objects.requireNonNull(arguments[0]).getClass();
    Link.Dispatched last = link.last;
    if (last != null && last.receiver() == receiver && arguments[0] != Run.UNKNOWN) {
      return call(last.method(), site, arguments);
    }
    ClassInfo type = slots.typeOf(arguments[0]);
    if ((type.jdk || !link.from.owner.jdk) && !type.hidden && !(arguments[0] instanceof Closure)) {
      link.last = new Link.Dispatched(receiver, type.method(link.signature));
    }
    return dispatch(named, link.signature, site, arguments);
  }

  /** Calls a method as the JDK would. */
  @Nullable Object virtual(String name, String descriptor, @Nullable Object... arguments) {
    ClassInfo type = slots.typeOf(arguments[0]);
    return dispatch(type.method(name, descriptor), name + descriptor, null, arguments);
  }

  private @Nullable Object dispatch(
      Body named, String signature, @Nullable Site site, @Nullable Object[] arguments) {
    ClassInfo type = slots.typeOf(arguments[0]);
    boolean lambda = arguments[0] instanceof Closure || type.hidden;
    if (!lambda) {
      return call(type.method(signature), site, arguments);
    }
    boolean implemented = named.is(Opcodes.ACC_ABSTRACT) && !named.name.equals("equals");
    return implemented
        ? lambda(named, arguments)
        : call(
            named.is(Opcodes.ACC_ABSTRACT)
                ? run.program.info(Object.class).method(signature)
                : named,
            site,
            arguments);
  }

  private @Nullable Object lambda(Body implemented, @Nullable Object[] arguments) {
    Object self = arguments[0];
    ClassInfo type = slots.typeOf(self);
    Closure made = self instanceof Closure closure ? closure : null;
    Body target = made != null ? made.target : type.lambdaTarget();
    if (target == null) {
      if (made == null || made.site == null) {
        throw new Stop("it calls an object of the hidden class " + type.type.getName());
      }
      Stream.of(arguments).forEach(slots::expose);
      boolean matters = !implemented.node.desc.endsWith(")V");
      Answer answer = run.answers.instead(SiteIds.ofFunction(made.site.id), matters, any -> true);
      if (answer == null && (matters || !run.ended)) {
        return unasked("the result of a function that it was given");
      }
      return answer == null ? null : give(answer);
    }
    List<@Nullable Object> all = new ArrayList<>();
    Obj constructed =
        target.isConstructor()
            ? slots.create(
                target.owner,
                (made != null && made.site != null)
                    ? made.site.handsOut(made.caller)
                    : slots.handingOut)
            : null;
    if (constructed != null) {
      all.add(constructed);
    }
    for (int i = 0; i < (made != null ? made.slots.length : type.fields.length); i++) {
      all.add(made != null ? made.slots[i] : slots.read(self, i));
    }
    int first = target.isStatic() ? 0 : 1;
    for (int i = 1; i < arguments.length; i++) {
      int place = all.size() - first;
      all.add(
          convert(
              arguments[i],
              implemented.parameters[i - 1],
              place < 0 ? Type.getType(Object.class) : target.parameters[place]));
    }
    @Nullable Object[] given = all.toArray();
    Object result =
        target.is(Opcodes.ACC_STATIC | Opcodes.ACC_PRIVATE) || constructed != null
            ? call(target, null, given)
            : dispatch(target, target.name + target.node.desc, null, given);
    return constructed != null
        ? Objects.requireNonNullElse(result, constructed)
        : convert(result, target.result, implemented.result);
  }

  /** Boxes, unboxes and widens, as the class of a real lambda does. */
  private @Nullable Object convert(@Nullable Object value, Type from, Type to) {
    if (to.getSort() == Type.VOID) {
      return null;
    } else if (value == Run.UNKNOWN) {
      return value;
    } else if (to.getSort() >= Type.ARRAY) {
      return from.getSort() >= Type.ARRAY
          ? value
          : JdkValues.toBox(value, from.getDescriptor().charAt(0));
    }
    slots.typeOf(value);
    Number number = (Number) Objects.requireNonNull(JdkValues.toStack(value));
    return switch (to.getSort()) {
      case Type.LONG -> (Object) number.longValue();
      case Type.FLOAT -> (Object) number.floatValue();
      case Type.DOUBLE -> (Object) number.doubleValue();
      default -> number;
    };
  }

  /** Calls exactly this method. */
  @Nullable Object call(Body method, @Nullable Site caller, @Nullable Object[] arguments) {
    Intrinsics.Plan plan = Intrinsics.of(method);
    return plan == Intrinsics.INTERPRETED
        ? interpret(method, caller, arguments)
        : plan.call(run, method, caller, arguments);
  }

  /** Runs a method's bytecode. */
  @Nullable Object interpret(Body method, @Nullable Site caller, @Nullable Object[] arguments) {
    if (method.code.length == 0) {
      throw new Stop("it reaches " + method + ", which has no bytecode");
    } else if (depth == DEEPEST) {
      throw new Stop("its calls are nested more than 200 deep");
    }
    Object monitor =
        !method.is(Opcodes.ACC_SYNCHRONIZED)
            ? null
            : method.isStatic() ? method.owner.type : arguments[0];
    if (monitor != null) {
      monitor(method, monitor, true);
    }
    Body outer = current;
    current = method;
    MethodFrame frame = frames.at(depth++);
    try {
      return Interpreter.run(frame.enter(run, method, caller, arguments));
    } finally {
      depth--;
      current = outer;
      if (monitor != null) {
        monitor(method, monitor, false);
      }
    }
  }

  /** Whether the method that is running belongs to one of the JDK's locks. */
  boolean isInLock() {
    return current != null && current.owner.lock;
  }

  /** Notes a monitor. None is taken: nobody else uses the replica. */
  void monitor(Body method, @Nullable Object monitor, boolean enters) {
    slots.typeOf(monitor);
    if (monitor == null
        || method.owner.jdk
        || (monitor instanceof Obj object && run.heap.isNew(object))) {
      return;
    }
    if (enters) {
      run.accesses.lock(monitor);
    } else {
      run.accesses.unlock();
    }
  }

  /** What {@code String.valueOf} gives. */
  String text(@Nullable Object value) {
    if (value == null || JdkValues.is(value)) {
      return String.valueOf(value);
    }
    Object text = virtual("toString", "()Ljava/lang/String;", value);
    if (text != null && !(text instanceof String)) {
      throw new Stop("it uses text that the real call did not make");
    }
    return String.valueOf(text);
  }
}
