package io.linwatch.internal.witness;

import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.specs.ClaimSpec;
import io.linwatch.internal.specs.IdsSpec;
import io.linwatch.internal.specs.LockSpec;
import io.linwatch.internal.specs.PoolSpec;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;

/** Says what was held that a call could not have claimed. */
final class ClaimDiagnosis {
  private final ClaimSpec<?> spec;
  private final Wording wording;
  private final Operation culprit;

  /** The other calls that conflict, in the order of their invocations. */
  private final List<Operation> holders;

  ClaimDiagnosis(ClaimSpec<?> spec, Wording wording) {
    this.spec = spec;
    this.wording = wording;
    Witness witness = wording.witness();
    culprit = witness.culprit();
    holders =
        witness.others().stream()
            .filter(call -> call.status() == Status.OK && !call.inherited() && !spec.refused(call))
            .filter(call -> !spec.frees(call) || call.name().equals("destroy"))
            .toList();
  }

  /** What follows the culprit and its outcome in the sentence. */
  Optional<String> why() {
    if (spec instanceof IdsSpec) {
      return last(this::sameSubject)
          .map(call -> ", and so did " + by(call))
          .or(
              () ->
                  last(call -> call.respondedAt() < culprit.invokedAt() && witnessed(call))
                      .map(
                          call ->
                              ", although %s had already returned the higher id %s"
                                  .formatted(by(call), wording.result(call, call.result()))));
    } else if (culprit.name().equals("disown")) {
      return last(this::sameSubject).map(call -> ", although it had lent it to " + by(call));
    } else if (spec instanceof PoolSpec pool) {
      return last(call -> sameSubject(call) && witnessed(call))
          .map(
              call ->
                  spec.frees(call)
                      ? ", which %s had destroyed".formatted(by(call))
                      : ", which was lent to %s and had not been returned".formatted(by(call)))
          .or(() -> Optional.of(overLimit(pool)));
    } else if (spec instanceof LockSpec) {
      return last(this::witnessed)
          .map(
              call ->
                  " while %s held the %s, from its %s"
                      .formatted(
                          sameSubject(call) ? "the same thread" : wording.caller(call),
                          LockSpec.shared(call) ? "read lock" : "lock",
                          wording.call(call)));
    }
    return Optional.of(
        " although that put more permits out than the limit of "
            + spec.limit(culprit)
            + holdersNamed());
  }

  private String overLimit(PoolSpec pool) {
    boolean perKey =
        pool.limitPerKey(culprit) < pool.limit(culprit)
            && holders.stream()
                .filter(this::witnessed)
                .allMatch(call -> Objects.equals(call.key(), culprit.key()));
    return " although that put more objects out than the limit of "
        + (perKey
            ? pool.limitPerKey(culprit) + " for one key"
            : String.valueOf(pool.limit(culprit)))
        + holdersNamed();
  }

  private String holdersNamed() {
    List<String> callers =
        holders.stream().filter(this::witnessed).map(wording::caller).distinct().toList();
    return callers.isEmpty() || callers.size() > 4
        ? ""
        : "; the others went to " + Wording.listed(callers);
  }

  private Optional<Operation> last(Predicate<Operation> test) {
    return holders.stream().filter(test).reduce((earlier, later) -> later);
  }

  private boolean sameSubject(Operation call) {
    return Objects.equals(spec.subject(call), spec.subject(culprit));
  }

  private boolean witnessed(Operation call) {
    return wording.witness().role(call) == Witness.Role.CONFLICTING;
  }

  private String by(Operation call) {
    return wording.call(call) + " on " + wording.caller(call);
  }
}
