package io.linwatch.agent.internal.intercept;

import io.linwatch.agent.internal.ceiling.Account;
import io.linwatch.agent.internal.ceiling.Ceiling;
import io.linwatch.agent.internal.ceiling.Gates;
import io.linwatch.internal.engine.CpuClock;
import io.linwatch.internal.engine.Engine;
import io.linwatch.internal.record.Binding;
import io.linwatch.internal.record.MonitorThread;
import io.linwatch.internal.record.PreexistingCalls;
import io.linwatch.internal.record.Targets;
import io.linwatch.internal.record.Watch;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The thread that pauses and resumes watches as the {@link Ceiling} decides. A pause closes the
 * streams and then the gates. Its end opens the gates, and then looks for the calls that passed
 * them closed.
 */
final class Pauses implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Pauses.class);
  private static final long SELECTION_INTERVAL = 2_000_000_000;
  private static final long FIRST_LOOK = 4_000_000;
  private static final long LONGEST_LOOK = 5_000_000_000L;

  /** The ceiling, in processors; infinite if there is none. */
  final double processors;

  final Gates gates;

  private final Engine engine;
  private final Targets targets;
  private final Preparations preparations;
  private final JdkInternals internals;
  private final Candidates candidates;
  private final Ceiling ceiling;
  private final Map<Watch, Entry> entries = new LinkedHashMap<>();
  private final List<Scan> scans = new ArrayList<>();
  private final Thread thread = new MonitorThread("linwatch-ceiling", this::run);
  private LongSupplier siteNanos = () -> 0;
  private volatile boolean closed;
  private double checkingBefore;
  private double looking;
  private long selectedAt = System.nanoTime();

  /** A watch, with the classes that it has bound; and its candidate, if a pattern found it. */
  private record Entry(Account account, List<Binding> bindings, @Nullable Candidate candidate) {}

  /** A scan that has found calls, and so must be repeated until they are over. */
  private static final class Scan {
    final Watch watch;
    final InFlightCallScan calls;
    long interval = FIRST_LOOK;
    long dueAt = System.nanoTime() + interval;

    Scan(Watch watch, InFlightCallScan calls) {
      this.watch = watch;
      this.calls = calls;
    }
  }

  Pauses(
      double overhead,
      Gates gates,
      Engine engine,
      Preparations preparations,
      JdkInternals internals,
      Candidates candidates) {
    this.gates = gates;
    this.engine = engine;
    this.preparations = preparations;
    this.internals = internals;
    this.candidates = candidates;
    targets = engine.targets();
    processors = overhead * Runtime.getRuntime().availableProcessors();
    ceiling = new Ceiling(processors, System.nanoTime());
  }

  void start(LongSupplier timeAtSites) {
    siteNanos = timeAtSites;
    thread.start();
  }

  /** Takes a class of a named watch, before any of its objects. */
  synchronized void add(Binding binding) {
    if (Double.isFinite(processors)) {
      binding.watch.allowPauses();
      entries
          .computeIfAbsent(binding.watch, watch -> entry(new Account(watch), null))
          .bindings
          .add(binding);
    }
  }

  /** Pauses a class that a pattern found, before it has any advice. */
  void beginPaused(Watch watch) {
    targets.pause(Set.of(watch));
  }

  synchronized void add(Candidate candidate, Binding binding, Account account) {
    Entry entry = entry(account, candidate);
    entry.bindings.add(binding);
    entries.put(binding.watch, entry);
  }

  private Entry entry(Account account, @Nullable Candidate candidate) {
    ceiling.add(account);
    return new Entry(account, new ArrayList<>(), candidate);
  }

  /** Pauses a class that a pattern found, for good. */
  synchronized void remove(Watch watch) {
    Entry entry = entries.get(watch);
    if (entry != null) {
      pause(List.of(entry.account));
      ceiling.remove(entry.account);
      entries.remove(watch);
    }
  }

  private void run() {
    CpuClock clock = new CpuClock();
    while (!closed && !targets.stopped()) {
      long rest = SELECTION_INTERVAL;
      try {
        rest = step(clock);
      } catch (RuntimeException | Error e) {
        LOG.error("Keeping to the option overhead failed, and will be tried again", e);
      }
      boolean unused = Thread.interrupted();
      LockSupport.parkNanos(rest);
    }
  }

  /** Returns the time until the next step. */
  private synchronized long step(CpuClock clock) {
    long now = System.nanoTime();
    long began = clock.nanos();
    double checking = engine.cpuSeconds() * 1e9 + siteNanos.getAsLong();
    Ceiling.Decision decision =
        ceiling.step(
            now, checking - checkingBefore, looking + candidates.rearm(now), targets.buffered());
    checkingBefore = checking;
    looking = 0;
    pause(decision.paused());
    if (!decision.resumed().isEmpty()) {
      ceiling.resumed(decision.resumed(), resume(decision.resumed()) + (clock.nanos() - began));
      began = clock.nanos();
    } else if (now - selectedAt > SELECTION_INTERVAL && ceiling.hasCredit()) {
      selectedAt = now;
      looking += new Selection(List.of()).complete();
    }
    for (Entry entry : entries.values()) {
      if (entry.candidate != null && entry.account.recording()) {
        entry.candidate.review(now);
      }
    }
    long untilLook = lookAgain(now);
    // What an idle step costs is no reason to record nothing.
    looking +=
        entries.values().stream().anyMatch(entry -> entry.account.recording())
            ? clock.nanos() - began
            : 0;
    return Math.min(ceiling.nextStep(), untilLook);
  }

  private void pause(List<Account> accounts) {
    if (accounts.isEmpty()) {
      return;
    }
    Set<Watch> watches = watches(accounts);
    targets.pause(watches);
    gates.update();
    for (Watch watch : watches) {
      Candidate candidate = Objects.requireNonNull(entries.get(watch)).candidate;
      if (candidate != null) {
        candidate.release();
      }
    }
    dropScans(scan -> watches.contains(scan.watch));
  }

  /** Returns what the look at the threads cost. */
  private double resume(List<Account> accounts) {
    Set<Watch> watches = watches(accounts);
    double[] cost = {0};
    targets.resume(
        watches,
        () -> {
          gates.update();
          Selection selection = new Selection(watches);
          cost[0] = selection.complete();
          return target -> selection.callsOn(target.binding, target.get());
        });
    return cost[0];
  }

  private static Set<Watch> watches(List<Account> accounts) {
    return accounts.stream().map(account -> account.watch).collect(Collectors.toSet());
  }

  /**
   * Objects that begin to be recorded while they are in use, and the one look at the threads that
   * follows.
   */
  private final class Selection {
    private final List<Binding> bindings = new ArrayList<>();
    private volatile @Nullable Map<Binding, InFlightCallScan> found;

    /**
     * Takes all the objects of the watches that resume, and more of the classes that were found.
     */
    Selection(Collection<Watch> resuming) {
      entries.forEach(
          (watch, entry) -> {
            Candidate candidate = entry.candidate;
            if (candidate == null
                ? resuming.contains(watch)
                : entry.account.recording()
                    && candidate.selectLasting(object -> later(entry.bindings.get(0), object))) {
              bindings.addAll(entry.bindings);
            }
          });
    }

    private PreexistingCalls later(Binding binding, Object object) {
      WeakReference<Object> reference = new WeakReference<>(object);
      return () -> {
        if (found == null) {
          return PreexistingCalls.ANYTHING;
        }
        PreexistingCalls calls = callsOn(binding, reference.get());
        return calls == null ? 0 : calls.takers();
      };
    }

    /** Looks at the threads, and returns what that cost the application. */
    double complete() {
      Map<Binding, InFlightCallScan> all = new HashMap<>();
      ThreadDump dump =
          bindings.isEmpty() ? new ThreadDump(List.of()) : ThreadDump.ofAll(internals);
      for (Binding binding : bindings) {
        InFlightCallScan scan = preparations.scan(binding, dump);
        if (!scan.empty()) {
          all.put(binding, scan);
          scans.add(new Scan(binding.watch, scan));
        }
      }
      found = all;
      return cost(dump);
    }

    @Nullable PreexistingCalls callsOn(Binding binding, @Nullable Object object) {
      InFlightCallScan scan = Objects.requireNonNull(found).get(binding);
      return scan == null || object == null || scan.empty() ? null : scan.in(object);
    }
  }

  /**
   * Looks again at the threads that were in a call, and returns the time until that is next due.
   */
  private long lookAgain(long now) {
    dropScans(scan -> scan.calls.empty());
    if (scans.stream().anyMatch(scan -> now - scan.dueAt >= 0)) {
      Map<Thread, Object> blockers = new HashMap<>();
      scans.forEach(scan -> blockers.putAll(scan.calls.blockers()));
      ThreadDump dump = new ThreadDump(blockers.keySet());
      looking += cost(dump);
      for (Scan scan : scans) {
        scan.calls.look(dump, blockers);
        scan.interval = Math.min(LONGEST_LOOK, 3 * scan.interval);
        scan.dueAt = now + scan.interval;
      }
    }
    return scans.stream().mapToLong(scan -> scan.dueAt - now).min().orElse(Long.MAX_VALUE);
  }

  private void dropScans(Predicate<Scan> done) {
    for (Iterator<Scan> each = scans.iterator(); each.hasNext(); ) {
      Scan scan = each.next();
      if (done.test(scan)) {
        preparations.drop(scan.calls);
        each.remove();
      }
    }
  }

  private static double cost(ThreadDump dump) {
    return (double) dump.stoppedNanos() * Runtime.getRuntime().availableProcessors();
  }

  @Override
  public void close() {
    closed = true;
    LockSupport.unpark(thread);
    try {
      thread.join(30_000);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
