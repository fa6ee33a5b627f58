package io.linwatch.agent.internal.replica.check;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.agent.internal.replica.calls.CallRecord;
import io.linwatch.internal.history.Operation;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The reference tries every permutation on new real objects. */
class OrderSearchTest {
  static final class Recent {
    private final Map<Integer, Integer> values = new LinkedHashMap<>(4, 0.75f, true);

    Integer get(int key, int unused) {
      return values.get(key);
    }

    void put(int key, int value) {
      values.put(key, value);
      if (values.size() > 2) {
        values.remove(values.keySet().iterator().next());
      }
    }
  }

  @Test
  void itFindsAnOrderExactlyWhenThereIsOne() throws Exception {
    Random random = new Random(15);
    int impossible = 0;
    for (int round = 0; round < 200; round++) {
      Recordings real = new Recordings(new Recent());
      OrderSearch search = new OrderSearch(real.copy());
      List<TrackedCall> calls = new ArrayList<>();
      for (int i = 0; i < 8; i++) {
        CallRecord record = real.call(real.methods.get(random.nextInt(2)), random.nextInt(3), i);
        // Each takes effect at 1000 + 100 i. The last digits keep all times apart.
        record.began = 1_000 + 100L * (i - 1 - random.nextInt(3)) + 10 + i;
        record.likelyAt = random.nextInt();
        if (record.method.body.name.equals("get") && random.nextInt(6) == 0) {
          record.returned = random.nextInt(8);
        }
        TrackedCall call = new TrackedCall(record, i);
        call.end = TrackedCall.position(1_000 + 100L * (i + random.nextInt(3)) + 1 + i);
        calls.add(call);
      }
      calls.sort(Comparator.comparingLong(call -> call.end));
      calls.forEach(search::add);

      // In two goes, as ticks do.
      search.extend(calls.get(random.nextInt(8)).end, Long.MAX_VALUE, () -> false);
      OrderSearch.End end = search.extend(Operation.NEVER, Long.MAX_VALUE, () -> false);

      boolean possible = anyOrder(new ArrayList<>(), calls);
      assertThat(end)
          .as("round %d", round)
          .isEqualTo(possible ? OrderSearch.End.FOUND : OrderSearch.End.NONE);
      assertThat(search.undecided).isNull();
      impossible += possible ? 0 : 1;
    }
    assertThat(impossible).isBetween(25, 175);
  }

  private static boolean anyOrder(List<TrackedCall> order, List<TrackedCall> left) {
    Recent fresh = new Recent();
    for (TrackedCall call : order) {
      int key = (Integer) call.record.arguments()[1];
      if (call.record.method.body.name.equals("put")) {
        fresh.put(key, (Integer) call.record.arguments()[2]);
      } else if (!Objects.equals(fresh.get(key, 0), call.record.returned)) {
        return false;
      }
    }
    for (TrackedCall next : left) {
      List<TrackedCall> rest = left.stream().filter(call -> call != next).toList();
      if (rest.stream().noneMatch(call -> call.end < next.begin())
          && anyOrder(Stream.concat(order.stream(), Stream.of(next)).toList(), rest)) {
        return true;
      }
    }
    return left.isEmpty();
  }
}
