package io.linwatch.internal.verify;

import io.linwatch.internal.history.History;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.RecentKeys;
import io.linwatch.internal.history.Start;
import io.linwatch.internal.specs.ClaimSpec;
import io.linwatch.internal.specs.MapSpec;
import io.linwatch.internal.specs.SetSpec;
import io.linwatch.spec.Spec;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The log of any object but a collection. It cuts each partition in time on its own, before the
 * last call that ran alone and revealed the state. So for each key of a map it keeps about one
 * call. A partition that has no calls in the log is in the state in which the history starts.
 */
final class PartitionLog extends CallLog {
  private static final int RECENT = 16;

  /** Beyond so many calls on a partition, reads that reveal nothing are dropped. */
  private static final int MOST_READS = 256;

  private static final class Part extends Group {
    /** Nothing is known of the partition up to this position, unless it is 0. */
    long cut;

    /** During a compaction, when its oldest pending call began. */
    long pendingSince = Operation.NEVER;

    Part(@Nullable Object key) {
      super(key);
    }
  }

  private Map<@Nullable Object, Part> parts = new HashMap<>(2);

  private final RecentKeys<Part> recent = new RecentKeys<>();

  /** The most partitions that this map has held. Its table never shrinks. */
  private int mostParts;

  final Spec<?> spec;
  private final int mostKeys;
  private Start start;

  /** Whether the writes reveal the state often enough that the log can be cut without reads. */
  private boolean dropsReads;

  PartitionLog(Spec<?> spec, Start start, int mostKeys) {
    this.spec = spec;
    this.start = start;
    this.mostKeys = mostKeys;
  }

  /**
   * The latest calls on one partition.
   *
   * @param all whether the log has no earlier ones
   */
  record Latest(History history, boolean all) {}

  /**
   * So many calls on the partition of the call at an index, and those after it up to a position.
   */
  Latest latest(int index, long end, int count) {
    Part part = (Part) groups[index];
    BitSet some = new BitSet();
    int left = count;
    int i = part.last;
    for (; i >= 0 && calls[i].respondedAt() > part.cut && left > 0; i = previous[i]) {
      some.set(i);
      left -= i <= index ? 1 : 0;
    }
    long position = Math.max(part.cut, i < 0 ? 0 : calls[i].respondedAt());
    Object key = spec.partition(calls[index]);
    History history =
        history(
            position == 0 ? start : Start.UNKNOWN,
            Math.max(cut, position),
            some,
            end,
            call -> Objects.equals(key, spec.partition(call)));
    return new Latest(history, position == part.cut);
  }

  @Override
  public void dropLastIfRead() {
    if (dropsReads && !lossy && grouped < size && Slices.isRead(spec, calls[size - 1])) {
      size--;
    }
  }

  @Override
  Part groupOf(Operation call) {
    Object key = spec.partition(call);
    Part part = recent.find(key);
    if (part == null) {
      part = parts.computeIfAbsent(key, Part::new);
      recent.add(part, parts.size());
    }
    return part;
  }

  @Override
  void dropNeedless(List<Operation> pending) {
    for (Operation call : pending) {
      Part part = groupOf(call);
      part.pendingSince = Math.min(part.pendingSince, call.invokedAt());
    }
    mostParts = Math.max(mostParts, parts.size());
    BitSet stays = new BitSet(size);
    for (Iterator<Part> all = parts.values().iterator(); all.hasNext(); ) {
      Part part = all.next();
      if (markWhatStays(part, stays) == 0
          && (part.cut == 0 || (!start.known() && part.pendingSince == Operation.NEVER))) {
        all.remove();
        recent.remove(part, parts.size());
      }
      part.pendingSince = Operation.NEVER;
      part.last = -1;
    }
    keepOnly(stays);
    if (parts.size() < mostParts / 8) {
      parts = new HashMap<>(parts);
      mostParts = 0;
    }
    dropsReads =
        (spec instanceof MapSpec || spec instanceof SetSpec)
            && size < 2 * parts.size() + 4 * RECENT;
    essential = Math.min(parts.size(), mostKeys);
    if (parts.size() > mostKeys) {
      forget(size - (int) ((long) size * mostKeys / parts.size()));
    }
    if (spec instanceof ClaimSpec && size > MOST_CALLS && mostKeys < Integer.MAX_VALUE) {
      // No call reveals the state, so each key would keep as many.
      forget(size - MOST_CALLS);
    }
  }

  /** Goes back from a partition's latest call to where it can be cut. Returns how many stay. */
  private int markWhatStays(Part part, BitSet stays) {
    long laterInvoked = part.pendingSince;
    int count = 0;
    int oldest = -1;
    // What the oldest call that stays reveals, if no other overlaps it.
    List<?> revealed = List.of();
    for (int i = part.last; i >= 0; i = previous[i]) {
      Operation call = calls[i];
      boolean alone = call.respondedAt() < laterInvoked;
      if ((alone && !revealed.isEmpty()) || count >= MOST_CALLS || call.respondedAt() <= part.cut) {
        lossy |= count >= MOST_CALLS;
        part.cut = Math.max(part.cut, call.respondedAt());
        revealed = alone ? revealed : List.of();
        break;
      }
      if (count >= MOST_READS
          && Slices.isRead(spec, call)
          && Transitions.revealed(spec, call).isEmpty()) {
        lossy = true;
        continue;
      }
      boolean sure = !call.inherited() && call.invokedAt() > Math.max(cut, part.cut);
      revealed = alone && sure && i < size - RECENT ? Transitions.revealed(spec, call) : List.of();
      laterInvoked = Math.min(laterInvoked, call.invokedAt());
      stays.set(i);
      oldest = i;
      count++;
    }
    // A call that ran alone and left the initial state says no more than a known start does.
    if (start.known() && revealed.size() == 1 && revealed.get(0).equals(spec.initial())) {
      stays.clear(oldest);
      part.cut = 0;
      count--;
    }
    return count;
  }

  @Override
  void forget(int count) {
    cut = count == 0 ? cut : calls[count - 1].respondedAt();
    start = Start.UNKNOWN;
    lossy = true;
    parts.values().forEach(part -> part.last = -1);
    keepOnly(from(count));
  }

  @Override
  void convict(int index, long end) {
    ((Part) groups[index]).cut = end;
  }
}
