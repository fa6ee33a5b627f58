package io.linwatch.agent.internal.intercept;

import io.linwatch.internal.record.Binding;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Gives busy classes their own code back once they have been looked at. Advice and probes that do
 * nothing still make compiled code larger, and on a server's hottest paths that costs several
 * percent. The few classes that are likeliest to show a race keep theirs. Now and then all are
 * looked at again.
 */
final class BusyClasses {
  private static final Logger LOG = LoggerFactory.getLogger(BusyClasses.class);
  private static final long SECOND = 1_000_000_000;

  /** The calls a second that may pass idle advice or probes, for each processor of the ceiling. */
  private static final double CALLS_PER_PROCESSOR = 1e6;

  private static final int ALWAYS_KEPT = 3;

  /**
   * Calls come faster once the JVM is warm. That alone is not worth having it compile once more.
   */
  private static final int GROWTH = 6;

  /** Long enough for a first turn, and short enough that little has been compiled again. */
  private static final long TRIAL = 5 * SECOND;

  private static final long BETWEEN_REVIEWS = 30 * SECOND;
  private static final long BETWEEN_LOOKS = 900 * SECOND;

  private final Installer installer;
  private final Pauses pauses;
  private boolean reviewed;
  private long reviewAt = System.nanoTime() + TRIAL;
  private long lookAt = reviewAt + BETWEEN_LOOKS;

  BusyClasses(Installer installer, Pauses pauses) {
    this.installer = installer;
    this.pauses = pauses;
  }

  /** Notes that classes have just been given probes or advice. */
  void changed() {
    reviewAt = System.nanoTime() + TRIAL;
  }

  /** Withdraws classes or brings them back, if either is due. */
  void review(List<Candidate> all) {
    long now = System.nanoTime();
    if (now - lookAt > 0) {
      lookAt = now + BETWEEN_LOOKS;
      all.forEach(Candidate::comeBack);
      reviewed = false;
      installer.keepPlain(Set.of());
      changed();
    } else if (now - reviewAt > 0) {
      double affordable = CALLS_PER_PROCESSOR * pauses.processors;
      List<Candidate> busy = all.stream().filter(one -> one.busy && !one.withdrawn).toList();
      if (busy.stream().mapToDouble(one -> one.callsPerSecond).sum()
          > (reviewed ? GROWTH : 1) * affordable) {
        reviewed = true;
        reviewAt = now + BETWEEN_REVIEWS;
        withdraw(busy, affordable, all);
      }
    }
  }

  private void withdraw(List<Candidate> busy, double affordable, List<Candidate> all) {
    record Ranked(Candidate candidate, double promise) {}
    List<Ranked> ranked =
        busy.stream()
            .map(one -> new Ranked(one, promise(one)))
            .sorted(Comparator.comparingDouble(one -> -one.promise))
            .toList();
    double left = affordable;
    for (int i = 0; i < ranked.size(); i++) {
      Candidate candidate = ranked.get(i).candidate;
      double promise = ranked.get(i).promise;
      if (promise > 0 && (i < ALWAYS_KEPT || candidate.callsPerSecond <= left)) {
        left -= candidate.callsPerSecond;
      } else {
        withdraw(candidate);
      }
    }
    Set<String> probed = new HashSet<>();
    all.stream().filter(one -> one.withdrawn).forEach(one -> probed.addAll(one.probed));
    all.stream().filter(one -> !one.withdrawn).forEach(one -> probed.removeAll(one.probed));
    installer.keepPlain(probed);
  }

  private void withdraw(Candidate candidate) {
    LOG.debug("Giving {} its own code back", candidate.name);
    Binding binding = candidate.binding;
    candidate.withdrawn = true;
    if (binding != null) {
      candidate.binding = null;
      candidate.resting = binding.watch;
      pauses.remove(binding.watch);
      installer.release(binding.watch);
      binding.watch.note(
          "it is so busy that it has its own code back for now; name it to have it checked all the time");
    }
  }

  /** The share of its calls that overlap, or 0 if it is unlikely to show a race. */
  private static double promise(Candidate candidate) {
    Binding binding = candidate.binding;
    if (binding == null || candidate.prior <= 1) {
      return 0;
    }
    long calls = binding.watch.usage.calls.sum();
    return 4 * binding.watch.checked() + 500 < calls
        ? 0
        : (binding.watch.usage.overlapping.sum() + 0.1) / (calls + 100);
  }
}
