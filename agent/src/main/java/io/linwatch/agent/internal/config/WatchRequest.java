package io.linwatch.agent.internal.config;

import io.linwatch.internal.mapping.Equality;
import io.linwatch.internal.mapping.MethodRule;
import io.linwatch.internal.mapping.WatchOptions;
import io.linwatch.internal.specs.BuiltIns;
import io.linwatch.internal.specs.SelfSpec;
import io.linwatch.spec.Spec;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A watch as the user wrote it. It becomes a {@link WatchRule} once its spec is found. */
final class WatchRequest {
  private static final String IDENTIFIER =
      "\\p{javaJavaIdentifierStart}\\p{javaJavaIdentifierPart}*+";
  private static final Pattern FIELD = Pattern.compile(IDENTIFIER);

  private final Value className;
  private final Map<String, String> parameters = new LinkedHashMap<>();
  private final Map<MethodRule, Value> methods = new LinkedHashMap<>();
  private @Nullable String field;
  private @Nullable Value spec;
  private Equality keys = Equality.AUTO;
  private Equality values = Equality.AUTO;
  private boolean readOnlyViews;

  /** Starts from {@code CLASS} or {@code CLASS#FIELD}. */
  WatchRequest(Value target) {
    String[] parts = target.nonEmpty().split("#", 2);
    className = target.with(parts[0]);
    ClassPattern.of(className);
    if (parts.length == 2) {
      field(target.with(parts[1]));
    }
  }

  /** Reads {@code CLASS[#FIELD][:SPEC][:KEY=VALUE]...}. */
  static WatchRequest parse(Value text) {
    String[] parts = text.text().split(":", -1);
    WatchRequest watch = new WatchRequest(text.with(parts[0]));
    for (int i = 1; i < parts.length; i++) {
      String[] pair = parts[i].split("=", 2);
      if (pair.length == 2) {
        Value value = text.with(pair[1]);
        if (!watch.set(pair[0].strip(), value)) {
          watch.parameter(pair[0].strip(), value);
        }
      } else if (i == 1 && !parts[i].isBlank()) {
        watch.spec(text.with(parts[i]));
      } else {
        throw text.fault(
            "expected CLASS[#FIELD][:SPEC][:KEY=VALUE]..., not " + Choices.quote(text.text()));
      }
    }
    return watch;
  }

  /** Applies one of the settings that any watch has, if {@code key} names one. */
  boolean set(String key, Value value) {
    switch (key) {
      case "keys" -> keys = value.choice(Equality.class);
      case "values" -> values = value.choice(Equality.class);
      case "read-only-views" -> readOnlyViews = value.bool();
      default -> {
        return false;
      }
    }
    return true;
  }

  void field(Value name) {
    if (field != null) {
      throw name.fault("the class already names the field " + field);
    }
    if (!FIELD.matcher(name.text()).matches()) {
      throw name.fault(Choices.quote(name.text()) + " is not a field name");
    }
    field = name.text();
  }

  void spec(Value name) {
    spec = name.with(name.nonEmpty());
  }

  void parameter(String key, Value value) {
    if (value.text().isEmpty() || parameters.putIfAbsent(key, value.text()) != null) {
      throw value.fault("the parameter " + Choices.quote(key) + " needs exactly one value");
    }
  }

  void method(MethodRule rule, Value origin) {
    methods.put(rule, origin);
  }

  String name() {
    return field == null ? className.text() : className.text() + "#" + field;
  }

  Value origin() {
    return className;
  }

  /** Finds the spec, and checks the parameters and operations against it. */
  WatchRule resolve(UserSpecs userSpecs) {
    String builtIn = null;
    Spec<?> own = null;
    if (spec == null
        ? parameters.containsKey(SelfSpec.NOT_ATOMIC)
        : spec.text().equals(SelfSpec.NAME)) {
      builtIn = SelfSpec.NAME;
      checkAgainstItself(spec == null ? className : spec);
    } else if (spec != null) {
      own = BuiltIns.names().contains(spec.text()) ? null : userSpecs.find(spec).orElse(null);
      if (own == null) {
        builtIn = spec.text();
        checkAgainstBuiltIn(spec);
      } else if (!parameters.isEmpty()) {
        throw spec.fault("only built-in specs take parameters, and " + spec.text() + " is a class");
      }
    }
    return new WatchRule(
        className.text(),
        field,
        new WatchOptions(
            builtIn,
            Map.copyOf(parameters),
            own,
            List.copyOf(methods.keySet()),
            keys,
            values,
            readOnlyViews));
  }

  private void checkAgainstItself(Value name) {
    for (String parameter : parameters.keySet()) {
      if (!parameter.equals(SelfSpec.NOT_ATOMIC)) {
        throw name.fault(
            Choices.unknown("parameter of self", parameter, Set.of(SelfSpec.NOT_ATOMIC)));
      }
    }
    methods.forEach(
        (rule, origin) -> {
          if (!rule.namesNoOperation()) {
            throw origin.fault(
                "a class that is its own spec has no operations to map to; use ignore or forget");
          }
        });
  }

  private void checkAgainstBuiltIn(Value name) {
    Set<String> operations = new TreeSet<>(Set.of(MethodRule.IGNORE, MethodRule.FORGET));
    try {
      operations.addAll(BuiltIns.named(name.text(), parameters).operations());
    } catch (IllegalArgumentException e) {
      throw name.fault("cannot watch " + name() + ": " + e.getMessage());
    }
    methods.forEach(
        (rule, origin) -> {
          if (!operations.contains(rule.operation())) {
            throw origin.fault(
                Choices.unknown(name.text() + " operation", rule.operation(), operations));
          }
        });
  }
}
