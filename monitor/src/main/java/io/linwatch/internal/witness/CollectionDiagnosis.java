package io.linwatch.internal.witness;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import io.linwatch.internal.history.History;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.specs.CollectionSpec;
import io.linwatch.internal.specs.Family;
import io.linwatch.internal.specs.OperationType;
import io.linwatch.internal.specs.Ranks;
import io.linwatch.internal.specs.SemiqueueSpec;
import io.linwatch.internal.specs.StutteringQueueSpec;
import io.linwatch.internal.verify.Slices;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Says what a queue, stack or deque did wrong, by following its elements through a history. Each
 * clause about a removal or a peek states a contradiction, so no correct history has one.
 */
final class CollectionDiagnosis {
  private static final int MOST_NAMED = 4;

  private final CollectionSpec<?> spec;
  private final History history;
  private final Function<@Nullable Object, String> shown;
  private final String noun;

  /** The calls that may have added each element, and those that returned it. */
  private final Map<Object, List<Operation>> added;

  private final Map<Object, List<Operation>> returned;

  CollectionDiagnosis(
      CollectionSpec<?> spec, History history, Function<@Nullable Object, String> shown) {
    this.spec = spec;
    this.history = history;
    this.shown = shown;
    noun = spec.family().noun();
    added = byElement(call -> Slices.inserts(spec, call));
    returned = byElement(call -> !type(call).inserts());
  }

  private Map<Object, List<Operation>> byElement(Predicate<Operation> chosen) {
    return history.operations().stream()
        .filter(call -> chosen.test(call) && type(call).element(call) != null)
        .collect(groupingBy(call -> type(call).element(call), LinkedHashMap::new, toList()));
  }

  /** The clause for an insertion at whose response the history stopped being linearizable. */
  Optional<String> ofInsertion(Operation call) {
    if (!type(call).refused(call)) {
      return Optional.of(" while the %s was full, at its capacity of %d")
          .filter(clause -> spec.bounded() && !spec.distinct())
          .map(clause -> clause.formatted(noun, spec.capacity()));
    }
    // While it ran, it may have been what a removal found, or what filled the queue for another.
    boolean needed =
        returned.containsKey(call.argument()) || count(other -> type(other).refused(other)) > 1;
    return needed ? Optional.empty() : Optional.of(" while the " + noun + " had room");
  }

  /** The clause for a removal or a peek that the other calls contradict, earlier or later ones. */
  Optional<String> ofResult(Operation call) {
    if (type(call).inserts() || !surelyHappened(call)) {
      return Optional.empty();
    }
    return notThere(call).or(() -> outOfTurn(call)).or(() -> overfull(call));
  }

  private Optional<String> notThere(Operation call) {
    Object element = call.result();
    if (element == null || mayBeFromStart(element)) {
      return Optional.empty();
    }
    long copies = calls(added, element, each -> each.invokedAt() < call.respondedAt()).size();
    long turns = spec instanceof StutteringQueueSpec stuttering ? stuttering.j() : 1;
    // A peek may come before a removal that overlaps it.
    long by = type(call).removes() ? call.respondedAt() : call.invokedAt();
    List<Operation> takers =
        calls(
            returned,
            element,
            each -> type(each).removes() && surelyHappened(each) && each.respondedAt() < by);
    if (takers.size() < copies * turns) {
      return Optional.empty();
    }
    if (copies == 0 || !type(call).removes()) {
      String how = copies == 0 ? "was never added, or had" : "had";
      return Optional.of(", which " + how + " already left the " + noun);
    }
    return Optional.of(
        ", which had already been handed out%s, though it was added only %s"
            .formatted(
                takers.size() == 1 ? "" : " " + Wording.times(takers.size()),
                Wording.times(copies)));
  }

  /** Names the elements that were surely in the collection, and ahead of what the call returned. */
  private Optional<String> outOfTurn(Operation call) {
    List<Object> seenLater = new ArrayList<>();
    List<Object> notSeen = new ArrayList<>();
    added.forEach(
        (element, inserts) -> {
          // Only a later result shows that a call which was running had not taken the element.
          boolean proved =
              inserts.size() == 1
                  && !mayBeFromStart(element)
                  && !calls(returned, element, each -> follows(each, call)).isEmpty();
          long ahead =
              inserts.stream()
                  .filter(each -> (proved || surelyHappened(each)) && isAhead(each, call))
                  .count();
          if (ahead > calls(returned, element, each -> mayHaveRemoved(each, call)).size()) {
            (proved ? seenLater : notSeen).add(element);
          }
        });
    long running = count(each -> each.status() != Status.OK && mayHaveRemoved(each, call));
    int allowed = spec instanceof SemiqueueSpec semi && call.result() != null ? semi.k() - 1 : 0;
    if (running > 0 && seenLater.size() > allowed) {
      notSeen.clear();
    }
    long sure = seenLater.size() + Math.max(0, notSeen.size() - running);
    List<Object> held = Stream.concat(seenLater.stream(), notSeen.stream()).toList();
    return sure > allowed ? Optional.of(stillIn(held, sure, call)) : Optional.empty();
  }

  /** Says that at least so many of some elements were there. */
  private String stillIn(List<Object> held, long sure, Operation call) {
    List<String> names = new ArrayList<>(held.stream().limit(MOST_NAMED).map(shown).toList());
    if (held.size() > MOST_NAMED) {
      names.add(held.size() - MOST_NAMED + " more");
    }
    String was = held.size() == 1 ? "was" : "were";
    return " while %s%s, which %s %s, %s still in the %s"
        .formatted(
            sure < held.size() ? "at least " + (sure == 1 ? "one" : sure) + " of " : "",
            Wording.listed(names),
            was,
            whyAhead(call),
            sure == 1 ? "was" : "were",
            noun);
  }

  private String whyAhead(Operation call) {
    if (call.result() == null) {
      return "added before the call began";
    }
    return switch (spec.family()) {
      case PRIORITY_QUEUE -> "ranked before it";
      case DEQUE -> "nearer that end";
      case STACK -> "added later";
      default -> "added first";
    };
  }

  /** Whether what {@code insert} added came before what {@code call} returned, in every order. */
  private boolean isAhead(Operation insert, Operation call) {
    Object element = call.result();
    boolean present = insert.respondedAt() < call.invokedAt();
    if (element == null || element.equals(insert.argument())) {
      return element == null && present;
    }
    if (spec.family() == Family.PRIORITY_QUEUE) {
      return present && Ranks.compare(insert.argument(), element) < 0;
    }
    OperationType.End end = type(call).end();
    List<Operation> copies = calls(added, element, each -> each.invokedAt() < call.respondedAt());
    if (type(insert).end() == end) {
      return present
          && copies.stream().allMatch(copy -> type(copy).end() != end || follows(insert, copy));
    }
    return !mayBeFromStart(element)
        && !copies.isEmpty()
        && copies.stream().allMatch(copy -> type(copy).end() != end && follows(copy, insert));
  }

  /** An element that comes out was inside, though its insertion may not have returned yet. */
  private Optional<String> overfull(Operation call) {
    Object element = call.result();
    Predicate<Operation> inside =
        each ->
            Slices.inserts(spec, each)
                && surelyHappened(each)
                && each.respondedAt() < call.invokedAt();
    long others =
        count(inside.and(each -> !Objects.equals(each.argument(), element)))
            - count(each -> each.invokedAt() != call.invokedAt() && mayHaveRemoved(each, call));
    return Optional.of(" while %d other elements were in the %s, whose capacity is %d")
        .filter(clause -> element != null && others >= spec.capacity())
        .map(clause -> clause.formatted(others, noun, spec.capacity()));
  }

  /** Whether an element may have been there before the history began, and been found in it. */
  private boolean mayBeFromStart(Object element) {
    boolean isNew =
        spec.distinct() && !calls(added, element, CollectionDiagnosis::surelyHappened).isEmpty();
    if (history.start().known() || isNew) {
      return false;
    }
    long emptyAt =
        history.operations().stream()
            .filter(call -> type(call).foundEmpty(call) && !call.inherited())
            .mapToLong(Operation::respondedAt)
            .min()
            .orElse(Operation.NEVER);
    return !calls(returned, element, call -> call.invokedAt() < emptyAt).isEmpty();
  }

  private boolean mayHaveRemoved(Operation removal, Operation by) {
    return type(removal).removes()
        && removal.status() != Status.FAILED
        && !type(removal).foundEmpty(removal)
        && removal.invokedAt() < by.respondedAt();
  }

  private static boolean surelyHappened(Operation call) {
    return call.status() == Status.OK && !call.inherited();
  }

  private static boolean follows(Operation later, Operation earlier) {
    return earlier.respondedAt() < later.invokedAt();
  }

  private static List<Operation> calls(
      Map<Object, List<Operation>> byElement, Object element, Predicate<Operation> chosen) {
    return byElement.getOrDefault(element, List.of()).stream().filter(chosen).toList();
  }

  private long count(Predicate<Operation> chosen) {
    return history.operations().stream().filter(chosen).count();
  }

  private OperationType type(Operation call) {
    return spec.typeOf(call);
  }
}
