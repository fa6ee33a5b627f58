package io.linwatch.agent.internal.config;

import io.linwatch.internal.mapping.MethodRule;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Reads the YAML file: the options as keys, and watches in a longer form. */
final class YamlFile {
  private static final List<String> WATCH_KEYS =
      List.of(
          "class", "field", "spec", "parameters", "methods", "keys", "values", "read-only-views");
  private static final List<String> METHOD_KEYS =
      List.of("operation", "key", "arguments", "empty", "exceptions");
  private static final Pattern METHOD =
      Pattern.compile(
          "\\p{javaJavaIdentifierStart}\\p{javaJavaIdentifierPart}*+"
              + "(/\\d{1,3}|\\([\\p{javaJavaIdentifierPart}.,\\[\\]]*+\\))?");
  private static final int LAST_PARAMETER = 254;

  private YamlFile() {}

  static Layer read(Value name, Problems problems) {
    List<String> keys =
        Arrays.stream(Option.values()).filter(o -> o != Option.CONFIG).map(Option::key).toList();
    Layer layer = new Layer();
    for (YamlNode document : YamlSyntax.parse(TextFile.read(name), name.path())) {
      for (YamlNode entry : document.entries()) {
        if (entry.isReused() && !keys.contains(entry.key())) {
          // The key only gives a place to something that is merged or used further down.
          continue;
        }
        problems.attempt(
            () -> {
              entry.requireKeyAmong(keys);
              add(entry.name().choice(Option.class), entry, layer, problems);
            });
      }
    }
    return layer;
  }

  private static void add(Option option, YamlNode entry, Layer layer, Problems problems) {
    for (YamlNode item : option.isRepeatable() ? entry.items() : List.of(entry)) {
      problems.attempt(
          () -> {
            if (option == Option.WATCH && item.isMapping()) {
              layer.add(watch(item));
            } else {
              layer.add(option, item.isEmpty() ? item.name().with("") : item.value());
            }
          });
    }
  }

  private static WatchRequest watch(YamlNode node) {
    Map<String, YamlNode> entries = node.byKey(WATCH_KEYS);
    WatchRequest watch = new WatchRequest(required(entries, "class", node));
    entries.forEach(
        (key, entry) -> {
          switch (key) {
            case "class" -> {}
            case "field" -> watch.field(entry.value());
            case "spec" -> watch.spec(entry.value());
            case "parameters" -> entry.byKey().forEach((k, v) -> watch.parameter(k, v.value()));
            case "methods" ->
                entry.byKey().values().forEach(m -> watch.method(method(m), m.name()));
            default -> watch.set(key, entry.value());
          }
        });
    return watch;
  }

  private static MethodRule method(YamlNode node) {
    String method = node.key().replaceAll(" ?([(),]) ?", "$1");
    if (!METHOD.matcher(method).matches()) {
      throw node.name().fault("expected a method such as poll, poll/2 or remove(int)");
    }
    if (!node.isMapping()) {
      return new MethodRule(method, node.value().nonEmpty().intern(), null, null, null, Map.of());
    }
    Map<String, YamlNode> entries = node.byKey(METHOD_KEYS);
    YamlNode key = entries.get("key");
    List<Integer> keys = key == null ? List.of() : keyIndexes(key);
    YamlNode arguments = entries.get("arguments");
    YamlNode empty = entries.get("empty");
    Map<String, MethodRule.Thrown> exceptions = new HashMap<>();
    if (entries.containsKey("exceptions")) {
      entries
          .get("exceptions")
          .byKey()
          .forEach(
              (type, means) -> exceptions.put(type, means.value().choice(MethodRule.Thrown.class)));
    }
    return new MethodRule(
        method,
        required(entries, "operation", node).nonEmpty().intern(),
        keys.isEmpty() ? null : keys.get(0),
        arguments == null
            ? null
            : arguments.items().stream().map(YamlFile::parameterIndex).toList(),
        empty == null ? null : empty.value().text(),
        Map.copyOf(exceptions),
        Math.max(1, keys.size()));
  }

  private static List<Integer> keyIndexes(YamlNode key) {
    List<Integer> indexes =
        key.isEmpty()
            ? List.of(parameterIndex(key))
            : key.items().stream().map(YamlFile::parameterIndex).toList();
    if (indexes.isEmpty()
        || IntStream.range(0, indexes.size()).anyMatch(i -> indexes.get(i) != indexes.get(0) + i)) {
      throw key.name().fault("expected one parameter, or several in a row such as [0, 1]");
    }
    return indexes;
  }

  private static int parameterIndex(YamlNode node) {
    return node.value().integer(0, LAST_PARAMETER);
  }

  private static Value required(Map<String, YamlNode> entries, String key, YamlNode owner) {
    YamlNode entry = entries.get(key);
    if (entry == null) {
      throw owner.name().fault("the key '" + key + "' is missing");
    }
    return entry.value();
  }
}
