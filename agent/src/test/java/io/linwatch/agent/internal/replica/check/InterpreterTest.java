package io.linwatch.agent.internal.replica.check;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.agent.internal.replica.calls.CallRecord;
import io.linwatch.agent.internal.replica.heap.Heap;
import io.linwatch.agent.internal.replica.heap.State;
import io.linwatch.agent.internal.replica.run.Replayer;
import java.lang.reflect.Method;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.StampedLock;
import java.util.function.LongUnaryOperator;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The reference is the JVM itself. */
class InterpreterTest {
  record Point(int x, long y, String name) {}

  enum Colour {
    RED,
    GREEN
  }

  /** Each method takes two numbers, and returns something that depends on them and on the state. */
  @SuppressWarnings({"UnnecessaryLambda", "OperatorPrecedence"})
  static final class Assorted {
    private final Map<Integer, String> hashed = new HashMap<>();
    private final Map<Point, Long> concurrent = new ConcurrentHashMap<>();
    private final TreeMap<String, List<Integer>> sorted = new TreeMap<>(Comparator.reverseOrder());
    private final Deque<Integer> deque = new ArrayDeque<>();
    private final BlockingQueue<Integer> blocking = new LinkedBlockingQueue<>(3);
    private final Queue<Integer> linked = new ConcurrentLinkedQueue<>();
    private final Map<Colour, AtomicInteger> colours = new EnumMap<>(Colour.class);
    private final BitSet bits = new BitSet();
    private final long[][] grid = new long[3][3];
    private final byte[] bytes = new byte[4];
    private final StampedLock stamped = new StampedLock();
    private final LongAdder adder = new LongAdder();
    private final LongUnaryOperator twice = n -> 2 * n + adder.sum();
    private double total;
    private char letter;

    long ints(int a, int b) {
      return (a * b + (a >> b) + (a >>> b) + (b << a) - (a & b | ~a ^ b)) * 31L
          + a / b
          + a % b
          + (byte) a
          + (short) b
          + (char) -a;
    }

    long longs(int a, int b) {
      long x = a * 0x1234_5678_9ABCL;
      return ((x >> b) + (x >>> b) + (x << b) - (x & b | -x ^ b))
          + x / b
          + x % b
          + (x < b ? 1 : 2)
          + (int) x;
    }

    double fractions(int a, int b) {
      float f = (float) a / b;
      double d = (double) b / a;
      total += f < d || d >= 3 ? (long) (f * f % 7) : (int) (d % 3) - (float) -d;
      return total + Math.max(-f, d - f);
    }

    int arrays(int a, int b) {
      bytes[a & 3] += (byte) (b * 77);
      grid[a % 4][b & 1] += bytes[b & 3]++;
      System.arraycopy(bytes, 0, bytes, 1, a & 3);
      return Arrays.deepHashCode(grid)
          + Arrays.hashCode(bytes.clone())
          + (Arrays.equals(bytes, new byte[4]) ? 1 : 0);
    }

    String text(int a, int b) {
      letter = (char) ('a' + (a & 15));
      String joined =
          String.join(
              "-", "x" + a + letter + (a > b), String.format("%04d %s", b, new Point(a, b, null)));
      return switch (joined.length() % 3) {
        case 0 -> new StringBuilder(joined).reverse().append(1.5f).toString();
        case 1 ->
            joined.split("-", -1)[1].toUpperCase(Locale.ROOT)
                + new String(joined.toCharArray(), 1, 2);
        default -> joined.substring(a) + deque;
      };
    }

    String maps(int a, int b) {
      concurrent.merge(new Point(a, b & 1, "p"), 1L, Long::sum);
      colours
          .computeIfAbsent(a % 2 == 0 ? Colour.RED : Colour.GREEN, unused -> new AtomicInteger())
          .addAndGet(b);
      return a < b
          ? hashed.put(a * 64, "v" + b)
          : hashed.remove(b * 16) + colours.toString() + concurrent.size();
    }

    Map<Boolean, List<Integer>> streams(int a, int b) {
      sorted.computeIfAbsent("k" + (a & 7), unused -> new ArrayList<>()).add(b);
      return sorted.values().stream()
          .flatMap(List::stream)
          .distinct()
          .sorted()
          .limit(9)
          .collect(Collectors.partitioningBy(n -> n > a));
    }

    Optional<Point> queues(int a, int b) {
      if (a > 0) {
        deque.push(b);
        linked.add(a);
        return blocking.offer(a)
            ? Optional.empty()
            : Optional.of(new Point(blocking.remove(), 0, "full"));
      }
      return Optional.ofNullable(linked.poll())
          .map(first -> new Point(first, deque.removeLast(), "head"));
    }

    long locks(int a, int b) {
      long stamp = stamped.writeLock();
      try {
        bits.flip(a);
        adder.add(b);
        return twice.applyAsLong(bits.nextSetBit(0));
      } catch (IndexOutOfBoundsException negative) {
        return new BigDecimal(a).divide(BigDecimal.valueOf(b), RoundingMode.UP).longValueExact();
      } finally {
        stamped.unlockWrite(stamp);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void everyCallGivesWhatTheJvmGaveAndLeavesTheSameState(long seed) throws Exception {
    Recordings real = new Recordings(new Assorted());
    Heap heap = new Heap(real.copy());
    Replayer replayer = new Replayer(heap);
    State state = heap.first();
    Random random = new Random(seed);
    Set<Boolean> threw = new HashSet<>();
    for (int i = 0; i < 1_500; i++) {
      Method method = real.methods.get(random.nextInt(real.methods.size()));
      CallRecord call = real.call(method, random.nextInt(-20, 40), random.nextInt(-9, 70));
      // A first try is thrown away, so that each call also runs after an undo.
      replayer.run(state, call, true, false);
      Replayer.Outcome outcome = replayer.run(state, call, true, false).get(0);

      assertThat(outcome.fit())
          .as("call %d, %s: %s, %s", i, call.method, outcome.why(), call.returned)
          .isEqualTo(Replayer.Fit.SAME);
      threw.add(outcome.threw());
      state = outcome.next();
    }
    assertThat(threw).hasSize(2);
    assertThat(state.doubt).isNull();
    assertThat(heap.matches(state, real.copy())).isTrue();
    assertThat(heap.matches(heap.first(), real.copy())).isFalse();
  }

  @Test
  void aResultThatDiffersDeepInsideDoesNotFit() throws Exception {
    Recordings real = new Recordings(new Assorted());
    Heap before = new Heap(real.copy());
    real.call(real.method("streams"), 1, 5);

    CallRecord second = real.call(real.method("streams"), 1, 6);

    assertThat(new Replayer(before).run(before.first(), second, true, false).get(0).fit())
        .isEqualTo(Replayer.Fit.DIFFERENT);
  }
}
