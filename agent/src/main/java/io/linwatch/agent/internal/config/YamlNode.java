package io.linwatch.agent.internal.config;

import static java.util.stream.Collectors.toSet;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;

/**
 * A part of the YAML file, which knows its place. Scalars stay text until an option reads them, so
 * YAML's own typing changes nothing, and no tag can make an object.
 *
 * @param node the part
 * @param file the file that it is in
 * @param key the key that it is under; empty at the top
 * @param line the line of that key, or of the part itself if it is in a list
 */
record YamlNode(Node node, Path file, String key, int line) {
  static YamlNode root(Node node, Path file) {
    return new YamlNode(node, file, "", lineOf(node));
  }

  /** Its key, as a value from this place. */
  Value name() {
    String origin = file + ", line " + line + (key.isEmpty() ? "" : ", key " + Choices.quote(key));
    return new Value(key, origin, file.resolveSibling(""));
  }

  boolean isMapping() {
    return node instanceof MappingNode;
  }

  boolean isEmpty() {
    return node instanceof ScalarNode scalar
        && scalar.isPlain()
        && scalar.getValue().matches("|~|null");
  }

  Value value() {
    if (node instanceof ScalarNode scalar) {
      return name().with(scalar.getValue());
    }
    throw name().fault("expected a single value, not a " + (isMapping() ? "mapping" : "list"));
  }

  /** The items of a list. Anything else is a list of one, or of none if it is left out. */
  List<YamlNode> items() {
    if (node instanceof SequenceNode list) {
      return list.getValue().stream()
          .map(item -> new YamlNode(item, file, key, lineOf(item)))
          .toList();
    }
    return isEmpty() ? List.of() : List.of(this);
  }

  /** Whether another part of the file refers to this one. */
  boolean isReused() {
    return node.getAnchor().isPresent();
  }

  /** The values of a mapping, each under its key, with those that a {@code <<} key merges in. */
  List<YamlNode> entries() {
    return entries(Collections.newSetFromMap(new IdentityHashMap<>()));
  }

  /** A mapping that is met again adds nothing, so a loop of merges ends. */
  private List<YamlNode> entries(Set<Node> met) {
    if (node instanceof MappingNode mapping) {
      List<YamlNode> entries = new ArrayList<>();
      List<YamlNode> sources = new ArrayList<>();
      for (NodeTuple pair : met.add(node) ? mapping.getValue() : List.<NodeTuple>of()) {
        YamlNode entry = entry(pair);
        if (entry.key.equals("<<")) {
          sources.addAll(entry.items());
        } else {
          entries.add(entry);
        }
      }
      for (YamlNode source : sources) {
        Set<String> given = entries.stream().map(YamlNode::key).collect(toSet());
        source.entries(met).stream().filter(e -> !given.contains(e.key)).forEach(entries::add);
      }
      return entries;
    }
    if (isEmpty()) {
      return List.of();
    }
    throw name().fault("expected lines of the form 'key: value', with a space after the colon");
  }

  /** The values of a mapping by key. No key may come twice. */
  Map<String, YamlNode> byKey() {
    Map<String, YamlNode> entries = new LinkedHashMap<>();
    for (YamlNode entry : entries()) {
      if (entries.putIfAbsent(entry.key, entry) != null) {
        throw entry.name().fault("given twice");
      }
    }
    return entries;
  }

  /** The same, where every key must be one of {@code valid}. */
  Map<String, YamlNode> byKey(List<String> valid) {
    Map<String, YamlNode> entries = byKey();
    entries.values().forEach(entry -> entry.requireKeyAmong(valid));
    return entries;
  }

  void requireKeyAmong(List<String> valid) {
    if (!valid.contains(key)) {
      throw new BadSetting(file + ", line " + line, Choices.unknown("key", key, valid));
    }
  }

  private YamlNode entry(NodeTuple pair) {
    int keyLine = lineOf(pair.getKeyNode());
    String name = new YamlNode(pair.getKeyNode(), file, key, keyLine).value().text();
    return new YamlNode(pair.getValueNode(), file, name, keyLine);
  }

  private static int lineOf(Node node) {
    return node.getStartMark().map(mark -> mark.getLine() + 1).orElse(1);
  }
}
