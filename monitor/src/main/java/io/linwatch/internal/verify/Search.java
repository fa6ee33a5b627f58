package io.linwatch.internal.verify;

import io.linwatch.internal.history.History;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.specs.BuiltIns;
import io.linwatch.internal.specs.Family;
import io.linwatch.spec.Spec;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * Wing and Gong's depth-first search for a linearization, with Lowe's memory of where it has been.
 *
 * <p>A call that returned takes effect between its invocation and its response. One that is
 * inherited, or whose result is unknown, may be left out. One that never responded may take effect
 * at any later time, or never.
 *
 * <p>The search skips only moves that another move beats. A read that fits now is taken and nothing
 * else is tried, since it changes nothing. Of calls that are alike, the one that is due first goes
 * first. A place already visited with no more open calls spent has every future that this one has.
 *
 * <p>An open call is spent only once the last few responses cannot be explained without it.
 */
public final class Search {
  /** What a search found. */
  public enum Answer {
    LINEARIZABLE,
    /** The calls fit, but only by way of a state that is not known. */
    FITS_UNKNOWN_STATE,
    VIOLATION,
    /** The budget ran out. */
    UNDECIDED;

    public boolean fits() {
      return this == LINEARIZABLE || this == FITS_UNKNOWN_STATE;
    }
  }

  /**
   * An answer.
   *
   * @param blockedAt the response that no linearization gets past, or that none was found to; 0 if
   *     the calls fit
   */
  public record Result(Answer answer, long blockedAt) {}

  /**
   * Where a linearization has got to.
   *
   * @param first the index of the earliest response whose call has no place yet
   * @param done the calls after it that have, counted from it
   */
  private record Place(Object state, int first, BitSet done) {
    // A record's own methods are slow until fully compiled, and a flood of violations comes first.
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Place that
          && first == that.first
          && done.equals(that.done)
          && state.equals(that.state);
    }

    @Override
    public int hashCode() {
      return (state.hashCode() * 31 + first) * 31 + done.hashCode();
    }
  }

  /** A place, the open calls spent on the way, and whether the way led through the unknown. */
  private record Node(Place place, BitSet spent, boolean unsure) {}

  /** How many responses the search goes back before it spends an open call. */
  private static final int THRIFT = 12;

  /** A history with more open calls, and no more than so many others, is first tried loosely. */
  private static final int FEW_OPEN = 8;

  private static final int SHORT = 300;

  private final Spec<?> spec;
  private final @Nullable Sums sums;
  private final Transitions<?> transitions;
  private final List<Operation> responded = new ArrayList<>();
  private final List<Operation> open = new ArrayList<>();

  /** For each response, the indexes of the calls that are running just before it. */
  private final List<List<Integer>> running = new ArrayList<>();

  private final Map<Place, List<BitSet>> visited = new HashMap<>();
  private long steps;

  /** Whether an open call may take effect again and again. That allows more, in far fewer ways. */
  private boolean reusesOpenCalls;

  private Search(Spec<?> spec, History history) {
    this.spec = spec;
    transitions = new Transitions<>(spec, history);
    sums = Sums.of(spec, history);
    for (Operation call : history.operations()) {
      boolean needless = Slices.isOptional(call) && Slices.isRead(spec, call);
      if (call.status() != Status.FAILED && !needless) {
        (call.respondedAt() == Operation.NEVER ? open : responded).add(call);
      }
    }
    responded.sort(Comparator.comparingLong(Operation::respondedAt));
    for (int i = 0; i < responded.size(); i++) {
      running.add(new ArrayList<>(2));
      long invoked = responded.get(i).invokedAt();
      for (int j = i; j >= 0 && responded.get(j).respondedAt() > invoked; j--) {
        running.get(j).add(i);
      }
    }
  }

  /**
   * Searches the calls on one partition. Those that have not responded must be {@code OPEN}.
   *
   * @param limit the most steps for this search, which also bounds its memory
   */
  public static Result run(Spec<?> spec, History history, long limit, Effort effort) {
    Search search = new Search(spec, Slices.unreturnedAlike(spec, history));
    if (search.sums != null && search.sums.blockedAt > 0) {
      return new Result(Answer.VIOLATION, search.sums.blockedAt);
    }
    if (search.open.size() > FEW_OPEN
        && search.responded.size() <= SHORT
        && Family.of(spec) == Family.REGISTER) {
      search.reusesOpenCalls = true;
      Result loosely = search.run(limit, effort);
      if (loosely.answer == Answer.VIOLATION) {
        return loosely;
      }
      search.reusesOpenCalls = false;
      search.visited.clear();
    }
    return search.run(limit, effort);
  }

  private Result run(long limit, Effort effort) {
    Deque<Node> stack = new ArrayDeque<>();
    stack.push(new Node(new Place(transitions.first(), 0, new BitSet()), new BitSet(), false));
    Queue<Node> unspent = new PriorityQueue<>(Comparator.comparingInt(node -> -node.place.first));
    int furthest = 0;
    while (!stack.isEmpty() || !unspent.isEmpty()) {
      boolean spends =
          !unspent.isEmpty()
              && (stack.isEmpty()
                  || stack.element().place.first < unspent.element().place.first - THRIFT);
      Node node = spends ? unspent.remove() : stack.pop();
      if (node.place.first == responded.size()) {
        return new Result(node.unsure ? Answer.FITS_UNKNOWN_STATE : Answer.LINEARIZABLE, 0);
      }
      long before = steps;
      if (spends || (!overshoots(node.place) && isNew(node))) {
        furthest = Math.max(furthest, node.place.first);
        steps++;
        List<Node> moves = spends ? openMoves(node) : moves(node, unspent);
        if (!effort.spend(steps - before) || steps > limit) {
          return new Result(Answer.UNDECIDED, responded.get(furthest).respondedAt());
        }
        for (int i = moves.size() - 1; i >= 0; i--) {
          stack.push(moves.get(i));
        }
      }
    }
    return new Result(Answer.VIOLATION, responded.get(furthest).respondedAt());
  }

  private boolean overshoots(Place place) {
    if (sums == null) {
      return false;
    }
    List<Operation> early = new ArrayList<>();
    List<Operation> waiting = new ArrayList<>();
    for (int i : running.get(place.first)) {
      (place.done.get(i - place.first) ? early : waiting).add(responded.get(i));
    }
    return sums.overshoots(place.state, responded.get(place.first).respondedAt(), early, waiting);
  }

  private boolean isNew(Node node) {
    List<BitSet> earlier = visited.computeIfAbsent(node.place, place -> new ArrayList<>(1));
    steps += earlier.size() / 2;
    for (BitSet spent : earlier) {
      if (isSubset(spent, node.spent)) {
        return false;
      }
    }
    if (!earlier.isEmpty()) {
      earlier.removeIf(spent -> isSubset(node.spent, spent));
    }
    return earlier.add(node.spent);
  }

  private static boolean isSubset(BitSet part, BitSet whole) {
    for (int i = part.nextSetBit(0); i >= 0; i = part.nextSetBit(i + 1)) {
      if (!whole.get(i)) {
        return false;
      }
    }
    return true;
  }

  /** The nodes that one more call leads to, likeliest first. Open calls are left for later. */
  private List<Node> moves(Node node, Queue<Node> unspent) {
    Place place = node.place;
    Operation due = responded.get(place.first);
    boolean unsure = node.unsure || !Transitions.isExact(place.state);
    List<Node> moves = new ArrayList<>();
    if (Slices.isOptional(due)) {
      moves.add(new Node(placed(place, place.first, place.state), node.spent, node.unsure));
    }
    List<Operation> tried = new ArrayList<>();
    for (int i : running.get(place.first)) {
      Operation call = responded.get(i);
      if (!place.done.get(i - place.first)) {
        for (Object next : tryOnce(place.state, call, tried)) {
          Node move = new Node(placed(place, i, next), node.spent, unsure);
          if (changesNothing(call) && next.equals(place.state)) {
            return List.of(move);
          }
          moves.add(move);
        }
      }
    }
    if (!open.isEmpty()) {
      unspent.add(node);
    }
    return moves;
  }

  private List<Node> openMoves(Node node) {
    Place place = node.place;
    Operation due = responded.get(place.first);
    boolean unsure = node.unsure || !Transitions.isExact(place.state);
    List<Node> moves = new ArrayList<>();
    List<Operation> tried = new ArrayList<>();
    for (int i = node.spent.nextClearBit(0); i < open.size(); i = node.spent.nextClearBit(i + 1)) {
      if (open.get(i).invokedAt() < due.respondedAt()) {
        for (Object next : tryOnce(place.state, open.get(i), tried)) {
          BitSet spent = (BitSet) node.spent.clone();
          spent.set(i, !reusesOpenCalls);
          moves.add(new Node(new Place(next, place.first, place.done), spent, unsure));
        }
      }
    }
    return moves;
  }

  /** Whether it would change nothing wherever it went. A cache's miss, say, evicts the entry. */
  private boolean changesNothing(Operation call) {
    return call.status() == Status.OK
        && spec instanceof BuiltIn<?> builtIn
        && builtIn.typeOf(call).effect().onlyObserves(call.result());
  }

  /** The states after a call; none if one like it has been tried. */
  private List<Object> tryOnce(Object state, Operation call, List<Operation> tried) {
    for (Operation other : tried) {
      if (BuiltIns.alike(spec, call, other)) {
        return List.of();
      }
    }
    tried.add(call);
    steps += transitions.cost(state);
    return transitions.after(state, call);
  }

  private static Place placed(Place place, int index, Object next) {
    BitSet done = (BitSet) place.done.clone();
    done.set(index - place.first);
    int prefix = done.nextClearBit(0);
    return new Place(next, place.first + prefix, done.get(prefix, done.length()));
  }
}
