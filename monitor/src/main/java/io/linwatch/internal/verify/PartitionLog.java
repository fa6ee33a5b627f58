package io.linwatch.internal.verify;

import io.linwatch.internal.history.History;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Start;
import io.linwatch.spec.Spec;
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

  /** One partition. All but its cut is what a compaction has found, going from its latest call. */
  private static final class Part {
    /** Nothing is known of the partition up to this position, unless it is 0. */
    long cut;

    long earliestInvocation = Operation.NEVER;
    int count;

    /** The index of the oldest call that stays, so far. */
    int oldest;

    /** Whether that call reveals the state and no later call overlaps it. */
    boolean reveals;

    /** Whether the state that it reveals is the initial one. */
    boolean resets;

    boolean closed;
  }

  private Map<@Nullable Object, Part> parts = new HashMap<>(2);

  /** The most partitions that this map has held. Its table never shrinks. */
  private int mostParts;

  final Spec<?> spec;
  private final int mostKeys;
  private Start start;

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
  Latest latest(int index, long end, int count, Effort effort) {
    Part part = (Part) groups[index];
    long position = part.cut;
    int from = index;
    int found = 0;
    for (; from >= 0 && calls[from].respondedAt() > position; from--) {
      if (groups[from] == part && ++found > count) {
        position = calls[from].respondedAt();
        break;
      }
    }
    effort.spend((size - from) / Verifier.CALLS_PER_STEP / 4);
    Object key = spec.partition(calls[index]);
    History history =
        history(
            position == 0 ? start : Start.UNKNOWN,
            Math.max(cut, position),
            from + 1,
            end,
            call -> Objects.equals(key, spec.partition(call)));
    return new Latest(history, found <= count);
  }

  @Override
  Object groupOf(Operation call) {
    Object key = spec.partition(call);
    Part part = parts.get(key);
    return part != null ? part : parts.computeIfAbsent(key, unused -> new Part());
  }

  @Override
  void dropNeedless(List<Operation> pending) {
    for (Operation call : pending) {
      Part part = (Part) groupOf(call);
      part.earliestInvocation = Math.min(part.earliestInvocation, call.invokedAt());
    }
    mostParts = Math.max(mostParts, parts.size());
    boolean[] stays = new boolean[size];
    for (int i = size - 1; i >= 0; i--) {
      Part part = (Part) groups[i];
      stays[i] = !part.closed && stays(i, part);
    }
    for (Iterator<Part> all = parts.values().iterator(); all.hasNext(); ) {
      Part part = all.next();
      // A call that ran alone and left the initial state says no more than a known start does.
      if (start.known() && part.resets) {
        stays[part.oldest] = false;
        part.count--;
        part.cut = 0;
      }
      if (part.count == 0
          && (part.cut == 0 || (!start.known() && part.earliestInvocation == Operation.NEVER))) {
        all.remove();
      }
      part.earliestInvocation = Operation.NEVER;
      part.count = 0;
      part.reveals = false;
      part.resets = false;
      part.closed = false;
    }
    keepOnly(i -> stays[i]);
    if (parts.size() < mostParts / 8) {
      parts = new HashMap<>(parts);
      mostParts = 0;
    }
    essential = Math.min(parts.size(), mostKeys);
    if (parts.size() > mostKeys) {
      forget(size - (int) ((long) size * mostKeys / parts.size()));
    }
  }

  /** Decides on a partition's next older call, and cuts after it if it goes with all before it. */
  private boolean stays(int index, Part part) {
    Operation call = calls[index];
    boolean alone = call.respondedAt() < part.earliestInvocation;
    if ((alone && part.reveals) || part.count >= MOST_CALLS || call.respondedAt() <= part.cut) {
      lossy |= part.count >= MOST_CALLS;
      part.cut = Math.max(part.cut, call.respondedAt());
      part.resets &= alone;
      part.closed = true;
      return false;
    }
    if (part.count >= MOST_READS
        && Slices.isRead(spec, call)
        && Transitions.revealed(spec, call).isEmpty()) {
      lossy = true;
      return false;
    }
    boolean sure = !call.inherited() && call.invokedAt() > Math.max(cut, part.cut);
    List<?> revealed =
        alone && sure && index < size - RECENT ? Transitions.revealed(spec, call) : List.of();
    part.earliestInvocation = Math.min(part.earliestInvocation, call.invokedAt());
    part.count++;
    part.oldest = index;
    part.reveals = !revealed.isEmpty();
    part.resets = revealed.size() == 1 && revealed.get(0).equals(spec.initial());
    return true;
  }

  @Override
  void forget(int count) {
    cut = count == 0 ? cut : calls[count - 1].respondedAt();
    start = Start.UNKNOWN;
    lossy = true;
    keepOnly(i -> i >= count);
  }

  @Override
  void convict(int index, long end) {
    ((Part) groups[index]).cut = end;
  }
}
