package io.linwatch.agent.internal.replica.run;

import io.linwatch.agent.internal.replica.calls.Answer;
import io.linwatch.agent.internal.replica.calls.CallDetails;
import io.linwatch.agent.internal.replica.calls.CallRecord;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Gives a replay the answers that the real call got, site by site and in order.
 *
 * <p>A real call that had to try again asked more often than its replay does, and it is the last
 * try that counted. So after a replay that leaves answers over, others are run: variant {@code n}
 * drops the surplus at each site before that site's {@code n}th question.
 */
final class Answers {
  private static final int MOST_VARIANTS = 3;

  private final Answer[] answers;
  private final int count;
  private final BitSet used = new BitSet(0);
  private final Map<Integer, Integer> surplus;
  private final int variant;

  /** How often each site's answer has mattered. */
  private final Map<Integer, Integer> asked = new HashMap<>(0);

  /**
   * @param call null if it is still running, so that nothing can be read of it
   */
  Answers(@Nullable CallRecord call, int variant, Map<Integer, Integer> surplus) {
    CallDetails given = call == null ? null : call.answers();
    answers = given == null ? new Answer[0] : given.answers;
    count = given == null ? 0 : given.answerCount;
    this.variant = variant;
    this.surplus = surplus;
  }

  /** The next answer at a site whose instruction is replayed, along with all that it leads to. */
  @Nullable Answer passing(int site, @Nullable Object holder) {
    int index = next(site, holder);
    return index < 0 ? null : answers[index];
  }

  /** The same, where the answer makes a difference. */
  @Nullable Answer needed(int site, @Nullable Object holder) {
    makeRoom(site);
    return passing(site, holder);
  }

  /** The next answer at a site whose call is not replayed, nor anything that it led to. */
  @Nullable Answer instead(int site, boolean matters, Predicate<Answer> fits) {
    if (matters) {
      makeRoom(site);
    }
    int index = used.nextClearBit(0);
    while (index < count && (answers[index].site != site || !fits.test(answers[index]))) {
      index = used.nextClearBit(index + 1);
    }
    if (index >= count) {
      return null;
    }
    used.set(index);
    Answer answer = answers[index];
    if (answer.end < 0) {
      throw new Stop("it is not known how one of its calls to the outside ended");
    }
    for (int i = index + 1; i < answer.end; i++) {
      if (answers[i].site == Answer.REENTRY) {
        throw new Stop("outside code that it called has changed the object in turn");
      }
      used.set(i);
    }
    return answer;
  }

  /** The interruption that ended the real call's wait at a site, if one did. */
  @Nullable Throwable interruption(int site) {
    for (int i = 0; i < count; i++) {
      if (answers[i].site == site
          && answers[i].thrown instanceof InterruptedException thrown
          && !used.get(i)) {
        used.set(i);
        return thrown;
      }
    }
    return null;
  }

  private void makeRoom(int site) {
    if (asked.merge(site, 1, Integer::sum) == variant) {
      for (int n = surplus.getOrDefault(site, 0); n > 0; n--) {
        next(site, null);
      }
    }
  }

  private int next(int site, @Nullable Object holder) {
    for (int i = used.nextClearBit(0); i < count; i = used.nextClearBit(i + 1)) {
      if (answers[i].site == site && (holder == null || Slots.same(answers[i].holder, holder))) {
        used.set(i);
        return i;
      }
    }
    return -1;
  }

  boolean anyAsked() {
    return !asked.isEmpty();
  }

  /** How many answers are left at each site whose answers mattered. */
  Map<Integer, Integer> left() {
    Map<Integer, Integer> left = Map.of();
    for (int i = used.nextClearBit(0); i < count; i = used.nextClearBit(i + 1)) {
      if (asked.containsKey(answers[i].site)) {
        left = left.isEmpty() ? new HashMap<>() : left;
        left.merge(answers[i].site, 1, Integer::sum);
      }
    }
    return left;
  }

  /** How many variants there are after this first replay. */
  int variants(Map<Integer, Integer> left) {
    return Math.min(
        MOST_VARIANTS,
        left.keySet().stream().mapToInt(site -> asked.getOrDefault(site, 0)).max().orElse(0));
  }
}
