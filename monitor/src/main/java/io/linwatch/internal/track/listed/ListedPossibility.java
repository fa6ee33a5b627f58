package io.linwatch.internal.track.listed;

import io.linwatch.internal.history.Unchecked;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One way in which the history so far may have been linearized. It is immutable.
 *
 * <p>An <i>effect</i> is a step that some pending call has taken, and that its result must match
 * when it responds. If a read returns 1 while write(1) is pending, the write has an effect.
 *
 * <p>A <i>chance</i> is a moment at which pending calls could have taken effect without a trace:
 * they would have changed nothing, or been overwritten at once, or the state was unknown. If a read
 * is pending while the value goes from 0 to 1, it has the chance to return 0. A chance need not be
 * used, so noting it replaces two possibilities (taken, not yet taken) with one.
 *
 * @param <S> the spec's state
 */
final class ListedPossibility<S> {
  /** The most chances kept for one group, such as the values that a stalled read passed. */
  private static final int MOST_CHANCES = 64;

  /** Null if it may be anything. */
  final @Nullable S state;

  final Placement[] effects;
  final Placement[] chances;

  ListedPossibility(@Nullable S state, Placement[] effects, Placement[] chances) {
    this.state = state;
    this.effects = effects;
    this.chances = chances;
  }

  /**
   * A state reached from an unknown one, in which any of the pending calls may have been served.
   */
  static <S> ListedPossibility<S> afterUnknown(@Nullable S state, List<AlikeCalls> pending) {
    Placement[] chances =
        pending.stream()
            .map(group -> Placement.now(group, Unchecked.UNKNOWN_STATE))
            .toArray(Placement[]::new);
    return new ListedPossibility<>(state, Placement.NONE, chances);
  }

  int taken(AlikeCalls group) {
    return Placement.end(effects, group) - Placement.first(effects, group);
  }

  ListedPossibility<S> in(S next) {
    return new ListedPossibility<>(next, effects, chances);
  }

  ListedPossibility<S> after(Placement effect, S next) {
    int at = Placement.end(effects, effect.group());
    Placement[] more = Arrays.copyOf(effects, effects.length + 1);
    System.arraycopy(effects, at, more, at + 1, effects.length - at);
    more[at] = effect;
    return new ListedPossibility<>(next, more, chances);
  }

  /** Adds chances, given in order. Returns this possibility if it had them all. */
  ListedPossibility<S> withChances(List<Placement> offered, boolean presumeCrashed) {
    List<Placement> all = new ArrayList<>();
    for (Placement chance : offered) {
      if (!chance.group().dispensable(presumeCrashed)
          && Placement.covering(chances, chance) == null) {
        all.add(chance);
      }
    }
    if (all.isEmpty()) {
      return this;
    }
    Placement[] fresh = all.toArray(Placement.NONE);
    for (Placement chance : chances) {
      if (Placement.covering(fresh, chance) == null) {
        all.add(chance);
      }
    }
    all.sort(Placement.ORDER);
    for (int i = 0; i + MOST_CHANCES < all.size(); i++) {
      if (all.get(i).group() == all.get(i + MOST_CHANCES).group()) {
        Placement oldest = all.get(i + 1);
        Placement forgotten =
            new Placement(oldest.group(), Unchecked.TOO_MANY_STATES, oldest.eligible());
        all.removeIf(forgotten::covers);
        all.add(i, forgotten);
      }
    }
    return new ListedPossibility<>(state, effects, all.toArray(Placement.NONE));
  }

  /**
   * Removes one of a group, together with the effect that it answers for (-1 for none).
   *
   * @return null if the others cannot answer for the effects that are left. They can if the n-th
   *     oldest effect has at least n calls eligible, which is Hall's condition for nested sets
   */
  @Nullable ListedPossibility<S> without(AlikeCalls group, int member, int claimed) {
    int rank = 0;
    for (int i = Placement.first(effects, group);
        i < effects.length && effects[i].group() == group;
        i++) {
      if (i != claimed && eligibleWithout(effects[i], member) < ++rank) {
        return null;
      }
    }
    return new ListedPossibility<>(
        state, without(effects, group, member, claimed), without(chances, group, member, -1));
  }

  private static Placement[] without(
      Placement[] placements, AlikeCalls group, int member, int skipped) {
    if (Placement.first(placements, group) == Placement.end(placements, group)) {
      return placements;
    }
    Placement[] left = new Placement[placements.length];
    int size = 0;
    for (int i = 0; i < placements.length; i++) {
      Placement placement = placements[i];
      if (placement.group() != group) {
        left[size++] = placement;
      } else if (i != skipped && eligibleWithout(placement, member) > 0) {
        left[size++] = new Placement(group, placement.result(), eligibleWithout(placement, member));
      }
    }
    return Arrays.copyOf(left, size);
  }

  private static int eligibleWithout(Placement placement, int member) {
    return placement.eligible() > member ? placement.eligible() - 1 : placement.eligible();
  }

  /**
   * Whether this allows every future that the other does. It does if it has the same state, and for
   * each of the other's placements has one as good or needs none, and has no further effect. So of
   * two that differ only in how many crashed calls they have spent, the one that has spent fewer
   * wins.
   */
  boolean dominates(ListedPossibility<S> other, boolean presumeCrashed) {
    int matched = 0;
    for (Placement theirs : other.effects) {
      boolean dispensable = theirs.group().dispensable(presumeCrashed);
      if (matched < effects.length
          && (effects[matched].covers(theirs)
              || (presumeCrashed
                  && theirs.group().open()
                  && effects[matched].group() == theirs.group()))) {
        matched++;
      } else if (!dispensable && Placement.covering(chances, theirs) == null) {
        return false;
      }
    }
    if (matched < effects.length) {
      return false;
    }
    for (Placement theirs : other.chances) {
      if (!theirs.group().dispensable(presumeCrashed)
          && Placement.covering(chances, theirs) == null) {
        return false;
      }
    }
    return Objects.equals(state, other.state);
  }

  /** A hash of the state and of those effects that a dominating possibility usually shares. */
  int bucketHash(boolean presumeCrashed) {
    long hash = Objects.hashCode(state);
    for (Placement effect : effects) {
      AlikeCalls group = effect.group();
      if (!group.overwrites && !group.dispensable(presumeCrashed)) {
        hash = hash * 0x9E3779B97F4A7C15L + group.id + 1;
      }
    }
    return Long.hashCode(hash);
  }
}
