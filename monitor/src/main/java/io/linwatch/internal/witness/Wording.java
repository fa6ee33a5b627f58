package io.linwatch.internal.witness;

import static io.linwatch.internal.format.Values.brief;

import io.linwatch.internal.format.Values;
import io.linwatch.internal.history.Caller;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Start;
import io.linwatch.spec.Spec;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A witness in words. Its values are shown as they are, so redact it first where that matters. */
public record Wording(Spec<?> spec, Witness witness) {
  private static final int MOST_LINES = 12;

  /** One sentence that says why the culprit is impossible. */
  public String summary() {
    return new Diagnosis(this).sentence();
  }

  /** A call as it would be written, such as {@code put(1, 2)}. */
  public String call(Operation call) {
    StringJoiner text =
        new StringJoiner(", ", Values.printable(Values.cut(call.name())) + "(", ")");
    if (call.key() != null) {
      text.add(brief(call.key()));
    }
    if (call.argument() != null && !call.name().equals("read")) {
      text.add(brief(call.argument()));
    }
    return text.toString();
  }

  /** How a call ended, such as {@code returned 5}. */
  public String outcome(Operation call) {
    return switch (call.status()) {
      case OK -> Kind.hasResult(spec, call) ? "returned " + result(call.result()) : "completed";
      case OPEN -> "was still running";
      case FAILED -> "had no effect";
      case UNKNOWN -> "ended with an unknown effect";
    };
  }

  public String caller(Operation call) {
    String name = Values.printable(Values.cut(String.valueOf(call.process())));
    return call.process() instanceof Caller ? name : "process " + name;
  }

  /** What the culprit could have done, if that is known. */
  public Optional<String> alternatives() {
    if (!witness.whole() || witness.alternatives().isEmpty()) {
      return Optional.empty();
    }
    StringJoiner results = new StringJoiner(" or ");
    witness.alternatives().forEach(each -> results.add(result(each)));
    return Optional.of(results.toString());
  }

  /** What was known before the first call. */
  public String start() {
    Start start = witness.history().start();
    Kind kind = Kind.of(spec);
    if (start.known()) {
      return "Calls that make no difference are left out.";
    }
    return start.equals(Start.UNKNOWN) || !kind.isCollection()
        ? "This holds whatever state the %s was in before these calls.".formatted(kind.noun())
        : "Before these calls the %s held at most %s."
            .formatted(
                kind.noun(), start.atMost() == 1 ? "one element" : start.atMost() + " elements");
  }

  /** The calls, one on each line, each with its {@code span} in time. */
  public String lines(Function<Operation, String> span) {
    List<Operation> shown = witness.latest(MOST_LINES);
    List<String> lines = new ArrayList<>();
    if (shown.size() < witness.operations().size()) {
      lines.add("  (" + (witness.operations().size() - shown.size()) + " earlier calls)");
    }
    int width = shown.stream().mapToInt(call -> span.apply(call).length()).max().orElse(0);
    for (Operation call : shown) {
      String when = span.apply(call);
      lines.add(
          (witness.role(call) == Witness.Role.CULPRIT ? "> " : "  ")
              + (when + " ".repeat(width - when.length()))
              + "  %s: %s %s".formatted(caller(call), call(call), outcome(call))
              + (call.site() == null ? "" : ", at " + Values.printable(call.site())));
    }
    alternatives()
        .ifPresent(each -> lines.add("Given these calls, it could have returned " + each + "."));
    if (!witness.whole()) {
      lines.add("These are the latest calls, and they prove nothing by themselves.");
    } else if (!witness.history().start().known()) {
      lines.add(start());
    }
    return String.join("\n", lines);
  }

  /** The same, with a small picture of each call's span, such as {@code ..[--]..}. */
  public String lines() {
    Timeline timeline = new Timeline(witness.latest(MOST_LINES));
    return lines(timeline::picture);
  }

  private String result(@Nullable Object result) {
    if (result == null && Kind.of(spec).isCollection()) {
      return "nothing (empty)";
    }
    return brief(result);
  }
}
