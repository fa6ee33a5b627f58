package io.linwatch.internal.track.order;

import io.linwatch.internal.track.Budget;
import io.linwatch.internal.track.order.Linearizer.Ending;
import io.linwatch.internal.track.order.SearchCall.Advice;
import io.linwatch.internal.track.order.SearchCall.Kind;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs the search again when undoing its latest moves does not help, because the wrong one lies
 * further back.
 *
 * <p>In a full queue, a place goes to one of two running insertions, and which was right shows a
 * whole turnover later. So a retry goes back to the insertions, and advises them to come in the
 * order in which their elements are now known to leave. If that fails too, it draws at random when
 * the removals near the failure took effect.
 */
final class Retries {
  private static final int PATIENCE = 64;

  /** The moves that each call earns for the retries, and that one failure may take. */
  private static final int STEPS_PER_CALL = 64;

  /** So many rounds before a failure hold nearly all its causes, unless a guess has lasted. */
  private static final int NEAR = 32;

  private static final long FAR_FUTURE = 1L << 60;

  private final Linearizer search;
  private final long mostCredit;
  private final SplittableRandom random = new SplittableRandom(0);
  private long credit;
  private final List<Advice> drawn = new ArrayList<>(0);

  /** The round that no search got past, after a failure. */
  long blockedIn;

  Retries(Linearizer search, Budget budget) {
    this.search = search;
    mostCredit = (long) STEPS_PER_CALL * budget.possibilities();
    credit = mostCredit / 16;
  }

  /**
   * Finds an order up to the goal.
   *
   * @param thorough whether to spend all the credit on it, if need be
   */
  Ending solve(boolean thorough) {
    long fresh = Math.max(0, search.goal + 1 - search.round);
    credit = Math.min(mostCredit, credit + STEPS_PER_CALL * fresh);
    search.advised = false;
    if (guessLasts() && fresh > search.held.size / 4 + 1) {
      advise();
    }
    Ending ending = search.run(PATIENCE);
    blockedIn = search.furthest;
    int failures = 0;

    while (ending != Ending.FOUND
        && (ending == Ending.STOPPED || search.advised || search.held.unseenUntil > 0)) {
      long before = search.steps;
      if (credit <= 0 || failures >= (thorough ? 24 : 48)) {
        return thorough ? exhaust() : Ending.STOPPED;
      }
      ending = failures >= 2 && mayHaveMissedUnseen() ? retryWithMoreUnseen() : retry(failures++);
      if (search.furthest > blockedIn) {
        blockedIn = search.furthest;
        failures = mayHaveMissedUnseen() ? failures : 0;
      } else if (search.furthest < blockedIn || random.nextInt(4) == 0) {
        for (Advice advice : drawn) {
          advice.notBefore = 0;
          advice.guess = 0;
        }
      }
      drawn.clear();
      credit -= search.steps - before;
    }
    return ending;
  }

  /** Where values repeat, an older copy may have been taken for the first known element. */
  private boolean mayHaveMissedUnseen() {
    HeldElements held = search.held;
    return held.unseen.doubt() > 0
        && held.unseenGoneIn >= search.oldest
        && held.unseenGoneIn > held.unseenUntil;
  }

  private Ending retryWithMoreUnseen() {
    search.held.unseenUntil = search.held.unseenGoneIn;
    goBackTo(search.held.unseenGoneIn);
    search.advised = false;
    return search.run(PATIENCE);
  }

  private boolean guessLasts() {
    return search.held.guessedIn >= search.oldest && search.held instanceof HeldInRow;
  }

  private Ending retry(int failures) {
    long reach = 2L << (failures / 8);
    long from = blockedIn - reach;
    List<SearchCall> near = new ArrayList<>();
    for (long round = Math.max(search.oldest, from); round <= search.horizon; round++) {
      SearchCall call = search.dueIn(round);
      if (call.first <= blockedIn) {
        near.add(call);
        from = Math.min(from, call.first);
      }
    }

    boolean lasts = guessLasts();
    if (lasts) {
      goBackTo(from);
      long[] inserted = {from};
      search.held.forEach(held -> inserted[0] = Math.min(inserted[0], held.first));
      from = Math.max(inserted[0], from - (4L << (failures / 16)) * search.held.size) - reach;
    }
    goBackTo(from);
    near.removeIf(call -> call.kind == Kind.ADD || call.kind == Kind.LIMIT);
    for (int i = failures == 0 || near.isEmpty() ? 0 : 1 + random.nextInt(1 + failures / 4);
        i > 0;
        i--) {
      SearchCall call = near.get(random.nextInt(near.size()));
      Advice advice = call.advice();
      drawn.add(advice);
      long round =
          random.nextBoolean()
              ? call.last
              : random.nextBoolean() ? call.first : random.nextLong(call.first, call.last + 1);
      advice.notBefore = random.nextBoolean() ? round : 0;
      advice.guess = round;
    }
    search.advised = false;
    if (lasts && failures % 8 != 7) {
      advise();
    }
    return search.run(PATIENCE * reach);
  }

  private void goBackTo(long round) {
    search.goBackTo(Math.max(search.oldest, round));
  }

  /** Searches without advice, so that finding nothing means that there is nothing. */
  private Ending exhaust() {
    search.held.unseenUntil = 0;
    search.advised = false;
    long before = search.steps;
    Ending ending = search.run(Math.max(credit, mostCredit / STEPS_PER_CALL));
    credit -= search.steps - before;
    blockedIn = Math.max(blockedIn, search.furthest);
    return ending;
  }

  /** Pairs each coming removal with an insertion of its value, and ranks the insertions by that. */
  private void advise() {
    search.advised = true;
    List<SearchCall> coming = search.comingInsertions();
    Map<@Nullable Object, Deque<SearchCall>> copies = new HashMap<>(4 * coming.size());
    Consumer<SearchCall> note =
        element -> copies.computeIfAbsent(element.value, value -> new ArrayDeque<>(1)).add(element);
    search.held.forEach(note);
    long unseenFrom = search.horizon + 1;
    for (int i = 0; i < search.others.size(); i++) {
      SearchCall call = search.others.get(i);
      boolean mayTakeAny = call.kind == Kind.TAKE && call.value == null;
      unseenFrom = mayTakeAny ? Math.min(unseenFrom, call.first) : unseenFrom;
    }
    int noted = 0;
    for (SearchCall insertion : coming) {
      insertion.advice().notBefore = 0;
      insertion.advice().from = unseenFrom;
      insertion.advice().to = 2 * FAR_FUTURE - unseenFrom;
    }
    for (long round = search.round; round <= search.horizon; round++) {
      SearchCall call = search.dueIn(round);
      for (; noted < coming.size() && coming.get(noted).first <= round; noted++) {
        note.accept(coming.get(noted));
      }
      Deque<SearchCall> same =
          call.kind == Kind.TAKE && call.move == null ? copies.get(call.value) : null;
      if (same != null && !same.isEmpty()) {
        rank(same.getLast().front == call.front ? same.removeLast() : same.removeFirst(), call);
      }
    }
    for (int i = 0; i < coming.size(); i++) {
      SearchCall insertion = coming.get(i);
      long last = Math.min(insertion.last, insertion.first + NEAR * NEAR);
      for (int j = i + 1; j < coming.size() && coming.get(j).first <= last; j++) {
        if (MoveChooser.precedes(coming.get(j), insertion)) {
          insertion.advice().notBefore = coming.get(j).first;
        }
      }
    }
  }

  /** What leaves at the other end goes in first if it leaves first; at the same end, last. */
  private static void rank(SearchCall insertion, SearchCall removal) {
    long guess = removal.advice == null ? 0 : removal.advice.guess;
    long first = guess > 0 ? guess : removal.first;
    long last = guess > 0 ? guess : removal.last;
    Advice advice = insertion.advice();
    boolean sameEnd = insertion.front == removal.front;
    advice.from = sameEnd ? 2 * FAR_FUTURE - last : first;
    advice.to = sameEnd ? 2 * FAR_FUTURE - first : last;
  }
}
