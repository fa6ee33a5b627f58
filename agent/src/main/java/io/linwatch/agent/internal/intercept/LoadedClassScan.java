package io.linwatch.agent.internal.intercept;

import io.linwatch.agent.internal.boot.Hooks;
import io.linwatch.internal.mapping.Caches;
import io.linwatch.internal.specs.Spelling;
import java.lang.instrument.Instrumentation;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Applies the rules to the classes that are loaded, and to the objects that their fields hold. */
final class LoadedClassScan {
  private static final Logger LOG = LoggerFactory.getLogger(LoadedClassScan.class);

  private final Instrumentation instrumentation;
  private final List<Rule> rules;
  private final Transformer transformer;
  private final Installer installer;
  private final Preparations preparations;
  private final Dispatcher dispatcher;
  private final JdkInternals internals;

  LoadedClassScan(
      Instrumentation instrumentation,
      List<Rule> rules,
      Transformer transformer,
      Installer installer,
      Preparations preparations,
      Dispatcher dispatcher,
      JdkInternals internals) {
    this.instrumentation = instrumentation;
    this.rules = rules;
    this.transformer = transformer;
    this.installer = installer;
    this.preparations = preparations;
    this.dispatcher = dispatcher;
    this.internals = internals;
  }

  /**
   * Only on the thread of the {@link Preparations}.
   *
   * @param walk whether to look for instances that were made before the agent came
   */
  void run(boolean walk) {
    Class<?>[] loaded = instrumentation.getAllLoadedClasses();
    List<Class<?>> roots = new ArrayList<>();
    Map<Field, Rule> fields = new HashMap<>();
    for (Class<?> type : loaded) {
      for (Rule rule : rules) {
        if (!isOwn(type) && rule.names(type.getName())) {
          rule.watch.match();
          if (rule.isField()) {
            Field field = field(type, rule);
            if (field != null) {
              fields.put(field, rule);
            }
          } else {
            roots.add(type);
          }
        }
      }
    }
    List<Class<?>> watched =
        Stream.of(loaded)
            .filter(type -> !isOwn(type) && !type.isHidden() && !type.isArray())
            .filter(type -> roots.stream().anyMatch(root -> root.isAssignableFrom(type)))
            .toList();
    // Those of a pattern get their advice one by one, once they turn out to have a spec.
    transformer.want(
        watched.stream()
            .filter(type -> rules.stream().anyMatch(rule -> rule.isAwaited() && rule.covers(type)))
            .map(Class::getName)
            .toList(),
        List.of(),
        List.of());
    for (Class<?> type : watched) {
      if (!Modifier.isAbstract(type.getModifiers())) {
        preparations.prepare(type, dispatcher.kindOf(type));
      }
    }
    installer.refresh();
    fields.forEach((field, rule) -> hold(null, field, rule));
    if (walk && fields.keySet().stream().anyMatch(field -> !isStatic(field))) {
      new HeapWalk(internals)
          .visit(loaded, object -> fields.forEach((field, rule) -> hold(object, field, rule)));
    }
    dispatcher.purge();
  }

  /** Declines each watch whose field does not exist. Any thread may call this. */
  void checkFields() {
    for (Class<?> type : instrumentation.getAllLoadedClasses()) {
      for (Rule rule : rules) {
        if (rule.isField() && !isOwn(type) && rule.names(type.getName())) {
          Field unused = field(type, rule);
        }
      }
    }
  }

  private static boolean isOwn(Class<?> type) {
    return Transformer.isOwn(type.getClassLoader());
  }

  private static boolean isStatic(Field field) {
    return Modifier.isStatic(field.getModifiers());
  }

  private static @Nullable Field field(Class<?> holder, Rule rule) {
    String name = String.valueOf(rule.written.field());
    List<Field> declared = List.of(holder.getDeclaredFields());
    Field field = declared.stream().filter(f -> f.getName().equals(name)).findAny().orElse(null);
    if (field != null && !field.getType().isPrimitive() && !field.getType().isArray()) {
      return field;
    }
    String problem =
        field != null
            ? "the field holds a primitive or an array, not an object with methods"
            : "%s declares no field '%s'. %s"
                .formatted(
                    holder.getName(),
                    name,
                    Spelling.suggest(name, declared.stream().map(Field::getName).toList()));
    if (!rule.isPattern() && rule.watch.problem() == null) {
      rule.watch.decline(rule.name, problem);
      LOG.warn("Not watching {}: {}", rule.name, problem);
    }
    return null;
  }

  private void hold(@Nullable Object holder, Field field, Rule rule) {
    Class<?> declaring = field.getDeclaringClass();
    boolean applies =
        isStatic(field)
            ? holder == null && internals.initialised(declaring)
            : declaring.isInstance(holder);
    try {
      Object value = applies ? internals.read(holder, field) : null;
      if (value != null) {
        value = Caches.behind(value, internals);
        preparations.prepare(value.getClass(), dispatcher.hold(rule, value, Hooks.READ));
        dispatcher.hold(rule, value, Hooks.READ);
      }
    } catch (ReflectiveOperationException e) {
      LOG.warn("Cannot read {}: {}", rule.name, e.toString());
    }
  }
}
