package io.linwatch.agent.internal.replica.check;

import io.linwatch.agent.internal.replica.calls.CallRecord;
import io.linwatch.agent.internal.replica.code.ClassInfo;
import io.linwatch.agent.internal.replica.code.JdkValues;
import io.linwatch.agent.internal.replica.heap.Obj;
import io.linwatch.agent.internal.replica.run.Accesses;
import io.linwatch.agent.internal.replica.run.Replayer;
import io.linwatch.internal.history.History;
import io.linwatch.internal.history.Opaque;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Start;
import io.linwatch.internal.specs.SelfSpec;
import io.linwatch.internal.values.Identity;
import io.linwatch.internal.witness.Witness;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/** Picks the few calls that show a race to a person, and puts them in the class's own terms. */
final class RaceWitness {
  /** How many of the latest calls are replayed again, to see what they read and wrote. */
  private static final int TRACED = 512;

  private static final int MOST_SHOWN = 16;

  private final OrderSearch search;
  private final List<TrackedCall> calls;

  /** The calls are in the order of their responses. */
  RaceWitness(OrderSearch search, List<TrackedCall> calls) {
    this.search = search;
    this.calls = calls;
  }

  /** The latest two calls that could have raced; none if no two could. */
  List<TrackedCall> latestRace() {
    return latestRace((a, b) -> true);
  }

  private List<TrackedCall> latestRace(BiPredicate<TrackedCall, TrackedCall> matters) {
    for (int i = calls.size() - 1; i > 0; i--) {
      TrackedCall later = calls.get(i);
      for (int j = i - 1; j >= 0 && calls.get(j).end > later.begin(); j--) {
        if (later.mayRace(calls.get(j)) && matters.test(calls.get(j), later)) {
          return List.of(calls.get(j), later);
        }
      }
    }
    return List.of();
  }

  Witness witness(TrackedCall accused) {
    Replayer.Outcome instead =
        search.replay.run(search.best.state(), accused.record, true, true).get(0);
    Map<TrackedCall, Accesses> traces = new LinkedHashMap<>(Map.of(accused, instead.accesses()));
    for (OrderSearch.Prefix at = search.best;
        at.before() != null && at.last() != null && traces.size() < TRACED;
        at = at.before()) {
      traces.put(
          at.last(),
          search.replay.run(at.before().state(), at.last().record, true, true).get(0).accesses());
    }
    for (TrackedCall call : calls) {
      if (call.overlaps(accused) && !traces.containsKey(call)) {
        traces.put(
            call,
            search
                .replay
                .run(search.best.state(), call.record, call.end != Operation.NEVER, true)
                .get(0)
                .accesses());
      }
    }
    BiPredicate<TrackedCall, TrackedCall> affects =
        (a, b) ->
            traces.containsKey(a) && traces.containsKey(b) && traces.get(a).affects(traces.get(b));
    BiPredicate<TrackedCall, TrackedCall> conflict = affects.or((a, b) -> affects.test(b, a));
    List<TrackedCall> race =
        Stream.<BiPredicate<TrackedCall, TrackedCall>>of(
                conflict.and((a, b) -> a == accused || b == accused),
                conflict.and((a, b) -> affects.test(a, accused) && affects.test(b, accused)),
                conflict.and((a, b) -> affects.test(a, accused) || affects.test(b, accused)),
                conflict,
                (a, b) -> true)
            .map(this::latestRace)
            .filter(pair -> !pair.isEmpty())
            .findFirst()
            .orElseThrow();
    Set<TrackedCall> shown = new HashSet<>(race);
    shown.add(accused);
    // A read that saw the two half done may be what is not meant to be atomic.
    calls.stream()
        .filter(call -> !call.record.method.changes && race.stream().anyMatch(call::mayRace))
        .limit(2)
        .forEach(shown::add);
    // The latest calls that wrote what the accused one used.
    traces.keySet().stream()
        .filter(call -> call != accused && affects.test(call, accused))
        .limit(2)
        .forEach(shown::add);
    List<Operation> operations =
        shown.stream()
            .sorted(Comparator.comparingLong(TrackedCall::begin))
            .map(this::shown)
            .toList();
    return new Witness(
        new History(Start.UNKNOWN, operations),
        shown(accused),
        race.stream().map(TrackedCall::begin).collect(Collectors.toSet()),
        Collections.singletonList(result(accused.record, instead.result(), instead.threw())),
        true);
  }

  private Operation shown(TrackedCall call) {
    CallRecord record = call.record;
    Type[] parameters = record.method.body.parameters;
    List<@Nullable Object> arguments = new ArrayList<>();
    for (int i = 0; i < parameters.length; i++) {
      arguments.add(
          value(
              JdkValues.toBox(record.arguments()[i + 1], parameters[i].getDescriptor().charAt(0))));
    }
    Operation operation =
        new Operation(call.caller, record.method.body.name, null, arguments) {
          @Override
          public @Nullable String site() {
            return record.details().site;
          }

          @Override
          public String method() {
            return record.method.toString();
          }
        };
    operation.invokeAt(call.begin());
    if (call.end != Operation.NEVER) {
      operation.end(
          Operation.Status.OK,
          result(
              record,
              record.details().thrown != null
                  ? record.details().thrown
                  : record.details().result != null && isContainer(record.details().result.root())
                      ? record.details().result.root()
                      : record.returned,
              record.details().thrown != null));
      operation.respondAt(call.end);
    }
    return operation.copy();
  }

  private @Nullable Object result(CallRecord call, @Nullable Object result, boolean threw) {
    Type type = call.method.body.result;
    if (threw && result != null) {
      return new Opaque.Named(
          SelfSpec.THREW
              + ClassInfo.shortName(
                  result instanceof Obj made ? made.type.type : result.getClass()));
    } else if (result instanceof Opaque) {
      return result;
    }
    List<@Nullable Object> contents =
        result instanceof Obj made && isContainer(made)
            ? search.replay.contents(search.best.state(), call, made)
            : null;
    if (contents != null && contents.size() <= MOST_SHOWN) {
      return values(contents, ((Obj) Objects.requireNonNull(result)).type.type);
    }
    return type.getSort() == Type.VOID
        ? SelfSpec.VOID
        : value(JdkValues.toBox(result, type.getDescriptor().charAt(0)));
  }

  private static boolean isContainer(Obj object) {
    return object.type.jdk
        && (Collection.class.isAssignableFrom(object.type.type)
            || Map.class.isAssignableFrom(object.type.type));
  }

  /** A map is shown as a list of pairs. */
  private static Object values(List<@Nullable Object> contents, Class<?> container) {
    Function<@Nullable Object, @Nullable Object> pair =
        entry ->
            ((List<?>) Objects.requireNonNull(entry)).stream().map(RaceWitness::value).toList();
    return contents.stream()
        .map(Map.class.isAssignableFrom(container) ? pair : RaceWitness::value)
        .toList();
  }

  /** A value as it is, and any other object by a token. */
  private static @Nullable Object value(@Nullable Object value) {
    if (value == null || JdkValues.is(value) || value instanceof Enum) {
      return value;
    } else if (value instanceof Optional<?> optional) {
      return optional.isEmpty() ? new Opaque.Named("Optional.empty") : value(optional.get());
    }
    if (!(value instanceof Obj made)) {
      return new Identity(value);
    }
    if (made.type.type == Optional.class) {
      return value(made.slots[0] == null ? Optional.empty() : made.slots[0]);
    }
    return made.real != null && made.published()
        ? value(made.real)
        : new Opaque.Named("another " + made.type.type.getTypeName().replaceFirst(".*[.$]", ""));
  }
}
