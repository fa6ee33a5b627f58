package io.linwatch.internal.specs;

import io.linwatch.internal.history.Opaque;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Threw;
import io.linwatch.spec.Invocation;
import io.linwatch.spec.Outcomes;
import io.linwatch.spec.Spec;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A user's single-threaded class as a spec: a call may return what the method of that name returns,
 * when it is run on a copy of the object.
 */
public final class PlainClassSpec implements Spec<Frozen> {
  private final Class<?> type;
  private final Map<String, List<Method>> methods = new TreeMap<>();
  private final Frozen initial;

  final ArgumentCopies copies;

  /** Whether the same calls give the same results each time. */
  private final boolean repeatable;

  final AtomicReference<@Nullable String> notCompared = new AtomicReference<>();

  private PlainClassSpec(Class<?> type, boolean repeatable) throws ReflectiveOperationException {
    this.type = type;
    this.repeatable = repeatable;
    copies = new ArgumentCopies(type.getClassLoader());
    for (Class<?> owner = type;
        owner != null && !ClassFields.inJdk(owner);
        owner = owner.getSuperclass()) {
      Stream.of(owner.getDeclaredMethods())
          .sorted(Comparator.comparing(Method::toString))
          .forEach(this::add);
    }
    Stream.of(type.getMethods()).sorted(Comparator.comparing(Method::toString)).forEach(this::add);
    Constructor<?> constructor = type.getDeclaredConstructor();
    constructor.setAccessible(true);
    initial = Frozen.of(constructor.newInstance(), new IdentityHashMap<>());
  }

  /**
   * Makes a spec from a class with a constructor that takes no argument.
   *
   * @throws IllegalArgumentException if the class will not do, with a message for users
   */
  public static PlainClassSpec of(Class<?> type) {
    return of(type, true);
  }

  /** The same, for a class that may read a clock, a random number or a static field. */
  public static PlainClassSpec of(Class<?> type, boolean repeatable) {
    String problem = "cannot use " + type.getName() + " as a spec: ";
    try {
      return new PlainClassSpec(type, repeatable);
    } catch (NoSuchMethodException | InstantiationException e) {
      throw new IllegalArgumentException(
          problem + "it needs a constructor with no argument, and cannot be abstract", e);
    } catch (InvocationTargetException e) {
      throw new IllegalArgumentException(problem + "its constructor threw " + e.getCause(), e);
    } catch (ReflectiveOperationException | RuntimeException e) {
      throw new IllegalArgumentException(problem + e.getMessage(), e);
    }
  }

  private void add(Method method) {
    int modifiers = method.getModifiers();
    if (!Modifier.isStatic(modifiers)
        && !Modifier.isPrivate(modifiers)
        && !method.isSynthetic()
        && method.getDeclaringClass() != Object.class
        && method.trySetAccessible()) {
      methods.computeIfAbsent(method.getName(), name -> new ArrayList<>()).add(method);
    }
  }

  /**
   * Why a result that is no {@link Snapshot} has passed uncompared since this was last asked, if
   * so.
   */
  public @Nullable String takeNotCompared() {
    return notCompared.getAndSet(null);
  }

  public boolean repeatable() {
    return repeatable;
  }

  /** The names of its methods. */
  public Set<String> operations() {
    return Collections.unmodifiableSet(methods.keySet());
  }

  @Override
  public String name() {
    return type.getName();
  }

  @Override
  public Frozen initial() {
    return initial;
  }

  @Override
  public void step(Frozen state, Invocation call, Outcomes<Frozen> outcomes) {
    IdentityHashMap<Object, Object> tokens = new IdentityHashMap<>(state.tokens);
    Overload binding = bind(call, tokens);
    Object copy = state.thaw();
    Object result = binding.invoke(copy);
    IdentityHashMap<Object, Integer> held = new IdentityHashMap<>();
    Frozen next = Frozen.of(copy, tokens, held);
    if (binding.returnsValue() || result instanceof Threw) {
      Object token = tokens.get(result);
      boolean simple =
          result == null
              || result instanceof Threw
              || ClassFields.isValue(result)
              || token instanceof Opaque;
      outcomes.returns(
          simple
              ? canonical(token == null ? result : token)
              : new ExpectedResult(Objects.requireNonNull(result), tokens, held.keySet(), this),
          next);
    } else if (!(Arguments.succeeds(call) && ((Operation) call).result() instanceof Threw)) {
      outcomes.completes(next);
    }
  }

  /** A result in the form that {@link #step} reports: tokens for plain values give way to them. */
  @Nullable Object canonical(@Nullable Object result) {
    if (result instanceof List<?> list) {
      return list.stream().map(this::canonical).toList();
    }
    Object referent = result instanceof Opaque token ? token.referent() : null;
    Object value = referent != null && ClassFields.isValue(referent) ? referent : result;
    return value instanceof Enum<?> ? copies.of(value) : Arguments.widened(value);
  }

  private Overload bind(Invocation call, IdentityHashMap<Object, Object> tokens) {
    List<Method> named = methods.get(call.name());
    if (named == null) {
      throw new IllegalArgumentException(
          "no method '%s'. %s".formatted(call.name(), Spelling.suggest(call.name(), operations())));
    }
    return Overload.choose(named, call.argument(), tokens, copies);
  }
}
