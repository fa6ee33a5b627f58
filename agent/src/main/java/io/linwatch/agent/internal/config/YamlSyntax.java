package io.linwatch.agent.internal.config;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Compose;
import org.snakeyaml.engine.v2.api.lowlevel.Parse;
import org.snakeyaml.engine.v2.common.Anchor;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.CollectionEndEvent;
import org.snakeyaml.engine.v2.events.CollectionStartEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.ReaderException;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;

/** Turns a file's text into YAML nodes, or says on which line they stop being YAML. */
final class YamlSyntax {
  private static final int MAX_DEPTH = 16;

  private YamlSyntax() {}

  /** The file's documents. Under a top-level key, an anchor is kept only if it is used. */
  static List<YamlNode> parse(String text, Path file) {
    // One buffer for the whole text, so that no surrogate pair straddles two.
    LoadSettings settings = LoadSettings.builder().setBufferSize(text.length() + 2).build();
    try {
      Set<Anchor> used = survey(new Parse(settings).parseString(text), file);
      List<YamlNode> documents = new ArrayList<>();
      for (Node node : new Compose(settings).composeAllFromString(text)) {
        if (node instanceof MappingNode top) {
          top.getValue().stream()
              .map(NodeTuple::getValueNode)
              .forEach(value -> value.setAnchor(value.getAnchor().filter(used::contains)));
        }
        documents.add(YamlNode.root(node, file));
      }
      return documents;
    } catch (MarkedYamlEngineException e) {
      String context =
          e.getContext() == null || e.getContext().isEmpty() ? "" : " " + e.getContext();
      throw new BadSetting(
          at(file, e.getProblemMark()), "not YAML: " + e.getProblem() + context + hint(text));
    } catch (ReaderException e) {
      throw new BadSetting(
          TextFile.after(file, text.substring(0, Math.max(0, text.indexOf(e.getCodePoint())))),
          "the character U+%04X is not allowed; save the file as UTF-8"
              .formatted(e.getCodePoint()));
    } catch (BadSetting e) {
      throw e;
    } catch (RuntimeException e) {
      throw new BadSetting(file.toString(), "not YAML: " + e.getMessage());
    }
  }

  /** Text pasted from a web page often has spaces that YAML does not take for spaces. */
  private static String hint(String text) {
    int at = text.indexOf('\u00A0');
    return at < 0
        ? ""
        : "; line " + text.substring(0, at + 1).lines().count() + " has a no-break space";
  }

  /**
   * Returns the anchors that are used, and checks the depth: the parser is a loop, but building
   * nodes recurses and could overflow the stack.
   */
  private static Set<Anchor> survey(Iterable<Event> events, Path file) {
    Set<Anchor> used = new HashSet<>();
    int depth = 0;
    for (Event event : events) {
      if (event instanceof AliasEvent alias) {
        used.add(alias.getAlias());
      } else if (event instanceof CollectionEndEvent) {
        depth--;
      } else if (event instanceof CollectionStartEvent && ++depth > MAX_DEPTH) {
        throw new BadSetting(
            at(file, event.getStartMark()), "nested more than " + MAX_DEPTH + " deep");
      }
    }
    return used;
  }

  private static String at(Path file, Optional<Mark> mark) {
    return file + mark.map(place -> ", line " + (place.getLine() + 1)).orElse("");
  }
}
