package io.linwatch.internal.specs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.linwatch.internal.history.History;
import io.linwatch.internal.history.Opaque;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Start;
import io.linwatch.internal.history.Threw;
import io.linwatch.internal.track.Budget;
import io.linwatch.internal.track.Replay;
import io.linwatch.internal.track.SmallHistories;
import io.linwatch.internal.track.SpecException;
import io.linwatch.internal.track.Steps;
import io.linwatch.internal.track.Tally;
import io.linwatch.internal.track.Timeline;
import io.linwatch.internal.track.Trackers;
import io.linwatch.internal.track.search.ExhaustiveSearch;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PlainClassSpecTest {
  static final class LinkedStack {
    private static final class Node {
      final Object value;
      Node next;

      Node(Object value) {
        this.value = value;
      }
    }

    private Node top;

    void push(Object value) {
      Node node = new Node(value);
      node.next = top;
      top = node;
    }

    Object pop() {
      Object value = peek();
      top = top == null ? null : top.next;
      return value;
    }

    Object peek() {
      return top == null ? null : top.value;
    }
  }

  static final class Bank {
    @SuppressWarnings("ArrayRecordComponent") // So that records and arrays are both copied.
    private record Account(String name, int[] balance) {}

    private final Map<String, Account> accounts = new HashMap<>();
    private final Queue<Account> lastFirst = new PriorityQueue<>(Collections.reverseOrder(BY_NAME));
    private static final Comparator<Account> BY_NAME = Comparator.comparing(Account::name);

    void open(String name) {
      accounts.put(name, new Account(name, new int[1]));
      lastFirst.add(accounts.get(name));
    }

    int deposit(String name, int amount) {
      if (!accounts.containsKey(name)) {
        throw new IllegalStateException();
      }
      accounts.get(name).balance[0] += amount;
      return accounts.get(name).balance[0];
    }

    int lastBalance() {
      return lastFirst.element().balance[0];
    }
  }

  static final class Shelf {
    private final Deque<Thread> threads = new ArrayDeque<>();

    void put(Thread thread) {
      threads.add(thread);
    }

    Thread take() {
      return threads.poll();
    }
  }

  record HoldsARandom(Random random) {
    HoldsARandom() {
      this(new Random(1));
    }
  }

  private record Token(String label, Object referent) implements Opaque {}

  private static Tally track(Class<?> type, History history, Predicate<Operation> early) {
    Tally tally = new Tally();
    Replay.feed(
        history,
        Trackers.create(PlainClassSpec.of(type), history.start(), Budget.ONLINE, tally),
        early);
    return tally;
  }

  private static boolean fits(Class<?> type, Timeline timeline) {
    return track(type, timeline.from(Start.INITIAL), call -> false).accused().isEmpty();
  }

  private static Frozen after(PlainClassSpec spec, Timeline timeline) {
    Steps<Frozen> steps = new Steps<>(spec);
    Frozen state = spec.initial();
    for (Operation call : timeline.from(Start.INITIAL).operations()) {
      assertThat(steps.step(state, call)).isEqualTo(1);
      state = steps.state(0);
    }
    return state;
  }

  @Test
  void aHandWrittenStackGivesTheVerdictsOfTheBuiltInOne() {
    BuiltIn<?> stack = BuiltIns.named("stack");
    for (int seed = 0; seed < Integer.getInteger("linwatch.histories", 200); seed++) {
      SmallHistories.Sample sample =
          SmallHistories.generate(stack, List.of("push", "pop", "peek"), seed, 8, true);
      assertThat(
              track(LinkedStack.class, sample.history(), sample.early()::contains)
                  .accused()
                  .isEmpty())
          .as("%s", sample)
          .isEqualTo(ExhaustiveSearch.linearizable(stack, sample.history()));
    }
  }

  @Test
  void copiesKeepWhatIsSharedAndNumbersFitTheirParameters() {
    Timeline calls = new Timeline().call("open", "a", null).call("open", "b", null);
    calls.call("deposit", List.of("b", 5L), 5L).call("deposit", List.of("b", 1), 6);
    assertThat(fits(Bank.class, calls.call("lastBalance", null, 6))).isTrue();
    assertThat(fits(Bank.class, calls.call("lastBalance", null, 5))).isFalse();
  }

  static final class Cloakroom {
    record Ticket(int number) {}

    private final Map<String, Integer> coats = new HashMap<>();

    Optional<Integer> leave(String coat) {
      return coats.putIfAbsent(coat, coats.size()) == null
          ? Optional.of(coats.size())
          : Optional.empty();
    }

    Ticket ticket(String coat) {
      return new Ticket(coats.get(coat));
    }
  }

  @Test
  void aFileHasTheValueOrNullForAnOptionalAndMayHideAString() {
    Opaque coat = new Opaque.Named("String#1");
    assertThat(
            fits(Cloakroom.class, new Timeline().call("leave", coat, 1L).call("leave", coat, null)))
        .isTrue();
    assertThat(
            fits(Cloakroom.class, new Timeline().call("leave", coat, 1L).call("leave", coat, 2L)))
        .isFalse();
  }

  @Test
  void aResultInAFileThatCannotBeComparedIsNoted() {
    PlainClassSpec spec = PlainClassSpec.of(Cloakroom.class);
    after(spec, new Timeline().call("leave", "a", 1L));
    assertThat(spec.takeNotCompared()).isNull();
    after(spec, new Timeline().call("leave", "a", 1L).call("ticket", "a", "the first"));
    assertThat(spec.takeNotCompared()).contains("another class");
  }

  @Test
  void anExceptionIsAResult() {
    Threw threw = new Threw("java.lang.IllegalStateException");
    assertThat(fits(Bank.class, new Timeline().call("deposit", List.of("a", 1), threw))).isTrue();
    assertThat(fits(Bank.class, new Timeline().call("deposit", List.of("a", 1), 1))).isFalse();
    assertThat(fits(Bank.class, new Timeline().call("open", "a", threw))).isFalse();
  }

  @Test
  void statesAreEqualByShapeAndAStepLeavesTheEarlierOneAlone() {
    PlainClassSpec spec = PlainClassSpec.of(Bank.class);
    Frozen ab = after(spec, new Timeline().call("open", "a", null).call("open", "b", null));
    Frozen ba = after(spec, new Timeline().call("open", "b", null).call("open", "a", null));
    assertThat(ab).isEqualTo(ba).hasSameHashCodeAs(ba).isNotEqualTo(spec.initial());
    assertThat(spec.initial()).isEqualTo(PlainClassSpec.of(Bank.class).initial());
  }

  @Test
  void aLongChainIsCopiedWithoutRecursion() {
    LinkedStack stack = new LinkedStack();
    IntStream.range(0, 30_000).forEach(stack::push);
    Frozen frozen = Frozen.of(stack, new IdentityHashMap<>());
    assertThat(Frozen.of(frozen.thaw(), new IdentityHashMap<>())).isEqualTo(frozen);
  }

  @Test
  void aTokenIsPassedAsItsObjectAndComesBackAsTheToken() {
    Token first = new Token("Thread#1", new Thread(() -> {}));
    Token second = new Token("Thread#2", new Thread(() -> {}));
    Timeline calls = new Timeline().call("put", first, null).call("put", second, null);
    assertThat(fits(Shelf.class, calls.call("take", null, first))).isTrue();
    assertThat(fits(Shelf.class, calls.call("take", null, first))).isFalse();
  }

  @Test
  void anUnfitClassOrCallIsExplained() {
    assertThatThrownBy(() -> PlainClassSpec.of(Token.class))
        .hasMessageContaining("constructor with no argument");
    assertThatThrownBy(() -> PlainClassSpec.of(HoldsARandom.class))
        .hasMessageContaining("cannot copy a java.util.Random");
    assertThatThrownBy(() -> fits(Bank.class, new Timeline().call("opem", "a", null)))
        .isInstanceOf(SpecException.class)
        .hasMessageContainingAll("Bank", "Did you mean 'open'?");
    assertThatThrownBy(() -> fits(Bank.class, new Timeline().call("open", 1, null)))
        .hasMessageContaining("fit none of");
  }
}
