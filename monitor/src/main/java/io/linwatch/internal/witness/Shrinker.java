package io.linwatch.internal.witness;

import static io.linwatch.internal.witness.Trials.doubting;

import io.linwatch.internal.checking.Halving;
import io.linwatch.internal.history.History;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.specs.BuiltIns;
import io.linwatch.internal.specs.ClaimSpec;
import io.linwatch.internal.specs.CollectionSpec;
import io.linwatch.internal.specs.Family;
import io.linwatch.internal.verify.Ruling;
import io.linwatch.internal.verify.Search;
import io.linwatch.internal.verify.Search.Answer;
import io.linwatch.internal.verify.Slices;
import io.linwatch.spec.Spec;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Shrinks the verifier's evidence to a witness.
 *
 * <p>"Still a violation" is not enough, since {@code dequeue() -> 5} is one as soon as its enqueue
 * is left out. So every step here is one of the verifier's {@link Slices}, or proves that the calls
 * it drops could not have helped. What remains is then a violation only for a reason that holds in
 * the real history too.
 */
public final class Shrinker {
  /** A history longer than this is worth the less familiar form of a later, unknown start. */
  private static final int SHORT = 8;

  /** Sparing the context costs a trial for each conflicting call, at every step. */
  private static final int FEW = 24;

  private final Spec<?> spec;
  private final Trials trials;
  private final Operation culprit;
  private History history;

  private Shrinker(Spec<?> spec, Trials trials, History history, Operation culprit) {
    this.spec = spec;
    this.trials = trials;
    this.history = history;
    this.culprit = culprit;
  }

  /** Returns the shortest witness found in about the time given. */
  public static Witness shrink(Spec<?> spec, Ruling ruling, Duration patience) {
    Trials trials = new Trials(spec, patience);
    History evidence = ruling.evidence().without(call -> call.status() == Status.FAILED);
    Search.Result result = ruling.confirmed() ? trials.verdict(spec, evidence) : null;
    if (result == null || result.answer() != Answer.VIOLATION) {
      return unshrunk(ruling);
    }
    // The search stopped at a response, perhaps only because of results that came later.
    List<Operation> later =
        evidence.operations().stream()
            .filter(call -> call.respondedAt() >= result.blockedAt())
            .filter(call -> call.respondedAt() != Operation.NEVER)
            .sorted(Comparator.comparingLong(Operation::respondedAt))
            .toList();
    int first = 0;
    while (first < later.size() - 1
        && !trials.violates(Slices.until(evidence, later.get(first).respondedAt()))) {
      first++;
    }
    Operation culprit = later.get(first);
    History history = Slices.until(evidence, culprit.respondedAt());
    Witness witness = new Shrinker(spec, trials, history, culprit).run();
    return Alternatives.add(spec, witness, new Trials(spec, patience.dividedBy(2)));
  }

  /**
   * Whether a witness whose values have been replaced is still a violation, and at its culprit. One
   * that is too long to search again is taken to be.
   */
  public static boolean stillViolates(Spec<?> spec, Witness witness, Duration patience) {
    Trials trials = new Trials(spec, patience);
    History before = Slices.until(witness.history(), witness.culprit().respondedAt() - 1);
    return !trials.fits(witness.history()) && !trials.specThrew && !trials.violates(before);
  }

  /** The evidence as it is. */
  public static Witness unshrunk(Ruling ruling) {
    return new Witness(
        ruling.evidence(), ruling.accused(), Set.of(), List.of(), ruling.confirmed());
  }

  private Witness run() {
    History evidence = history;
    Object part = spec.partition(culprit);
    if (part != null) {
      attempt(history.without(call -> !part.equals(spec.partition(call))));
    }
    dropGroups(
        call -> Slices.isRead(spec, call) ? call.invokedAt() : null,
        gone -> history.without(call -> gone.contains(call.invokedAt())));
    if (spec instanceof CollectionSpec<?> collection) {
      dropGroups(
          call -> Slices.value(collection, call),
          gone -> Slices.withoutValues(collection, history, gone));
    } else if (spec instanceof ClaimSpec<?> claims) {
      dropGroups(
          claims::subject, gone -> history.without(call -> gone.contains(claims.subject(call))));
    } else if (Family.of(spec) == Family.SORTED_MAP) {
      // As with a collection's values, a key that no remaining call finds was never in the way.
      dropGroups(this::keyOf, gone -> history.without(call -> gone.contains(keyOf(call))));
    }
    if (history.operations().size() > SHORT) {
      startLater();
    }
    Set<Long> conflicting = dropContext();
    restoreOrigin(evidence);
    return new Witness(history, culprit, conflicting, List.of(), true);
  }

  /** The key that a call to a sorted map addresses or, if it searches, has found. */
  private @Nullable Object keyOf(Operation call) {
    return BuiltIns.named("map").find(call.name()) != null ? call.key() : call.result();
  }

  private boolean attempt(History shorter) {
    boolean violates = trials.violates(shorter);
    history = violates ? shorter : history;
    return violates;
  }

  private boolean isCulprit(Operation call) {
    return call.invokedAt() == culprit.invokedAt();
  }

  /** Drops as many groups of calls as can go, apart from the culprit's. */
  private void dropGroups(
      Function<Operation, @Nullable Object> group, Function<Set<Object>, History> without) {
    Object kept = group.apply(culprit);
    List<Object> groups =
        history.operations().stream()
            .map(group)
            .filter(each -> each != null && !each.equals(kept))
            .distinct()
            .toList();
    Halving.mostOf(groups, trials.effort, gone -> attempt(without.apply(gone)));
  }

  /**
   * Starts where a collection was last empty, and failing that as late as still shows the fault.
   */
  private void startLater() {
    if (spec instanceof CollectionSpec<?> collection) {
      attempt(Slices.after(spec, history, lastEmpty(collection)));
    }
    List<Operation> calls = history.operations();
    for (int kept = 1; kept < calls.size() && calls.size() > SHORT; kept += 1 + kept / 4) {
      long position = calls.get(calls.size() - kept).invokedAt();
      if (position <= culprit.invokedAt() && attempt(Slices.after(spec, history, position - 1))) {
        return;
      }
    }
  }

  /** The last position before the culprit at which as many elements had left as came, or 0. */
  private long lastEmpty(CollectionSpec<?> collection) {
    NavigableMap<Long, Integer> changes = new TreeMap<>();
    for (Operation call : history.operations()) {
      int growth = Slices.growth(collection, call, true);
      changes.put(growth < 0 ? call.respondedAt() : call.invokedAt(), growth);
    }
    long held = Math.min(history.start().atMost(), Integer.MAX_VALUE);
    long last = 0;
    for (Map.Entry<Long, Integer> change : changes.headMap(culprit.invokedAt()).entrySet()) {
      held += change.getValue();
      last = held == 0 && change.getValue() < 0 ? change.getKey() : last;
    }
    return last;
  }

  /**
   * Finds the calls that cannot excuse the culprit whether or not they took effect, and drops those
   * that a reader can do without. Returns the others, which are the conflicting ones.
   */
  private Set<Long> dropContext() {
    History all = history;
    List<Long> others =
        all.without(this::isCulprit).operations().stream().map(Operation::invokedAt).toList();
    Set<Long> context =
        Halving.mostOf(others, trials.effort, gone -> trials.violates(doubting(all, in(gone))));
    Set<Long> conflicting = new HashSet<>(others);
    conflicting.removeAll(context);
    // A result that is wrong whatever came before would be left alone, with a state that never was.
    boolean explains = conflicting.isEmpty() && others.size() < SHORT;
    if (conflicting.size() <= FEW && !explains) {
      Halving.mostOf(
          others.stream()
              .filter(context::contains)
              .filter(each -> each != lastRemoveIf(all))
              .toList(),
          trials.effort,
          gone -> {
            History shorter = all.without(in(gone));
            return isInnocentButForCulprit(shorter)
                && needsEach(conflicting, doubting(shorter, in(context)))
                && attempt(shorter);
          });
    }
    return conflicting;
  }

  /**
   * Without the write that a stale read saw, the write that replaced it would seem beside the
   * point.
   */
  private boolean needsEach(Set<Long> conflicting, History shorter) {
    return conflicting.stream()
        .noneMatch(each -> trials.violates(doubting(shorter, in(Set.of(each)))));
  }

  /** It excuses nothing, but is the likely cause of a missing value. */
  private long lastRemoveIf(History calls) {
    return calls.operations().stream()
        .filter(call -> call.name().equals("discard-if") && culprit.result() == null)
        .mapToLong(Operation::invokedAt)
        .max()
        .orElse(0);
  }

  private boolean isInnocentButForCulprit(History shorter) {
    return trials.fits(doubting(shorter, this::isCulprit));
  }

  /** After a later start, puts back the call that supplied what the culprit returned. */
  private void restoreOrigin(History evidence) {
    Operation first = history.operations().get(0);
    if (history.start().known() || first.inherited() || spec instanceof CollectionSpec) {
      return;
    }
    Operation origin = null;
    for (Operation call : evidence.operations()) {
      boolean samePart = Objects.equals(call.key(), culprit.key());
      origin = samePart && supplies(call, culprit) ? call : origin;
    }
    if (origin != null
        && origin.status() == Status.OK
        && origin.respondedAt() < first.invokedAt()) {
      List<Operation> calls = new ArrayList<>(history.operations());
      calls.add(0, origin);
      History longer = new History(history.start(), calls);
      if (isInnocentButForCulprit(longer)) {
        attempt(longer);
      }
    }
  }

  /** Whether {@code call} may have stored the value that {@code reader} returned. */
  private static boolean supplies(Operation call, Operation reader) {
    Object stored = call.argument();
    if (stored instanceof List<?> pair && pair.size() == 2 && !pair.equals(reader.result())) {
      stored = pair.get(1);
    }
    return call.invokedAt() != reader.invokedAt()
        && !call.name().equals("read")
        && stored != null
        && stored.equals(reader.result());
  }

  private static Predicate<Operation> in(Set<Long> positions) {
    return call -> positions.contains(call.invokedAt());
  }
}
