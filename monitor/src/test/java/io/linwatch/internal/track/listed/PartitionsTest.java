package io.linwatch.internal.track.listed;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.history.Start;
import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.specs.BuiltIns;
import io.linwatch.internal.track.Budget;
import io.linwatch.internal.track.Tally;
import io.linwatch.internal.track.Tracker;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Memory stays flat however many keys pass through a map, and what is evicted is unknown. */
class PartitionsTest {
  private static final int KEYS = Integer.getInteger("linwatch.keys", 20_000);

  private final Tally tally = new Tally();
  private final Tracker map =
      new ListedTracker<>(BuiltIns.named("map"), Start.INITIAL, new Budget(100, 2_000), tally);
  private long position;

  private Operation invoke(String name, Object key, Object argument) {
    Operation call = new Operation("main", name, key, argument);
    call.invokeAt(++position);
    map.invoke(call);
    return call;
  }

  private void respond(Operation call, Object result) {
    call.end(Status.OK, result);
    call.respondAt(++position);
    map.respond(call);
  }

  private void call(String name, Object key, Object argument, Object result) {
    respond(invoke(name, key, argument), result);
  }

  @Test
  void keysThatComeAndGoCostNothingAndLoseNothing() {
    call("put", "old", 1, null);
    for (int key = 0; key < KEYS; key++) {
      call("put", key, 1, null);
      call("remove", key, null, 1);
    }
    assertThat(map.footprint()).isLessThan(400_000);
    call("get", "old", null, 1);
    call("get", 0, null, 1);
    assertThat(tally.unchecked()).isZero();
    assertThat(tally.accused()).hasSize(1);
  }

  @Test
  void coldKeysAreEvictedToUnknownWhileHotAndBusyOnesStayKnown() {
    call("put", "hot", 1, null);
    call("put", "busy", 1, null);
    Operation stalled = invoke("get", "busy", null);
    for (int key = 0; key < KEYS; key++) {
      call("put", key, 1, null);
      long unchecked = tally.unchecked();
      call("get", "hot", null, 1);
      call("get", "hot but absent", null, null);
      assertThat(tally.unchecked()).isEqualTo(unchecked);
    }
    assertThat(map.possibilities()).isLessThanOrEqualTo(2_000);
    long unchecked = tally.unchecked();
    call("get", 0, null, 1);
    assertThat(tally.unchecked()).isEqualTo(unchecked + 1);
    assertThat(tally.accused()).isEmpty();
    respond(stalled, 2);
    assertThat(tally.accused()).hasSize(1);
  }

  @Test
  void aKeyWithOverlappingCallsIsNotEvicted() {
    Operation put = invoke("put", "busy", 1);
    Operation get = invoke("get", "busy", null);

    map.trim(0);
    call("get", "busy", null, null);
    respond(put, null);
    respond(get, 1);
    call("get", "busy", null, 1);

    assertThat(tally.checked()).isEqualTo(4);
  }

  @Test
  void trimmingMeetsItsTargetAndRaisesNoAlarm() {
    IntStream.range(0, 1_900).forEach(key -> call("put", key, 1, null));
    long target = map.footprint() / 2;
    map.trim(target);
    assertThat(map.footprint()).isBetween(target / 2, target);
    IntStream.range(0, 1_900).forEach(key -> call("get", key, null, 1));
    assertThat(tally.accused()).isEmpty();
    assertThat(tally.unchecked(Unchecked.UNKNOWN_STATE)).isBetween(500L, 1_700L);
  }
}
