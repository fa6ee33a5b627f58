package io.linwatch.internal.witness;

import static io.linwatch.internal.format.FileValues.brief;

import io.linwatch.internal.format.FileValues;
import io.linwatch.internal.history.Caller;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Start;
import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.specs.ClaimSpec;
import io.linwatch.internal.specs.CollectionSpec;
import io.linwatch.internal.specs.ExceptionSpec;
import io.linwatch.internal.specs.Family;
import io.linwatch.internal.specs.OperationType;
import io.linwatch.internal.specs.OperationType.Argument;
import io.linwatch.internal.specs.PermitsSpec;
import io.linwatch.internal.specs.PoolSpec;
import io.linwatch.internal.specs.SelfSpec;
import io.linwatch.spec.Spec;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A witness in words. Its values are shown as they are, so redact it first where that matters. */
public final class Wording {
  private static final int MOST_LINES = 12;

  /** Each look at a call reads the whole witness, which may be long if it could not be shrunk. */
  private static final int MOST_RECONSIDERED = 16;

  private final Spec<?> spec;
  private Witness witness;

  /** What a collection's elements show to be wrong with the culprit, if anything. */
  private @Nullable String why;

  public Wording(Spec<?> spec, Witness witness) {
    this.spec = spec;
    this.witness = witness;
    if (spec instanceof CollectionSpec<?> collection && witness.whole()) {
      followElements(collection);
    }
  }

  /**
   * The last explanation may end at an innocent call. After {@code enqueue(1)} and {@code
   * enqueue(2)}, {@code take() -> 2} is fine while another take runs, until {@code take() -> 1}
   * shows that it had not taken the 1. The call to blame is then the earlier one.
   */
  private void followElements(CollectionSpec<?> collection) {
    Operation last = witness.culprit();
    var elements =
        new CollectionDiagnosis(collection, witness.history(), each -> value(last, each));
    why =
        (collection.typeOf(last).inserts() ? elements.ofInsertion(last) : elements.ofResult(last))
            .orElse(null);
    List<Operation> calls = witness.latest(MOST_RECONSIDERED);
    for (int i = 0; why == null && i < calls.size(); i++) {
      why = elements.ofResult(calls.get(i)).orElse(null);
      if (why != null) {
        Set<Long> conflicting = new HashSet<>(witness.conflicting());
        conflicting.add(last.invokedAt());
        witness = new Witness(witness.history(), calls.get(i), conflicting, List.of(), true);
      }
    }
  }

  public Spec<?> spec() {
    return spec;
  }

  /** The witness, whose culprit is the call that the summary is about. */
  public Witness witness() {
    return witness;
  }

  /** One sentence that says what is wrong with the culprit. */
  public String summary() {
    Operation culprit = witness.culprit();
    if (spec instanceof SelfSpec) {
      return new OwnWording(this).summary();
    }
    if (spec instanceof ExceptionSpec thrown) {
      return "%s %s from inside the object, while another call ran on it. %s"
          .formatted(call(culprit), outcome(culprit), thrown.evidence())
          .strip();
    }
    return "%s %s%s."
        .formatted(call(culprit), outcome(culprit), why != null ? why : new Diagnosis(this).why());
  }

  /** A call as it was written, such as {@code put(1, 2)}, or failing that by the spec's name. */
  public String call(Operation call) {
    String method = call.method();
    if (spec instanceof ExceptionSpec) {
      return FileValues.printable(FileValues.cut(call.name()));
    }
    if (method != null && method.endsWith("()")) {
      return FileValues.printable(FileValues.cut(method));
    }
    String name = method == null ? call.name() : method.substring(0, method.indexOf('('));
    StringJoiner text =
        new StringJoiner(", ", FileValues.printable(FileValues.cut(name)) + "(", ")");
    if (call.key() != null) {
      text.add(brief(call.key()));
    }
    OperationType type = type(call);
    if (call.argument() instanceof List<?> pair
        && (spec instanceof SelfSpec || (type != null && type.argument() == Argument.PAIR))) {
      pair.forEach(each -> text.add(brief(each)));
    } else if (call.argument() instanceof List<?> && spec instanceof PermitsSpec permits) {
      // The rest of the list is the limit, which was read from the object.
      text.add(permits.amount(call) == 1 ? "" : String.valueOf(permits.amount(call)));
    } else if (call.argument() != null && (type == null || type.argument() != Argument.NONE)) {
      text.add(value(call, call.argument()));
    }
    return text.toString();
  }

  /** A call within a sentence, such as {@code put(1, 2) -> null}. */
  String callAndResult(Operation call) {
    boolean known = call.status() == Operation.Status.OK && hasResult(spec, call);
    return call(call) + (known ? " -> " + result(call, call.result()) : "");
  }

  /** Whether the spec looks at what this call returns. */
  public static boolean hasResult(Spec<?> spec, Operation call) {
    return !(spec instanceof BuiltIn<?> builtIn) || builtIn.typeOf(call).hasResult();
  }

  /** How a call ended, such as {@code returned 5}. */
  public String outcome(Operation call) {
    if ((spec instanceof SelfSpec || spec instanceof ExceptionSpec)
        && call.status() == Operation.Status.OK) {
      return OwnWording.outcome(call.result());
    }
    if (spec instanceof PoolSpec
        && call.name().equals("disown")
        && call.status() == Operation.Status.OK) {
      return "failed because the pool took the object for one that was not out";
    }
    return switch (call.status()) {
      case OK -> hasResult(spec, call) ? "returned " + result(call, call.result()) : "completed";
      case OPEN -> "was still running";
      case FAILED -> "had no effect";
      case UNKNOWN -> "ended with an unknown effect";
    };
  }

  public String caller(Operation call) {
    String name = FileValues.printable(FileValues.cut(String.valueOf(call.process())));
    return call.process() instanceof Caller ? name : "process " + name;
  }

  /** What the culprit could have done, if that is known. */
  public Optional<String> alternatives() {
    if (!witness.whole()
        || witness.alternatives().isEmpty()
        || spec instanceof SelfSpec
        || spec instanceof ClaimSpec) {
      return Optional.empty();
    }
    StringJoiner results = new StringJoiner(" or ");
    witness.alternatives().forEach(each -> results.add(result(witness.culprit(), each)));
    return Optional.of(results.toString());
  }

  /** What was known before the first call. */
  public String start() {
    if (spec instanceof SelfSpec self) {
      return new OwnWording(this).advice(self);
    }
    Start start = witness.history().start();
    Family kind = Family.of(spec);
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
              + (call.site() == null ? "" : ", at " + FileValues.printable(call.site())));
    }
    alternatives()
        .ifPresent(each -> lines.add("Given these calls, it could have returned " + each + "."));
    if (spec instanceof ExceptionSpec thrown) {
      thrown.stack().forEach(line -> lines.add("  " + FileValues.printable(line)));
    } else if (!witness.whole()) {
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

  String result(Operation call, @Nullable Object result) {
    return result == null && Family.of(spec).isCollection()
        ? "nothing (empty)"
        : value(call, result);
  }

  /** The monitor puts a rank before each element of a priority queue that does not rank itself. */
  private String value(Operation call, @Nullable Object value) {
    boolean ranked = call.method() != null && Family.of(spec) == Family.PRIORITY_QUEUE;
    return brief(
        ranked && value instanceof List<?> items && !items.isEmpty()
            ? items.get(items.size() - 1)
            : value);
  }

  private @Nullable OperationType type(Operation call) {
    return spec instanceof BuiltIn<?> builtIn ? builtIn.find(call.name()) : null;
  }

  /** Such as "a, b and c". */
  static String listed(List<String> items) {
    int last = items.size() - 1;
    return last == 0
        ? items.get(0)
        : String.join(", ", items.subList(0, last)) + " and " + items.get(last);
  }

  static String times(long count) {
    return count == 1 ? "once" : count == 2 ? "twice" : count + " times";
  }
}
