package io.linwatch.internal.specs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.linwatch.internal.history.Opaque;
import io.linwatch.internal.history.Start;
import io.linwatch.internal.track.EverySpec;
import io.linwatch.internal.track.Timeline;
import io.linwatch.internal.track.search.ExhaustiveSearch;
import io.linwatch.testkit.Docs;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BuiltInsTest {

  private static boolean fits(BuiltIn<?> spec, Timeline calls) {
    return ExhaustiveSearch.linearizable(spec, calls.from(Start.INITIAL));
  }

  @Test
  void aWrongNameOrParameterIsExplained() {
    assertThatThrownBy(() -> BuiltIns.named("qeue")).hasMessageContaining("Did you mean 'queue'?");
    assertThatThrownBy(() -> BuiltIns.named("queue", Map.of("capasity", "1")))
        .hasMessageContaining("Did you mean 'capacity'?");
    assertThatThrownBy(() -> BuiltIns.named("queue", Map.of("capacity", "0")))
        .hasMessageContainingAll("capacity", "from 1");
    assertThatThrownBy(() -> BuiltIns.named("semiqueue"))
        .hasMessageContaining("needs the parameter 'k'");
    assertThatThrownBy(() -> BuiltIns.named("counter", Map.of("bits", "8")))
        .hasMessageContaining("64 or 32");
    assertThatThrownBy(() -> BuiltIns.named("set", Map.of("k", "1")))
        .hasMessageContaining("It takes none");
  }

  @Test
  void anOfferIsRefusedOnlyWhenFullIfTheCapacityIsKnown() {
    BuiltIn<?> bounded = BuiltIns.named("queue", Map.of("capacity", "1"));
    assertThat(fits(BuiltIns.named("queue"), new Timeline().call("offer", 1, false))).isTrue();
    assertThat(fits(bounded, new Timeline().call("offer", 1, false))).isFalse();
    assertThat(fits(bounded, new Timeline().call("offer", 1, true).call("offer", 2, false)))
        .isTrue();
    assertThat(fits(bounded, new Timeline().call("offer", 1, true).call("enqueue", 2, null)))
        .isFalse();
  }

  @Test
  void eachQueueLetsOutJustTheElementsThatItsDisciplineAllows() {
    List<Object> a = List.of(2, "a");
    List<Object> b = List.of(1, "b");
    List<Object> c = List.of(1, "c");
    Map.of(
            BuiltIns.named("queue"), List.of(a),
            BuiltIns.named("semiqueue", Map.of("k", "2")), List.of(a, b),
            BuiltIns.named("priority-queue"), List.of(b, c))
        .forEach(
            (spec, allowed) -> {
              for (Object element : List.of(a, b, c)) {
                Timeline calls = new Timeline();
                List.of(a, b, c).forEach(value -> calls.call("enqueue", value, null));
                assertThat(fits(spec, calls.call("dequeue", null, element)))
                    .isEqualTo(allowed.contains(element));
              }
            });
  }

  @Test
  void aStutteringQueueRepeatsItsHeadAtMostJTimes() {
    BuiltIn<?> spec = BuiltIns.named("stuttering-queue", Map.of("j", "2"));
    Timeline calls = new Timeline().call("enqueue", 1, null).call("dequeue", null, 1);
    assertThat(fits(spec, calls.call("dequeue", null, 1))).isTrue();
    assertThat(fits(spec, calls.call("dequeue", null, 1))).isFalse();
  }

  @Test
  void aCacheEntryMayVanishButNotComeBack() {
    Timeline calls = new Timeline().call("store", "k", 1, null).call("get", "k", null, null);
    assertThat(fits(BuiltIns.named("map"), calls)).isFalse();
    assertThat(fits(BuiltIns.named("cache"), calls)).isTrue();
    assertThat(fits(BuiltIns.named("cache"), calls.call("get", "k", null, 1))).isFalse();
  }

  @Test
  void differentTokensMayBeEqualToTheApplicationButOneTokenAlwaysIs() {
    Object held = new Opaque.Named("Order#1");
    Object other = new Opaque.Named("Order#2");
    BiPredicate<Object, Boolean> removes =
        (value, result) ->
            fits(
                BuiltIns.named("map"),
                new Timeline()
                    .call("store", "k", held, null)
                    .call("remove-if", "k", value, result));
    assertThat(removes.test(other, true) && removes.test(other, false)).isTrue();
    assertThat(removes.test(held, false)).isFalse();
  }

  @Test
  void aNarrowCounterWrapsAndTakesIntegersForLongs() {
    Timeline calls =
        new Timeline()
            .call("write", Integer.MAX_VALUE, null)
            .call("add-and-get", 1, Integer.MIN_VALUE);
    assertThat(fits(BuiltIns.named("counter", Map.of("bits", "32")), calls)).isTrue();
    assertThat(fits(BuiltIns.named("counter"), calls)).isFalse();
  }

  @Test
  void aLeaderIsAnyMemberButStaysUntilItsSetGrows() {
    Timeline calls = new Timeline().call("unite", List.of(1, 2), null).call("find", 2, 1);
    assertThat(fits(BuiltIns.named("union-find"), calls)).isTrue();
    assertThat(fits(BuiltIns.named("union-find", Map.of("leader", "largest")), calls)).isFalse();
    calls
        .call("unite", List.of(1, 3), null)
        .call("find", 1, 2)
        .call("same-set", List.of(2, 3), true);
    assertThat(fits(BuiltIns.named("union-find"), calls)).isTrue();
    assertThat(fits(BuiltIns.named("union-find"), calls.call("find", 3, 1))).isFalse();
  }

  @Test
  void theSortedMapAgreesWithATreeMap() {
    TreeMap<Integer, Integer> map = new TreeMap<>();
    Random random = new Random(1);
    Timeline calls = new Timeline();
    for (int i = 0; i < 300; i++) {
      int key = random.nextInt(8);
      int value = random.nextInt(3);
      switch (random.nextInt(12)) {
        case 0 -> calls.call("put", key, value, map.put(key, value));
        case 1 -> calls.call("put-if-absent", key, value, map.putIfAbsent(key, value));
        case 2 -> calls.call("replace", key, value, map.replace(key, value));
        case 3 -> calls.call("replace-if", key, List.of(value, 1), map.replace(key, value, 1));
        case 4 -> calls.call("remove-if", key, value, map.remove(key, value));
        case 5 ->
            calls.call(
                "merge",
                key,
                null,
                Arrays.asList(map.get(key), map.merge(key, value, Integer::sum)));
        case 6 -> calls.call("compute-if-absent", key, null, map.computeIfAbsent(key, k -> value));
        case 7 ->
            calls
                .call("floor-key", key, null, map.floorKey(key))
                .call("lower-key", key, null, map.lowerKey(key));
        case 8 ->
            calls
                .call("ceiling-key", key, null, map.ceilingKey(key))
                .call("higher-key", key, null, map.higherKey(key));
        case 9 ->
            calls.call("poll-first", null, map.isEmpty() ? null : map.pollFirstEntry().getKey());
        case 10 ->
            calls.call("poll-last", null, map.isEmpty() ? null : map.pollLastEntry().getKey());
        default -> calls.call("get-or-default", key, value, map.getOrDefault(key, value));
      }
    }
    assertThat(fits(BuiltIns.named("sorted-map"), calls)).isTrue();
    assertThat(fits(BuiltIns.named("sorted-map"), calls.call("first-key", null, 9))).isFalse();
  }

  @Test
  void theManualListsEverySpecWithItsOperations() {
    String page = Docs.page("docs/specs.md").text();
    for (BuiltIn<?> spec :
        Stream.concat(EverySpec.withParameters().stream(), EverySpec.ofClaims().stream())
            .toList()) {
      String section =
          Stream.of(page.split("\n## "))
              .filter(
                  text -> text.lines().findFirst().orElseThrow().contains("`" + spec.name() + "`"))
              .findFirst()
              .orElseThrow(() -> new AssertionError("no section for " + spec));
      spec.operations().forEach(name -> assertThat(section).contains("`" + name + "`"));
      spec.parameters().keySet().forEach(name -> assertThat(page).contains("`" + name));
    }
  }
}
