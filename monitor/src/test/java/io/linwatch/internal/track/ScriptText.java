package io.linwatch.internal.track;

import static java.util.stream.Collectors.joining;

import io.linwatch.internal.history.Opaque;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.specs.BuiltIns;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeMap;

/**
 * A {@link Script} on one line: the spec, its parameters and the budget, then the events in order.
 *
 * <pre>queue capacity=2 4096/1: A enqueue 5, B take!, settle, B ok 5, A unknown</pre>
 *
 * <p>A call is invoked by name, with {@code @key} and its argument, and {@code !} if its result is
 * known early. It ends in {@code ok}, {@code fail} or {@code unknown}. A list is {@code [1|2]}.
 */
public final class ScriptText {
  private static final Map<String, Status> ENDINGS =
      Map.of("ok", Status.OK, "fail", Status.FAILED, "unknown", Status.UNKNOWN);

  private ScriptText() {}

  static String write(Script script) {
    StringJoiner head = new StringJoiner(" ").add(script.spec().name());
    new TreeMap<>(script.spec().parameters()).forEach((key, value) -> head.add(key + "=" + value));
    head.add(script.budget().possibilities() + "/" + script.budget().keys());
    StringJoiner events = new StringJoiner(", ", head + ": ", "");
    List<Operation> running = new ArrayList<>();
    for (Replay.Event event : Replay.events(script.operations())) {
      Operation call = event.operation();
      if (Script.isMonitors(call)) {
        if (event.response()) {
          events.add(call.name() + word(" ", call.argument()));
        }
      } else if (event.response()) {
        events.add(letter(running.indexOf(call)) + " " + ending(call));
        running.set(running.indexOf(call), null);
      } else {
        if (!running.contains(null)) {
          running.add(null);
        }
        running.set(running.indexOf(null), call);
        events.add(letter(running.indexOf(call)) + " " + invocation(call, script));
      }
    }
    return events.toString();
  }

  private static String letter(int index) {
    return (char) ('A' + index % 26) + (index < 26 ? "" : String.valueOf(index / 26));
  }

  private static String invocation(Operation call, Script script) {
    String name = call.name() + (script.early().contains(call) ? "!" : "");
    return name + word(" @", call.key()) + word(" ", call.argument());
  }

  private static String ending(Operation call) {
    return switch (call.status()) {
      case OK -> "ok" + word(" ", call.result());
      case FAILED -> "fail";
      default -> "unknown";
    };
  }

  private static String word(String prefix, Object value) {
    return value == null ? "" : prefix + text(value);
  }

  private static String text(Object value) {
    if (value instanceof Collection<?> items) {
      return items.stream().map(ScriptText::text).collect(joining("|", "[", "]"));
    }
    return value instanceof String string ? "'" + string + "'" : String.valueOf(value);
  }

  public static Script read(String line) {
    String[] halves = line.split(": ", 2);
    int space = halves[0].lastIndexOf(' ');
    String[] limits = halves[0].substring(space + 1).split("/", -1);
    Budget budget = new Budget(Integer.parseInt(limits[0]), Integer.parseInt(limits[1]));
    Timeline timeline = new Timeline();
    Set<Operation> early = new HashSet<>();
    for (String event : halves[1].split(", ", -1)) {
      read(event.split(" ", -1), timeline, early);
    }
    return new Script(spec(halves[0].substring(0, space)), budget, timeline.operations(), early);
  }

  /** Reads a name with its parameters, such as {@code semiqueue k=2}. */
  public static BuiltIn<?> spec(String text) {
    String[] words = text.split("[ =]", -1);
    Map<String, String> parameters = new HashMap<>();
    for (int i = 1; i < words.length; i += 2) {
      parameters.put(words[i], words[i + 1]);
    }
    return BuiltIns.named(words[0], parameters);
  }

  private static void read(String[] words, Timeline timeline, Set<Operation> early) {
    String process = words[0];
    if (Character.isLowerCase(process.charAt(0))) {
      timeline.invoke(Script.MONITOR, process, valueAt(words, 1)).ok(Script.MONITOR, null);
    } else if (isResponse(words)) {
      timeline.end(process, ENDINGS.get(words[1]), valueAt(words, 2));
    } else {
      boolean keyed = words.length > 2 && words[2].startsWith("@");
      timeline.invoke(
          process,
          words[1].replace("!", "").intern(),
          keyed ? value(words[2].substring(1)) : null,
          valueAt(words, keyed ? 3 : 2));
      if (words[1].endsWith("!")) {
        early.add(timeline.running(process));
      }
    }
  }

  static boolean isResponse(String[] words) {
    return words.length > 1 && ENDINGS.containsKey(words[1]);
  }

  private static Object valueAt(String[] words, int index) {
    return index < words.length ? value(words[index]) : null;
  }

  private static Object value(String text) {
    return switch (text.charAt(0)) {
      case '[' -> items(inside(text));
      case '\'' -> inside(text);
      case 'V' -> new Opaque.Named(text);
      case 'n' -> null;
      case 't', 'f' -> Boolean.valueOf(text);
      default -> Long.valueOf(text);
    };
  }

  private static List<Object> items(String text) {
    List<Object> items = new ArrayList<>();
    for (int start = 0, at = 0, depth = 0; start < text.length(); at++) {
      if (at == text.length() || (text.charAt(at) == '|' && depth == 0)) {
        items.add(value(text.substring(start, at)));
        start = at + 1;
      } else {
        depth += text.charAt(at) == '[' ? 1 : text.charAt(at) == ']' ? -1 : 0;
      }
    }
    return items;
  }

  private static String inside(String text) {
    return text.substring(1, text.length() - 1);
  }
}
