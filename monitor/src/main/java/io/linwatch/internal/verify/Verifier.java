package io.linwatch.internal.verify;

import io.linwatch.internal.history.History;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.specs.ClaimSpec;
import io.linwatch.internal.specs.CollectionSpec;
import io.linwatch.internal.verify.Ruling.Decision;
import io.linwatch.internal.verify.Search.Answer;
import io.linwatch.spec.Spec;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Looks for a slice of the log that has no linearization, trying small ones first. Only {@link
 * #proves} can confirm an accusation; the rest chooses slices, and cannot make a false alarm.
 */
public final class Verifier {
  /** Copying so many calls takes about as long as a step. */
  private static final int CALLS_PER_STEP = 8;

  /** A search gets so many steps for each call, and some more: few, if it is only a quick try. */
  private static final long PER_CALL = 16;

  private static final int QUICK = 2_000;

  /** How many of the latest calls are tried. The first gives a reader some context. */
  private static final int[] WINDOWS = {64, 8, 32, 256, 2_048};

  /** How many of a collection's latest calls are tried when credit is short. */
  private static final int TAIL = 12;

  private static final int SHOWN = 32;

  private final Spec<?> spec;
  private final Function<History, Set<?>> hint;
  private final long mostSteps;
  private final Effort effort;

  /** A proof must be of a violation after this position, and not one that is already counted. */
  private long since;

  private @Nullable History proof;
  private Answer last = Answer.UNDECIDED;

  /**
   * A verifier for one accusation.
   *
   * @param hint guesses which of a collection's values a violation can do without; it may be wrong
   * @param mostSteps the limit for one search, which bounds its memory
   */
  public Verifier(Spec<?> spec, Function<History, Set<?>> hint, long mostSteps, Effort effort) {
    this.spec = spec;
    this.hint = hint;
    this.mostSteps = mostSteps;
    this.effort = effort;
  }

  /**
   * Rules on the claim that a call cannot be explained.
   *
   * @param end the position up to which the history is judged: the call's response, or a later one
   */
  public Ruling rule(CallLog log, Operation accused, long end) {
    int index = log.indexOf(accused.respondedAt());
    if (index < 0) {
      return Ruling.undecided(accused);
    }
    log.group();
    accused = log.calls[index];
    History all =
        log instanceof ElementLog elements
            ? tryElements(elements, index, end)
            : tryPartition((PartitionLog) log, index, end);
    if (proof != null) {
      log.convictedAt = end;
      log.convict(index, end);
      return new Ruling(Decision.CONFIRMED, accused.copy(), proof.copy());
    }
    // A tracker may know more than the log about a collection's unknown start.
    boolean fits = log instanceof ElementLog ? last == Answer.LINEARIZABLE : last.fits();
    // After a violation the two may rightly differ, since they forget different things.
    boolean refuted = fits && !log.lossy && log.convictedAt == 0;
    return new Ruling(
        refuted ? Decision.REFUTED : Decision.UNDECIDED, accused.copy(), latest(all, SHOWN).copy());
  }

  /**
   * Decides a history that is all in memory, with no accusation to go by. Its partitions take
   * turns, with growing limits, so that a hard one does not hide a plain violation in another.
   */
  public Search.Result decide(History whole) {
    History history = Slices.until(whole, Operation.NEVER - 1);
    Collection<History> undecided = Slices.partitions(spec, history);
    Answer answer = Answer.LINEARIZABLE;
    for (int share = 512; !undecided.isEmpty() && share > 0; share /= 8) {
      List<History> hard = new ArrayList<>();
      for (History part : undecided) {
        long limit = mostSteps / share + PER_CALL * part.operations().size();
        Search.Result result = Search.run(spec, part, limit, effort);
        switch (result.answer()) {
          case VIOLATION -> {
            return result;
          }
          case UNDECIDED -> {
            Search.Result near =
                searchNear(part, result.blockedAt(), mostSteps / Math.min(share, 8));
            if (near != null) {
              return near;
            }
            hard.add(part);
          }
          case FITS_UNKNOWN_STATE -> answer = result.answer();
          case LINEARIZABLE -> {}
        }
      }
      undecided = hard;
    }
    return new Search.Result(undecided.isEmpty() ? answer : Answer.UNDECIDED, 0);
  }

  /** A search that cannot try all orders of the calls before a response can try those near it. */
  private Search.@Nullable Result searchNear(History history, long response, long steps) {
    for (int events = 32; events <= 512 && !(spec instanceof CollectionSpec); events *= 4) {
      History slice =
          Slices.after(spec, Slices.until(history, response + events), response - events);
      Search.Result result = Search.run(spec, slice, steps, effort);
      if (result.answer() == Answer.VIOLATION) {
        proof = slice;
        return result;
      }
    }
    return null;
  }

  /** The slice in which {@link #decide} found a violation, if it needed one. */
  public @Nullable History proof() {
    return proof;
  }

  /** Tries ever more of the calls on the accused's partition. Returns the most that it tried. */
  private History tryPartition(PartitionLog log, int index, long end) {
    for (int count : WINDOWS) {
      PartitionLog.Latest latest = log.latest(index, end, count);
      History slice = latest.history();
      if (provesByClaims(slice, log.calls[index])
          || provesQuickly(slice)
          || (latest.all() && last.fits())
          || !effort.spend(0)) {
        last = latest.all() ? last : Answer.UNDECIDED;
        return slice;
      }
    }
    History all = log.latest(index, end, Integer.MAX_VALUE).history();
    if (!provesByClaims(all, log.calls[index]) && !provesByTail(all)) {
      proves(all, mostSteps);
    }
    return all;
  }

  /** Tries the calls on the accused's object, owner or id, and then on all that still seem held. */
  private boolean provesByClaims(History slice, Operation accused) {
    if (!(spec instanceof ClaimSpec<?> claims) || claims.subject(accused) == null) {
      return false;
    }
    Set<@Nullable Object> held = new HashSet<>();
    for (Operation call : slice.operations()) {
      if (claims.frees(call)) {
        held.remove(claims.subject(call));
      } else if (!claims.refused(call)) {
        held.add(claims.subject(call));
      }
    }
    held.add(claims.subject(accused));
    return provesQuickly(
            Slices.onSubjects(claims, slice, Collections.singleton(claims.subject(accused))))
        || provesQuickly(Slices.onSubjects(claims, slice, held));
  }

  /** Tries the calls on a few values, and then all of them. Returns those since the last proof. */
  private History tryElements(ElementLog log, int index, long end) {
    CollectionSpec<?> collection = log.spec;
    Operation accused = log.calls[index];
    since = log.convictedAt;
    if (log.dropsValues()
        && (provesQuickly(log.fewValues(index, end, false))
            || provesByOverdrawn(log, index, end)
            || (effort.spend(log.size / CALLS_PER_STEP / 4)
                && provesQuickly(log.fewValues(index, end, true))))) {
      return Objects.requireNonNull(proof);
    }
    // In a flood, the latest calls may do, and the whole log may be more than can be afforded.
    History tail = log.tail(Math.max(0, index - TAIL), end);
    int cost = log.size / 2;
    if ((effort.left() < mostSteps + cost && provesQuickly(tail))
        || effort.left() < cost
        || !effort.spend(cost)) {
      last = Answer.UNDECIDED;
      return tail;
    }
    History all = log.upTo(end);
    History recent = since > log.cut ? Slices.after(spec, all, since) : all;
    // What was held at an earlier violation may be lost, and an unknown start excuses nearly all.
    Set<@Nullable Object> unreliable = new HashSet<>(Slices.mayBeFromStart(collection, all));
    for (Operation call : all.operations()) {
      if (call.invokedAt() < since) {
        unreliable.add(Slices.value(collection, call));
      }
    }
    unreliable.remove(Slices.value(collection, accused));
    unreliable.remove(null);
    History reliable = Slices.withoutValues(collection, all, unreliable);
    boolean unused =
        provesByHint(collection, reliable)
            || provesByTail(recent)
            || provesQuickly(reliable)
            || provesQuickly(recent)
            || provesByHint(collection, recent)
            || proves(recent, mostSteps);
    return recent;
  }

  /** Such a fault may lie before the last violation, since it is not that one. */
  private boolean provesByOverdrawn(ElementLog log, int index, long end) {
    since = 0;
    History slice;
    do {
      slice = log.takeOverdrawn(index, end);
    } while (slice != null && !provesQuickly(slice) && effort.spend(1));
    since = log.convictedAt;
    return proof != null;
  }

  private boolean provesByHint(CollectionSpec<?> spec, History history) {
    Set<?> needless = hint.apply(history);
    return !needless.isEmpty() && proves(Slices.withoutValues(spec, history, needless), mostSteps);
  }

  /** Tries ever more of the latest calls. */
  private boolean provesByTail(History history) {
    int size = history.operations().size();
    for (int count = 4; count < size && effort.spend(size / CALLS_PER_STEP); count *= 2) {
      if (proves(latest(history, count), mostSteps / 4)) {
        return true;
      }
    }
    return false;
  }

  /** The history from just before so many of its last responses. */
  private History latest(History history, int count) {
    long[] responses =
        history.operations().stream()
            .mapToLong(Operation::respondedAt)
            .filter(position -> position != Operation.NEVER)
            .sorted()
            .toArray();
    int dropped = responses.length - count;
    return dropped <= 0 ? history : Slices.after(spec, history, responses[dropped - 1]);
  }

  private boolean provesQuickly(History slice) {
    return proves(slice, QUICK);
  }

  private boolean proves(History slice, long steps) {
    Search.Result result =
        Search.run(spec, slice, steps + PER_CALL * slice.operations().size(), effort);
    last = result.answer();
    if (result.answer() == Answer.VIOLATION && result.blockedAt() > since) {
      proof = slice;
    }
    return proof != null;
  }
}
