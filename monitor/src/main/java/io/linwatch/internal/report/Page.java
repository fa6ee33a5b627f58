package io.linwatch.internal.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.linwatch.internal.format.FileValues;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.specs.ExceptionSpec;
import io.linwatch.internal.specs.SelfSpec;
import io.linwatch.internal.witness.Timeline;
import io.linwatch.internal.witness.Witness;
import io.linwatch.internal.witness.Wording;
import java.io.IOException;
import java.io.InputStream;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Fills in {@code report.html}. All text goes through {@link #escape}, and none into attributes.
 */
final class Page {
  private static final Pattern SLOT = Pattern.compile("\\{\\{(\\w+)}}");
  private static final int MOST_CALLS = 30;

  private final Report report;
  private final Wording wording;
  private final Witness witness;
  private final List<Operation> calls;

  private Page(Report report) {
    this.report = report;
    this.wording = report.wording();
    this.witness = wording.witness();
    this.calls = witness.latest(MOST_CALLS);
  }

  /** The page, which refers to the history by the name of its file. */
  static String of(Report report, String historyFile) throws IOException {
    Map<String, String> slots = new Page(report).slots(historyFile);
    try (InputStream template =
        Objects.requireNonNull(Page.class.getResourceAsStream("report.html"))) {
      return SLOT.matcher(new String(template.readAllBytes(), UTF_8))
          .replaceAll(slot -> Matcher.quoteReplacement(slots.getOrDefault(slot.group(1), "")));
    }
  }

  private Map<String, String> slots(String historyFile) {
    Operation culprit = witness.culprit();
    Map<String, String> slots = new HashMap<>();
    slots.put("watch", escape(report.watch()));
    slots.put("outcome", report.outcome());
    slots.put("summary", escape(wording.summary()));
    slots.put(
        "results",
        fact("What happened", wording.call(culprit) + " " + wording.outcome(culprit))
            + fact("Given these calls, it could have returned", wording.alternatives().orElse("")));
    slots.put(
        "facts",
        fact("Only suspected, because", Objects.toString(report.suspicion(), ""))
            + fact("Class", report.className())
            + fact("Checked as", (wording.spec().name() + " " + parameters()).strip())
            + fact("Operations", operations())
            + fact("Caller", wording.caller(culprit))
            + fact("Found at", report.time().truncatedTo(ChronoUnit.SECONDS).toString()));
    slots.put(
        "stack",
        wording.spec() instanceof ExceptionSpec thrown
            ? thrown.stack().stream()
                .map(Page::escape)
                .collect(Collectors.joining("\n", "<h2>Stack</h2>\n<pre class=\"card\">", "</pre>"))
            : "");
    slots.put("proved", witness.whole() ? ", and no order gives these results" : "");
    slots.put("timeline", timeline());
    slots.put("calls", table());
    slots.put("notes", notes());
    String path =
        wording.spec() instanceof BuiltIn
                || wording.spec() instanceof SelfSpec
                || wording.spec() instanceof ExceptionSpec
            ? ""
            : "--spec-path YOUR.jar ";
    slots.put("command", escape("java -jar linwatch.jar check " + path + historyFile));
    return slots;
  }

  private String parameters() {
    return report.parameters().isEmpty() ? "" : report.parameters().toString();
  }

  /** What the spec and the history file call the methods that are shown. */
  private String operations() {
    return calls.stream()
        .filter(call -> call.method() != null && !call.method().startsWith(call.name() + "("))
        .map(call -> call.method() + " as " + call.name())
        .distinct()
        .collect(Collectors.joining(", "));
  }

  private static String fact(String name, String value) {
    return value.isEmpty() ? "" : "<div><dt>" + name + "</dt><dd>" + escape(value) + "</dd></div>";
  }

  /** A grid with a column for each event, so that bars overlap exactly where calls did. */
  private String timeline() {
    Timeline timeline = new Timeline(calls);
    List<Operation> lanes = new ArrayList<>();
    StringBuilder html = new StringBuilder();
    html.append("<div class=\"timeline\" style=\"--steps:" + timeline.steps() + "\">\n");
    for (Operation call : calls) {
      int lane = 0;
      while (lane < lanes.size() && !follows(call, lanes.get(lane))) {
        lane++;
      }
      String row = "grid-row:" + (lane + 1);
      if (lane == lanes.size()) {
        lanes.add(call);
        html.append("<div class=\"lane\" style=\"" + row + "\"></div>");
        html.append("<div class=\"caller\" style=\"" + row + "\">");
        html.append(escape(wording.caller(call))).append("</div>\n");
      }
      lanes.set(lane, call);
      html.append(
          "<div class=\"call %s%s%s\" style=\"%s;grid-column:%s/%s\">%s<code>%s</code> <span>%s</span></div>\n"
              .formatted(
                  role(call),
                  call.inherited() ? " inherited" : "",
                  call.respondedAt() == Operation.NEVER ? " running" : "",
                  row,
                  timeline.first(call) + 2,
                  timeline.last(call) + 3,
                  number(call),
                  escape(wording.call(call)),
                  escape(wording.outcome(call))));
    }
    return html.append("</div>").toString();
  }

  private static boolean follows(Operation call, Operation earlier) {
    return call.process().equals(earlier.process()) && earlier.respondedAt() < call.invokedAt();
  }

  private String table() {
    boolean sites = calls.stream().anyMatch(call -> call.site() != null);
    StringBuilder html = new StringBuilder("<tr><th><th>Caller<th>Call<th>Outcome");
    html.append(sites ? "<th>Called from\n" : "\n");
    for (Operation call : calls) {
      html.append(
          "<tr class=\"%s\"><td>%s<td>%s<td><code>%s</code><td>%s%s\n"
              .formatted(
                  role(call),
                  number(call),
                  escape(wording.caller(call)),
                  escape(wording.call(call)),
                  escape(wording.outcome(call)),
                  sites
                      ? "<td><code>" + escape(Objects.toString(call.site(), "")) + "</code>"
                      : ""));
    }
    return html.toString();
  }

  private String notes() {
    List<String> notes = new ArrayList<>();
    if (!witness.whole()) {
      notes.add(
          "These are the latest calls. They prove nothing, so the command below will not confirm it.");
    } else if (wording.spec() instanceof ExceptionSpec) {
      notes.add("The command below cannot confirm it: " + ExceptionSpec.NO_HISTORY + ".");
    } else if (wording.spec() instanceof SelfSpec) {
      notes.add(wording.start());
      notes.add("The command below cannot confirm it: " + SelfSpec.NEEDS_AGENT + ".");
    } else if (!report.replays()) {
      notes.add(
          "The spec depends on values that are hidden, so the command below cannot confirm it.");
    } else {
      notes.add(wording.start());
    }
    int unseen = witness.operations().size() - calls.size();
    if (unseen > 0) {
      notes.add(unseen + " earlier calls are not drawn; they are in the history file.");
    }
    if (report.redacted()) {
      notes.add("A name such as Order#3 stands for a hidden value; show-values=true reveals it.");
    }
    return "<li>" + String.join("\n<li>", notes);
  }

  private String number(Operation call) {
    return "<b>" + (calls.indexOf(call) + 1) + "</b>";
  }

  private String role(Operation call) {
    return witness.role(call).name().toLowerCase(Locale.ROOT);
  }

  private static String escape(String text) {
    return FileValues.printable(text)
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;");
  }
}
