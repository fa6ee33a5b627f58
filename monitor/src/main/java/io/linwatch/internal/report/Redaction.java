package io.linwatch.internal.report;

import io.linwatch.internal.history.History;
import io.linwatch.internal.history.Numbers;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.specs.Family;
import io.linwatch.internal.specs.GrowOnlySetSpec;
import io.linwatch.internal.specs.MultiRegisterSpec;
import io.linwatch.internal.specs.Ranks;
import io.linwatch.internal.witness.Witness;
import io.linwatch.internal.witness.Wording;
import io.linwatch.spec.Spec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A witness with stand-ins for its values, and the same verdict. Most specs only ask whether two
 * values are equal. Three ask more: a priority queue and a sorted map compare, and kv appends. Two
 * look inside a value: a grow-only set and a multi-register.
 */
final class Redaction {
  private final Spec<?> spec;
  private final Family family;
  private final Witness witness;
  private final boolean show;
  private final StandIns standIns;

  /** The place of each rank or key in their order, where stand-ins would lose it. */
  private final Map<Object, Long> places = new HashMap<>();

  /**
   * A redacted witness.
   *
   * @param hid whether a token stands for some value
   */
  record Result(Witness witness, boolean hid) {}

  private Redaction(Spec<?> spec, Witness witness, boolean show, StandIns standIns) {
    this.spec = spec;
    this.family = Family.of(spec);
    this.witness = witness;
    this.show = show;
    this.standIns = standIns;
  }

  static Result of(Spec<?> spec, Witness witness, boolean show, Tokens tokens) {
    // A user's spec may cast an Integer, so for it every number keeps its type.
    StandIns standIns = new StandIns(show, !(spec instanceof BuiltIn), tokens);
    Witness redacted = new Redaction(spec, witness, show, standIns).apply();
    if (standIns.mergedNumbers()) {
      standIns = new StandIns(show, true, tokens);
      redacted = new Redaction(spec, witness, show, standIns).apply();
    }
    return new Result(redacted, standIns.hidSomething());
  }

  private Witness apply() {
    findPlaces();
    List<Operation> calls = witness.operations().stream().map(this::redact).toList();
    List<@Nullable Object> alternatives = new ArrayList<>();
    witness.alternatives().forEach(each -> alternatives.add(value(witness.culprit(), each)));
    return new Witness(
        new History(witness.history().start(), calls),
        redact(witness.culprit()),
        witness.conflicting(),
        alternatives,
        witness.whole());
  }

  private Operation redact(Operation call) {
    return call.copyWith(
        family == Family.SORTED_MAP ? key(call.key()) : standIns.of(call.key()),
        value(call, call.argument()),
        Wording.hasResult(spec, call) ? value(call, call.result()) : null);
  }

  private @Nullable Object value(Operation call, @Nullable Object value) {
    if (family == Family.PRIORITY_QUEUE) {
      return ranked(value);
    }
    if (family == Family.SORTED_MAP && call.key() == null) {
      return key(value);
    }
    if (family == Family.MAP && spec.name().equals("kv") && !show && value instanceof String text) {
      return pieces(text);
    }
    if (spec instanceof GrowOnlySetSpec
        && call.name().equals("read")
        && value instanceof Collection<?> elements) {
      return elements.stream().map(standIns::of).toList();
    }
    List<List<?>> steps = spec instanceof MultiRegisterSpec ? MultiRegisterSpec.steps(value) : null;
    if (steps != null) {
      return steps.stream()
          .map(
              step ->
                  Arrays.asList(step.get(0), standIns.of(step.get(1)), standIns.of(step.get(2))))
          .toList();
    }
    return standIns.of(value);
  }

  private void findPlaces() {
    List<Object> ordered = witness.operations().stream().flatMap(this::ordered).distinct().toList();
    if (ordered.stream().allMatch(Numbers::isNumber)
        || (show && ordered.stream().allMatch(String.class::isInstance))
        || !ordered.stream().map(Ranks::rank).allMatch(Comparable.class::isInstance)) {
      return;
    }

    Object previous = null;
    long place = 0;
    for (Object each : ordered.stream().sorted(Ranks::compare).toList()) {
      place += previous == null || Ranks.compare(previous, each) != 0 ? 1 : 0;
      places.put(each, place);
      previous = each;
    }
  }

  /** The ranks or keys in a call that the spec compares. */
  private Stream<Object> ordered(Operation call) {
    Object result = call.result() instanceof Boolean ? null : call.result();
    Stream<@Nullable Object> values =
        Stream.of(call.argument(), Wording.hasResult(spec, call) ? result : null);
    Stream<@Nullable Object> compared =
        switch (family) {
          case PRIORITY_QUEUE -> values.map(Ranks::rank);
          case SORTED_MAP -> call.key() == null ? values : Stream.of(call.key());
          default -> Stream.empty();
        };
    return compared.filter(Objects::nonNull);
  }

  /** The element behind its place, so that ranks that tie stay distinct. */
  private @Nullable Object ranked(@Nullable Object element) {
    Long place = places.get(Ranks.rank(element));
    Object standIn = standIns.of(element);
    if (place == null) {
      return standIn;
    }
    List<@Nullable Object> ranked = new ArrayList<>(List.of(place));
    if (standIn instanceof List<?> items) {
      ranked.addAll(items);
    } else {
      ranked.add(standIn);
    }
    return ranked;
  }

  /** A name that sorts as the key does, such as {@code 02:String#7}. */
  private @Nullable Object key(@Nullable Object key) {
    Long place = places.get(key);
    if (place == null) {
      return standIns.of(key);
    }
    String digits = Long.toString(place);
    int width = Integer.toString(places.size()).length();
    return "0".repeat(width - digits.length()) + digits + ":" + standIns.of(key);
  }

  /** A string as the tokens of the strings that were appended to make it, longest first. */
  private String pieces(String text) {
    StringBuilder tokens = new StringBuilder();
    for (String rest = text; !rest.isEmpty(); ) {
      String piece = "";
      for (Operation call : witness.operations()) {
        if (call.argument() instanceof String part && rest.startsWith(part)) {
          piece = part.length() > piece.length() ? part : piece;
        }
      }
      piece = piece.isEmpty() ? rest : piece;
      tokens.append(standIns.of(piece)).append(';');
      rest = rest.substring(piece.length());
    }
    return tokens.toString();
  }
}
