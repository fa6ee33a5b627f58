package io.linwatch.agent.internal.intercept;

import io.linwatch.agent.internal.boot.HooksAtGates;
import io.linwatch.agent.internal.ceiling.Gates;
import io.linwatch.agent.internal.discovery.Probe;
import io.linwatch.agent.internal.discovery.Sharing;
import io.linwatch.internal.record.MonitorThread;
import io.linwatch.internal.record.WeakTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The classes that patterns have chosen, and the probes that sample their calls. */
final class Candidates extends HooksAtGates {
  /** What a sample costs its caller, in nanoseconds. */
  private static final long SAMPLE_COST = 100;

  private final WeakTable<Candidate> table = new WeakTable<>(1024);

  /** By flag. Replaced, never changed, so that it can be read without a lock. */
  private volatile @Nullable Probe[] probes = new Probe[0];

  private volatile long now = System.nanoTime();

  Candidates() {
    // Each path must have run before a hook takes it; see WarmUp.
    new Sharing().record(this, true, new Probe(Gates.NONE, Map.of()).take(), now);
    sampled(this, Gates.NONE, true);
  }

  @Nullable Candidate find(Class<?> type) {
    return table.find(type);
  }

  void add(Class<?> type, Candidate candidate) {
    table.add(type, candidate);
  }

  /** Those whose classes are still loaded. */
  List<Candidate> all() {
    table.removeCleared();
    List<Candidate> all = new ArrayList<>();
    table.forEach(all::add);
    return all;
  }

  /** Only one thread adds probes. */
  void add(List<Probe> more) {
    @Nullable Probe[] all =
        Arrays.copyOf(
            probes,
            Math.max(
                probes.length, more.stream().mapToInt(probe -> probe.flag + 1).max().orElse(0)));
    more.forEach(probe -> all[probe.flag] = probe);
    probes = all;
  }

  /** Begins the looks that are due, and returns what the last ones cost. */
  long rearm(long time) {
    now = time;
    long samples = 0;
    for (Probe probe : probes) {
      samples += probe == null ? 0 : probe.rearm(time);
    }
    return SAMPLE_COST * samples;
  }

  @Override
  protected void sampled(Object self, int flag, boolean writes) {
    @Nullable Probe[] all = probes;
    Probe probe =
        Thread.currentThread() instanceof MonitorThread || flag >= all.length ? null : all[flag];
    if (probe != null) {
      double weight = probe.take();
      Candidate candidate = table.find(self.getClass());
      if (candidate != null) {
        candidate.sharing.record(self, writes, weight, now);
      }
    }
  }
}
