package io.linwatch.internal.check.listed;

import io.linwatch.internal.history.Unchecked;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One way in which the history so far may have been linearized. It is immutable.
 *
 * <p>An <i>effect</i> is a step that some pending call took, and must answer for when it responds.
 * A <i>chance</i> is a moment at which pending calls could have taken effect without a trace: they
 * would have changed nothing, or been overwritten at once, or the state was unknown. A chance binds
 * nobody, so noting it replaces two possibilities (taken, not yet taken) with one.
 *
 * @param <S> the spec's state
 */
final class Possibility<S> {
  /** The most chances kept for one set of twins, such as the values that a stalled read passed. */
  private static final int MOST_CHANCES = 64;

  /** Null if it may be anything. */
  final @Nullable S state;

  final Mark[] effects;
  final Mark[] chances;

  Possibility(@Nullable S state, Mark[] effects, Mark[] chances) {
    this.state = state;
    this.effects = effects;
    this.chances = chances;
  }

  /**
   * A state reached from an unknown one, in which any of the pending calls may have been served.
   */
  static <S> Possibility<S> afterUnknown(@Nullable S state, List<Twins> pending) {
    Mark[] chances =
        pending.stream()
            .map(twins -> Mark.now(twins, Unchecked.UNKNOWN_STATE))
            .toArray(Mark[]::new);
    return new Possibility<>(state, Mark.NONE, chances);
  }

  int taken(Twins twins) {
    return Mark.end(effects, twins) - Mark.first(effects, twins);
  }

  Possibility<S> in(S next) {
    return new Possibility<>(next, effects, chances);
  }

  Possibility<S> after(Mark effect, S next) {
    int at = Mark.end(effects, effect.twins());
    Mark[] more = Arrays.copyOf(effects, effects.length + 1);
    System.arraycopy(effects, at, more, at + 1, effects.length - at);
    more[at] = effect;
    return new Possibility<>(next, more, chances);
  }

  /** Adds chances, given in order. Returns this possibility if it had them all. */
  Possibility<S> withChances(List<Mark> offered, boolean presumeCrashed) {
    List<Mark> all = new ArrayList<>();
    for (Mark chance : offered) {
      if (!chance.twins().dispensable(presumeCrashed) && Mark.covering(chances, chance) == null) {
        all.add(chance);
      }
    }
    if (all.isEmpty()) {
      return this;
    }
    Mark[] fresh = all.toArray(Mark.NONE);
    for (Mark chance : chances) {
      if (Mark.covering(fresh, chance) == null) {
        all.add(chance);
      }
    }
    all.sort(Mark.ORDER);
    for (int i = 0; i + MOST_CHANCES < all.size(); i++) {
      if (all.get(i).twins() == all.get(i + MOST_CHANCES).twins()) {
        Mark oldest = all.get(i + 1);
        Mark forgotten = new Mark(oldest.twins(), Unchecked.TOO_MANY_STATES, oldest.eligible());
        all.removeIf(forgotten::covers);
        all.add(i, forgotten);
      }
    }
    return new Possibility<>(state, effects, all.toArray(Mark.NONE));
  }

  /**
   * Removes one of some twins, together with the effect that it answers for (-1 for none).
   *
   * @return null if the others cannot answer for the effects that are left. They can if the n-th
   *     oldest effect has at least n calls eligible, which is Hall's condition for nested sets
   */
  @Nullable Possibility<S> without(Twins twins, int member, int claimed) {
    int rank = 0;
    for (int i = Mark.first(effects, twins);
        i < effects.length && effects[i].twins() == twins;
        i++) {
      if (i != claimed && eligibleWithout(effects[i], member) < ++rank) {
        return null;
      }
    }
    return new Possibility<>(
        state, without(effects, twins, member, claimed), without(chances, twins, member, -1));
  }

  private static Mark[] without(Mark[] marks, Twins twins, int member, int skipped) {
    if (Mark.first(marks, twins) == Mark.end(marks, twins)) {
      return marks;
    }
    Mark[] left = new Mark[marks.length];
    int size = 0;
    for (int i = 0; i < marks.length; i++) {
      Mark mark = marks[i];
      if (mark.twins() != twins) {
        left[size++] = mark;
      } else if (i != skipped && eligibleWithout(mark, member) > 0) {
        left[size++] = new Mark(twins, mark.result(), eligibleWithout(mark, member));
      }
    }
    return Arrays.copyOf(left, size);
  }

  private static int eligibleWithout(Mark mark, int member) {
    return mark.eligible() > member ? mark.eligible() - 1 : mark.eligible();
  }

  /**
   * Whether this allows every future that the other does. It does if it has the same state, and for
   * each of the other's marks has one as good or needs none, and has no further effect. So of two
   * that differ only in how many crashed calls they have spent, the thriftier wins.
   */
  boolean dominates(Possibility<S> other, boolean presumeCrashed) {
    int matched = 0;
    for (Mark theirs : other.effects) {
      boolean dispensable = theirs.twins().dispensable(presumeCrashed);
      if (matched < effects.length
          && (effects[matched].covers(theirs)
              || (presumeCrashed
                  && theirs.twins().open()
                  && effects[matched].twins() == theirs.twins()))) {
        matched++;
      } else if (!dispensable && Mark.covering(chances, theirs) == null) {
        return false;
      }
    }
    if (matched < effects.length) {
      return false;
    }
    for (Mark theirs : other.chances) {
      if (!theirs.twins().dispensable(presumeCrashed) && Mark.covering(chances, theirs) == null) {
        return false;
      }
    }
    return Objects.equals(state, other.state);
  }

  /** A hash of the state and of those effects that a dominating possibility usually shares. */
  int kinship(boolean presumeCrashed) {
    long hash = Objects.hashCode(state);
    for (Mark effect : effects) {
      Twins twins = effect.twins();
      if (!twins.overwrites && !twins.dispensable(presumeCrashed)) {
        hash = hash * 0x9E3779B97F4A7C15L + twins.id + 1;
      }
    }
    return Long.hashCode(hash);
  }
}
