package io.linwatch.internal.track;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.internal.history.History;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Start;
import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.values.Fields;
import java.lang.reflect.Field;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a tracker really retains follows what the object holds, and not how long it has run. */
final class FlatMemoryTest {
  private static final int CALLS = 5_000;

  @ParameterizedTest
  @CsvSource({
    "queue, enqueue dequeue dequeue peek",
    "queue capacity=3, offer dequeue peek",
    "stuttering-queue j=2, enqueue dequeue dequeue dequeue",
    "stack, push pop pop peek",
    "priority-queue, enqueue dequeue dequeue peek",
    "priority-queue capacity=3, offer dequeue peek",
    "deque, add-last poll-first poll-first",
    "deque, add-last add-first poll-first poll-first poll-last poll-last",
    "map, put get remove",
    "counter, add get-and-add read"
  })
  void threeTimesTheCallsRetainNoMoreObjects(String name, String operations)
      throws IllegalAccessException {
    BuiltIn<?> spec = ScriptText.spec(name);

    int early = objectsReachableFrom(after(spec, operations, CALLS));
    int late = objectsReachableFrom(after(spec, operations, 3 * CALLS));

    assertThat(late).isLessThan(early + CALLS / 5);
  }

  private static Tracker after(BuiltIn<?> spec, String operations, int calls) {
    Random random = new Random(1);
    RandomCalls draws = new RandomCalls(spec, List.of(operations.split(" ")), random, true);
    RandomThreads<?> threads = new RandomThreads<>(spec, draws, random, 3);
    for (int count = 100; count <= calls; count += 100) {
      threads.run(count);
      threads.interject(new Operation(Script.MONITOR, "settle", null, null));
    }
    threads.stop();
    MonitoredTracker tracker = new MonitoredTracker(spec, Start.INITIAL, Budget.ONLINE);
    Replay.feed(new History(Start.INITIAL, threads.operations), tracker, false);
    assertThat(tracker.tally.checked()).isGreaterThan(calls * 9L / 10);
    return tracker;
  }

  private static int objectsReachableFrom(Object root) throws IllegalAccessException {
    Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    Deque<Object> next = new ArrayDeque<>(List.of(root));
    while (!next.isEmpty()) {
      for (Object held : heldBy(next.remove())) {
        if (held != null && seen.add(held)) {
          next.add(held);
        }
      }
    }
    return seen.size();
  }

  private static Collection<?> heldBy(Object object) throws IllegalAccessException {
    if (object instanceof Collection<?> items) {
      return items;
    } else if (object instanceof Map<?, ?> map) {
      return List.of(map.keySet(), map.values());
    } else if (object instanceof Object[] array) {
      return Arrays.asList(array);
    }
    List<Object> values = new ArrayList<>();
    for (Field field : Fields.ofInstances(object.getClass())) {
      if (!field.getType().isPrimitive() && field.trySetAccessible()) {
        values.add(field.get(object));
      }
    }
    return values;
  }
}
