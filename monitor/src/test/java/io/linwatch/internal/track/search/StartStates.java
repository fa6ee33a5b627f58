package io.linwatch.internal.track.search;

import io.linwatch.internal.history.Opaque;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.specs.ClaimSpec;
import io.linwatch.internal.specs.CollectionSpec;
import io.linwatch.internal.specs.MapSpec;
import io.linwatch.internal.specs.MutexSpec;
import io.linwatch.internal.specs.Nothing;
import io.linwatch.internal.specs.PriorityQueueSpec;
import io.linwatch.internal.specs.Ranks;
import io.linwatch.internal.specs.RegisterSpec;
import io.linwatch.internal.specs.SetSpec;
import io.linwatch.spec.Spec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Every state that a history could tell from the others, which is what "any state" comes to. */
final class StartStates {
  /** A value that no history mentions. */
  private static final Object FRESH = new Opaque.Named("some other value");

  private StartStates() {}

  /** The states of a key, a register or a flag; none for a spec whose states cannot be listed. */
  @SuppressWarnings("unchecked") // Each branch lists states of the spec that it has tested for.
  static <S> List<S> of(Spec<S> spec, List<Operation> operations) {
    if (spec instanceof ClaimSpec) {
      return List.of(spec.initial());
    }
    if (spec instanceof SetSpec || spec instanceof MutexSpec) {
      return (List<S>) List.of(false, true);
    }
    if (spec instanceof MapSpec || spec.getClass() == RegisterSpec.class) {
      return (List<S>) values((BuiltIn<S>) spec, operations);
    }
    return List.of();
  }

  /** What a key or a register may hold: nothing, a value that is mentioned, or a fresh one. */
  static List<Object> values(BuiltIn<?> spec, List<Operation> operations) {
    Stream<Object> mentioned =
        operations.stream()
            .flatMap(operation -> Stream.of(operation.argument(), operation.result()))
            .flatMap(
                v ->
                    v instanceof List<?> l ? Stream.concat(Stream.of(v), l.stream()) : Stream.of(v))
            .map(value -> Nothing.state(spec.canonical(value)));
    return Stream.concat(Stream.of(Nothing.ABSENT, FRESH), mentioned).distinct().toList();
  }

  /**
   * The contents of a collection. An element of the start is returned by some call, or else it only
   * takes up room. So these are all rows of the returned values, with fresh ones among them if room
   * is limited.
   */
  static Stream<List<Object>> contents(
      CollectionSpec<?> spec, List<Operation> operations, long atMost) {
    List<Object> offered = new ArrayList<>();
    List<Object> pool = new ArrayList<>();
    List<Object> fresh = fresh(spec, operations);
    int unseen = 0;
    for (Operation operation : operations) {
      if (operation.argument() != null) {
        if (!operation.inherited()) {
          offered.add(operation.argument());
        }
      } else if (operation.status() != Status.OK) {
        unseen++;
      } else if (operation.result() != null) {
        pool.add(operation.result());
      }
    }
    if (spec.distinct()) {
      pool = pool.stream().distinct().filter(value -> !offered.contains(value)).toList();
    }
    long room = Math.min(atMost, spec.capacity());
    if (!spec.bounded()) {
      return rows(spec, List.of(), pool, room);
    }
    // Calls whose results were not seen may each remove a fresh element. The other fresh elements
    // stay to the end, side by side, and matter only if the collection can get full.
    List<Object> removable = new ArrayList<>(pool);
    Collections.nCopies(unseen, fresh).forEach(removable::addAll);
    long nearlyFull = Math.max(1, spec.capacity() - operations.size());
    Object filler = fresh.get(fresh.size() - 1);
    return rows(spec, List.of(), removable, Math.min(room, pool.size() + unseen))
        .flatMap(
            row ->
                Stream.concat(
                    Stream.of(row),
                    LongStream.rangeClosed(Math.max(nearlyFull, row.size() + 1L), room)
                        .boxed()
                        .flatMap(size -> filled(row, filler, size.intValue()))));
  }

  /** One fresh value or, for a priority queue, one of each rank in rising order. */
  private static List<Object> fresh(CollectionSpec<?> spec, List<Operation> operations) {
    if (!(spec instanceof PriorityQueueSpec) || !spec.bounded()) {
      return List.of(FRESH);
    }
    Set<@Nullable Object> ranks = new TreeSet<>(Ranks::compare);
    for (Operation operation : operations) {
      Object element = operation.argument() != null ? operation.argument() : operation.result();
      if (element != null) {
        ranks.add(Ranks.rank(element));
      }
    }
    return ranks.isEmpty()
        ? List.of(List.of(0L, FRESH))
        : ranks.stream().<Object>map(rank -> Arrays.asList(rank, FRESH)).toList();
  }

  /** The row, and each longer one made from the pool. A priority queue's are kept sorted. */
  private static Stream<List<Object>> rows(
      CollectionSpec<?> spec, List<Object> row, List<Object> pool, long longest) {
    if (row.size() >= longest) {
      return Stream.of(row);
    }
    boolean sorted = spec instanceof PriorityQueueSpec && !row.isEmpty();
    return Stream.concat(
        Stream.of(row),
        pool.stream()
            .distinct()
            .filter(next -> !sorted || Ranks.compare(row.get(row.size() - 1), next) <= 0)
            .flatMap(
                next -> {
                  List<Object> longer = new ArrayList<>(row);
                  longer.add(next);
                  List<Object> rest = new ArrayList<>(pool);
                  rest.remove(next);
                  return rows(spec, longer, rest, longest);
                }));
  }

  private static Stream<List<Object>> filled(List<Object> row, Object filler, int size) {
    return IntStream.rangeClosed(0, row.size())
        .mapToObj(
            place -> {
              List<Object> filled = new ArrayList<>(row);
              filled.addAll(place, Collections.nCopies(size - row.size(), filler));
              return filled;
            });
  }
}
