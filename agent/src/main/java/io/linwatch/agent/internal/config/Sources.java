package io.linwatch.agent.internal.config;

import io.linwatch.internal.specs.Spelling;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;

/**
 * Where settings come from, apart from the YAML file that they may name.
 *
 * @param options the agent's options, separated by commas
 * @param directory the folder that relative paths in {@code options} start from
 * @param properties the system properties
 * @param environment the environment variables
 */
public record Sources(
    String options,
    Path directory,
    Map<String, String> properties,
    Map<String, String> environment) {
  /** The given options, with this JVM's properties and environment. */
  public static Sources ofThisJvm(String options, Path directory) {
    Map<String, String> properties = new HashMap<>();
    for (String name : System.getProperties().stringPropertyNames()) {
      properties.put(name, System.getProperty(name, ""));
    }
    return new Sources(options, directory, properties, System.getenv());
  }

  /** The three sources, strongest first. */
  List<Layer> layers(Problems problems) {
    return List.of(
        fromOptions(problems),
        fromNames(properties, Option::property, "system property ", problems),
        fromNames(environment, Option::variable, "environment variable ", problems));
  }

  /**
   * Properties and variables that look like a misspelt option. They are not errors, because other
   * programs may use our prefix.
   */
  List<String> misspellings() {
    List<String> warnings = new ArrayList<>();
    misspellings(properties.keySet(), "linwatch.", Option::property, warnings);
    misspellings(environment.keySet(), "LINWATCH_", Option::variable, warnings);
    return warnings;
  }

  private static void misspellings(
      Set<String> names, String prefix, Function<Option, String> naming, List<String> warnings) {
    Map<String, String> valid = new LinkedHashMap<>();
    for (Option option : Option.values()) {
      valid.put(option.key(), naming.apply(option));
    }
    for (String name : new TreeSet<>(names)) {
      if (name.startsWith(prefix) && !valid.containsValue(name)) {
        String key = name.substring(prefix.length()).toLowerCase(Locale.ROOT).replace('_', '-');
        Spelling.nearest(key, valid.keySet())
            .filter(near -> key.length() > 2 && near.charAt(0) == key.charAt(0))
            .ifPresent(
                near -> warnings.add(name + " is ignored; did you mean " + valid.get(near) + "?"));
      }
    }
  }

  private Layer fromOptions(Problems problems) {
    Layer layer = new Layer();
    for (String item : options.split(",", -1)) {
      if (!item.isBlank()) {
        problems.attempt(() -> addOption(item, layer));
      }
    }
    return layer;
  }

  private void addOption(String item, Layer layer) {
    String[] pair = item.split("=", 2);
    // What follows a wrong separator is not quoted back, since it may be a token.
    String[] words = pair[0].strip().split("[:\\s]", 2);
    Option option = Choices.constant(Option.class, "option", words[0], "agent options");
    if (words.length > 1) {
      throw new BadSetting("option " + option.key(), "expected '=' after its name");
    }
    String text = pair.length == 2 ? pair[1] : option.isSwitch() ? "true" : "";
    layer.add(option, new Value(text, "option " + option.key(), directory));
  }

  private static Layer fromNames(
      Map<String, String> all, Function<Option, String> naming, String kind, Problems problems) {
    Layer layer = new Layer();
    for (Option option : Option.values()) {
      String name = naming.apply(option);
      String text = all.get(name);
      if (text == null) {
        continue;
      }
      // -Dlinwatch.shake is a switch, while an empty variable is how people unset one.
      boolean bareSwitch = text.isEmpty() && option.isSwitch() && name.equals(option.property());
      Value value =
          new Value(bareSwitch ? "true" : text, kind + name, Path.of("").toAbsolutePath());
      for (String part :
          value.text().split(",", option == Option.WATCH || option == Option.EXCLUDE ? -1 : 1)) {
        if (!part.isBlank()) {
          problems.attempt(() -> layer.add(option, value.with(part)));
        }
      }
    }
    return layer;
  }

  /** Leaves out the values, which may be secret. */
  @Override
  public String toString() {
    return "Sources";
  }
}
