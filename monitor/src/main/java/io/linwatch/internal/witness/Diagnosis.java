package io.linwatch.internal.witness;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;

import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.specs.ClaimSpec;
import io.linwatch.internal.specs.Family;
import io.linwatch.internal.specs.OperationType;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * Says what is wrong with a witness's culprit, under any spec: what it could have returned instead,
 * and the calls that rule out what it did return. The shrinker has found both by search.
 */
final class Diagnosis {
  private static final int MOST_NAMED = 4;
  private static final int MOST_EXPECTED = 3;

  private final Wording wording;
  private final Witness witness;
  private final Operation culprit;

  Diagnosis(Wording wording) {
    this.wording = wording;
    witness = wording.witness();
    culprit = witness.culprit();
  }

  /** What follows the culprit and its outcome in the sentence. */
  String why() {
    if (!witness.whole()) {
      return ", which may be wrong";
    }
    if (wording.spec() instanceof ClaimSpec<?> claims) {
      return new ClaimDiagnosis(claims, wording).why().orElseGet(this::impossible);
    }
    return sameResultTwice().or(this::heldOrFree).orElseGet(this::impossible);
  }

  private String impossible() {
    Optional<String> expected =
        witness.alternatives().size() <= MOST_EXPECTED
            ? wording.alternatives()
            : Optional.of(
                "a result such as " + wording.result(culprit, witness.alternatives().get(0)));
    if (witness.others().isEmpty()) {
      return expected.map(" instead of %s"::formatted).orElse("")
          + ", and no other call accounts for that";
    }
    return expected.map(" instead of %s,"::formatted).orElse(", which is impossible") + causes();
  }

  /** Two updates that saw the same state: the mark of a check-then-act race. */
  private Optional<String> sameResultTwice() {
    List<Operation> conflicting = witness.others().stream().filter(this::conflicts).toList();
    boolean update =
        wording.spec() instanceof BuiltIn<?> spec
            && spec.typeOf(culprit).hasResult()
            && !spec.typeOf(culprit).effect().onlyObserves(culprit.result());
    return conflicting.stream()
        .filter(call -> update && conflicting.size() == 1 && call.status() == Status.OK)
        .filter(call -> call.name().equals(culprit.name()))
        .filter(call -> Objects.equals(call.key(), culprit.key()))
        .filter(call -> Objects.equals(call.result(), culprit.result()))
        .findAny()
        .map(
            call ->
                ", and so did %s on %s, but whichever came second had to see the other's change"
                    .formatted(wording.call(call), wording.caller(call)));
  }

  private Optional<String> heldOrFree() {
    Family family = Family.of(wording.spec());
    if (family != Family.LOCK && family != Family.SEMAPHORE) {
      return Optional.empty();
    }
    OperationType type = ((BuiltIn<?>) wording.spec()).typeOf(culprit);
    boolean acquired = type.waits() || Boolean.TRUE.equals(culprit.result());
    String state = family == Family.LOCK ? "the lock was held" : "too few permits were free";
    return acquired
        ? Optional.of(" while " + state + (witness.others().isEmpty() ? "" : "," + causes()))
        : Optional.empty();
  }

  /** The other calls: those that had finished, and those that overlapped the culprit. */
  private String causes() {
    List<Operation> others = witness.others();
    String before = named(others.stream().filter(this::finishedBefore).toList());
    String during = named(others.stream().filter(call -> !finishedBefore(call)).toList());
    return (before.isEmpty() ? "" : " after " + before)
        + (before.isEmpty() || during.isEmpty() ? "" : ", and")
        + (during.isEmpty() ? "" : " during " + during);
  }

  private boolean finishedBefore(Operation call) {
    return call.respondedAt() < culprit.invokedAt();
  }

  /** Calls that read alike are counted. Of many, only the last conflicting ones are named. */
  private String named(List<Operation> calls) {
    Map<String, Long> counts =
        calls.stream().collect(groupingBy(wording::callAndResult, LinkedHashMap::new, counting()));
    if (counts.size() > MOST_NAMED) {
      List<Operation> telling = calls.stream().filter(this::conflicts).toList();
      counts
          .keySet()
          .retainAll(
              telling.stream()
                  .skip(Math.max(0, telling.size() - MOST_NAMED + 2))
                  .map(wording::callAndResult)
                  .toList());
    }
    List<String> items = new ArrayList<>();
    counts.forEach(
        (text, count) -> items.add(count == 1 ? text : text + " " + Wording.times(count)));
    long unnamed = calls.size() - counts.values().stream().mapToLong(count -> count).sum();
    if (unnamed > 0) {
      items.add(unnamed + (items.isEmpty() ? " calls" : " other calls"));
    }
    return items.isEmpty() ? "" : Wording.listed(items);
  }

  private boolean conflicts(Operation call) {
    return witness.role(call) == Witness.Role.CONFLICTING;
  }
}
