package io.linwatch.internal.track;

import io.linwatch.internal.history.Operation;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** Makes a failing script short enough to read: fewer calls, less overlap, no early results. */
public final class ScriptShrinker {
  /** Beyond so many calls it would take too long to try each pair. */
  private static final int MOST_FOR_PAIRS = 80;

  private final Predicate<Script> fails;
  private Script best;

  private ScriptShrinker(Script script, Predicate<Script> fails) {
    this.best = script;
    this.fails = fails;
  }

  public static Script shrink(Script script, Predicate<Script> fails) {
    ScriptShrinker shrinker = new ScriptShrinker(script, fails);
    for (String before = ""; !before.equals(shrinker.best.toString()); ) {
      before = shrinker.best.toString();
      shrinker.round();
    }
    return shrinker.best;
  }

  private void round() {
    attempt(new Script(best.spec(), best.budget(), best.operations(), Set.of()));
    for (int length = size() / 2; length > 0; length /= 2) {
      for (int from = size() - length; from >= 0; from -= length) {
        List<Operation> fewer = new ArrayList<>(best.operations());
        fewer.subList(from, from + length).clear();
        attempt(fewer);
      }
    }
    if (size() <= MOST_FOR_PAIRS) {
      dropPairs();
      separateCalls();
    }
  }

  /** An element's way in and its way out can often go only together. */
  private void dropPairs() {
    for (int first = 0; first < size(); first++) {
      for (int second = first + 1; second < size(); second++) {
        List<Operation> fewer = new ArrayList<>(best.operations());
        fewer.remove(second);
        fewer.remove(first);
        attempt(fewer);
      }
    }
  }

  /** Moves each response ahead of another call's invocation that comes just before it. */
  private void separateCalls() {
    for (int i = 1; i < best.toString().split(", ", -1).length; i++) {
      String[] halves = best.toString().split(": ", 2);
      List<String> events = new ArrayList<>(List.of(halves[1].split(", ", -1)));
      String[] earlier = events.get(i - 1).split(" ", -1);
      String[] later = events.get(i).split(" ", -1);
      if (ScriptText.isResponse(later)
          && !ScriptText.isResponse(earlier)
          && !earlier[0].equals(later[0])) {
        Collections.swap(events, i - 1, i);
        attempt(ScriptText.read(halves[0] + ": " + String.join(", ", events)));
      }
    }
  }

  private int size() {
    return best.operations().size();
  }

  private void attempt(List<Operation> operations) {
    if (!operations.isEmpty()) {
      attempt(new Script(best.spec(), best.budget(), operations, best.early()));
    }
  }

  private void attempt(Script simpler) {
    best = fails.test(simpler) ? simpler : best;
  }
}
