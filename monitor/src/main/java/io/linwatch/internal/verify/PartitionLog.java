package io.linwatch.internal.verify;

import io.linwatch.internal.history.History;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Start;
import io.linwatch.spec.Spec;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;

/**
 * The log of any object but a collection. It cuts each partition in time on its own, before the
 * last call that ran alone and revealed the state. So for each key of a map it keeps about one
 * call. A partition that has no calls in the log is in the state in which the history starts.
 */
final class PartitionLog extends CallLog {
  private static final int RECENT = 16;

  /** Beyond so many calls on a partition, reads that reveal nothing are dropped. */
  private static final int MOST_READS = 256;

  /** What a compaction knows of a partition, going from its latest call back. */
  private static final class Part {
    long earliestInvocation = Operation.NEVER;
    int count;

    /** The index of the oldest call that stays, so far. */
    int oldest;

    /** What that call reveals, if no later call overlaps it. */
    List<?> revealed = List.of();

    boolean closed;
  }

  final Spec<?> spec;
  private final int mostKeys;
  private Start start;

  /** For the oldest call on a partition that has been cut, the position of the cut; else 0. */
  private long[] cuts = {};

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
    Object key = spec.partition(calls[index]);
    Predicate<Operation> samePart = call -> Objects.equals(key, spec.partition(call));
    long position = 0;
    int from = index + 1;
    int found = 0;
    while (position == 0 && from > 0) {
      if (samePart.test(calls[--from])) {
        position = ++found > count ? calls[from].respondedAt() : cutAt(from);
      }
    }
    effort.spend((size - from) / Verifier.CALLS_PER_STEP);
    long after = position;
    History history =
        history(
            after == 0 ? start : Start.UNKNOWN,
            Math.max(cut, after),
            from,
            end,
            call -> call.respondedAt() > after && samePart.test(call));
    return new Latest(history, found <= count);
  }

  private long cutAt(int index) {
    return index < cuts.length ? cuts[index] : 0;
  }

  @Override
  void dropNeedless(List<Operation> pending) {
    cuts = Arrays.copyOf(cuts, size);
    Numbering keys = new Numbering(size + pending.size());
    Part[] parts = new Part[size + pending.size()];
    for (int i = 0; i < pending.size(); i++) {
      Part part = partOf(pending.get(i), keys, parts);
      part.earliestInvocation = Math.min(part.earliestInvocation, pending.get(i).invokedAt());
    }
    boolean[] stays = new boolean[size];
    for (int i = size - 1; i >= 0; i--) {
      Part part = partOf(calls[i], keys, parts);
      stays[i] = !part.closed && stays(i, part);
    }
    essential = 0;
    for (int key = 0; key < keys.size(); key++) {
      Part part = parts[key];
      // A call that ran alone and left the initial state says no more than a known start does.
      if (start.known() && part.revealed.size() == 1 && part.revealed.contains(spec.initial())) {
        stays[part.oldest] = false;
        part.count--;
      }
      essential += part.count > 0 ? 1 : 0;
    }
    keepOnly(stays);
    if (essential > mostKeys) {
      forget((int) (size - (long) size * mostKeys / essential));
      essential = mostKeys;
    }
  }

  private Part partOf(Operation call, Numbering keys, Part[] parts) {
    int key = keys.of(spec.partition(call));
    if (parts[key] == null) {
      parts[key] = new Part();
    }
    return parts[key];
  }

  /** Decides on a partition's next older call, and cuts after it if it goes with all before it. */
  private boolean stays(int index, Part part) {
    Operation call = calls[index];
    boolean alone = call.respondedAt() < part.earliestInvocation;
    if ((alone && !part.revealed.isEmpty()) || part.count >= MOST_CALLS) {
      lossy |= part.count >= MOST_CALLS;
      cuts[part.oldest] = call.respondedAt();
      part.closed = true;
      return false;
    }
    boolean sure = !call.inherited() && call.invokedAt() > Math.max(cut, cuts[index]);
    List<?> revealed =
        alone && sure && index < size - RECENT ? Transitions.revealed(spec, call) : List.of();
    boolean spare = part.count >= MOST_READS && cuts[index] == 0;
    if (spare && Slices.isRead(spec, call) && Transitions.revealed(spec, call).isEmpty()) {
      lossy = true;
      return false;
    }
    part.earliestInvocation = Math.min(part.earliestInvocation, call.invokedAt());
    part.count++;
    part.oldest = index;
    part.revealed = revealed;
    part.closed = cuts[index] != 0;
    return true;
  }

  private void keepOnly(boolean[] stays) {
    int kept = 0;
    for (int i = 0; i < size; i++) {
      if (stays[i]) {
        cuts[kept] = cuts[i];
        calls[kept++] = calls[i];
      }
    }
    Arrays.fill(calls, kept, size, null);
    cuts = Arrays.copyOf(cuts, kept);
    size = kept;
  }

  @Override
  void forget(int count) {
    cut = calls[count - 1].respondedAt();
    start = Start.UNKNOWN;
    lossy = true;
    boolean[] stays = new boolean[size];
    Arrays.fill(stays, count, size, true);
    keepOnly(stays);
  }

  @Override
  void convict(int index, long end) {
    cuts = cuts.length > index ? cuts : Arrays.copyOf(cuts, calls.length);
    cuts[index] = end;
  }
}
