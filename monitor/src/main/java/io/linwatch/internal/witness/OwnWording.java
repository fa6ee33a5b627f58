package io.linwatch.internal.witness;

import io.linwatch.internal.format.FileValues;
import io.linwatch.internal.history.Opaque;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.specs.SelfSpec;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The sentences for a class that is its own spec. */
final class OwnWording {
  private final Wording wording;
  private final Witness witness;
  private final List<Operation> race;

  OwnWording(Wording wording) {
    this.wording = wording;
    witness = wording.witness();
    race =
        witness.operations().stream()
            .filter(call -> witness.conflicting().contains(call.invokedAt()))
            .toList();
  }

  String summary() {
    Operation culprit = witness.culprit();
    Object instead = witness.alternatives().get(0);
    String would =
        SelfSpec.WAITS.equals(instead)
            ? "have been still waiting"
            : "have " + outcome(instead).replaceFirst("^threw", "thrown");
    List<String> calls =
        race.stream().map(call -> wording.call(call) + " on " + wording.caller(call)).toList();
    return "%s %s, which no way of running the calls one at a time gives: it would %s. %s ran at the same time."
        .formatted(wording.call(culprit), wording.outcome(culprit), would, Wording.listed(calls));
  }

  static String outcome(@Nullable Object result) {
    if (result instanceof Opaque token && token.label().startsWith(SelfSpec.THREW)) {
      return token.label();
    }
    return SelfSpec.VOID.equals(result) ? "returned" : "returned " + FileValues.brief(result);
  }

  /** The line of configuration that excuses the methods. */
  String advice(SelfSpec spec) {
    List<String> methods =
        Stream.concat(
                race.stream(),
                witness.operations().stream()
                    .filter(call -> race.stream().anyMatch(other -> overlap(call, other))))
            .map(Operation::name)
            .distinct()
            .toList();
    return "If %s is not meant to be atomic, say so, as in watch=%s:%s=%s"
        .formatted(
            String.join(" or ", methods),
            spec.watch(),
            SelfSpec.NOT_ATOMIC,
            methods.get(methods.size() - 1));
  }

  private static boolean overlap(Operation a, Operation b) {
    return a.invokedAt() < b.respondedAt() && b.invokedAt() < a.respondedAt();
  }
}
