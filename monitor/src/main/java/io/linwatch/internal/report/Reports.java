package io.linwatch.internal.report;

import io.linwatch.internal.format.FileValues;
import io.linwatch.internal.status.FindingStatus;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/**
 * Turns findings into log entries, files and calls to a listener, away from the checking threads.
 *
 * <p>Each finding is counted once, as written, suppressed or failed. One over its watch's rate
 * limit costs no search, log entry or file, but the listener still hears of it. It hears of no
 * suspicion.
 */
public final class Reports implements AutoCloseable {
  /** How many findings of one watch and kind are reported before the rate limit holds. */
  public static final int BURST = 5;

  private static final Duration INTERVAL = Duration.ofSeconds(12);
  private static final int MOST_REPORTS = 100;
  private static final long MOST_BYTES = 32L << 20;
  private static final int MOST_RECENT = 20;
  private static final Logger LOG = LoggerFactory.getLogger(Reports.class);

  private final @Nullable ReportFolder folder;
  private final Consumer<Notice> listener;
  private final Drafts drafts;
  private final TimeLimit disk;
  private final Backlog reporting;
  private final Backlog listening;

  /** For each watch, one for violations and one for suspicions. */
  private final Map<List<Object>, RateLimit> limits = new ConcurrentHashMap<>();

  private final AtomicLong written = new AtomicLong();
  private final AtomicLong suppressed = new AtomicLong();
  private final AtomicLong failed = new AtomicLong();
  private final AtomicBoolean listenerThrew = new AtomicBoolean();
  private final AtomicBoolean listenerMissed = new AtomicBoolean();
  private volatile List<FindingStatus> recent = List.of();

  /** Threads come from {@code threads} when first needed, and are then named and made daemons. */
  public Reports(
      @Nullable Path folder, boolean showValues, Consumer<Notice> listener, ThreadFactory threads) {
    this(folder, showValues, listener, threads, Patience.USUAL);
  }

  Reports(
      @Nullable Path folder,
      boolean showValues,
      Consumer<Notice> listener,
      ThreadFactory threads,
      Patience patience) {
    ThreadFactory workers = daemons(threads, "linwatch-reports-worker");
    this.folder = folder == null ? null : new ReportFolder(folder, MOST_REPORTS, MOST_BYTES);
    this.listener = listener;
    this.drafts = new Drafts(showValues, workers, patience);
    this.disk = new TimeLimit(workers, patience.stuck());
    this.reporting = new Backlog(1_024, daemons(threads, "linwatch-reports"));
    this.listening = new Backlog(1_024, daemons(threads, "linwatch-listener"));
  }

  private static ThreadFactory daemons(ThreadFactory threads, String name) {
    return task -> {
      Thread thread = threads.newThread(task);
      thread.setName(name);
      thread.setDaemon(true);
      return thread;
    };
  }

  /** Queues a finding. Never blocks, and runs no code of the application's. */
  public void submit(Finding finding) {
    long now = System.nanoTime();
    RateLimit limit =
        limits.computeIfAbsent(
            List.of(finding.watch(), finding.suspicion() == null),
            unused -> new RateLimit(BURST, INTERVAL, now));
    if (!limit.allows(now)) {
      suppressed.incrementAndGet();
      Finding bare = finding.withoutEvidence();
      reporting.offer(() -> tell(Drafts.bare(bare, "it was over the rate limit")));
    } else if (!reporting.offer(() -> report(finding, limit))) {
      suppressed.incrementAndGet();
    }
  }

  /** Counts findings that came too fast to be submitted. */
  public void countSuppressed(long findings) {
    suppressed.addAndGet(findings);
  }

  private void report(Finding finding, RateLimit limit) {
    Notice notice;
    AtomicLong outcome = failed;
    try {
      Report report = drafts.report(finding);
      Optional<Path> page = write(report);
      notice = report.notice(page);
      outcome = folder == null || page.isPresent() ? written : failed;
    } catch (ExecutionException e) {
      // Only its class: the message may quote the application's values.
      notice = Drafts.bare(finding, "studying it ended in " + causeOf(e).getClass().getName());
    } catch (InterruptedException e) {
      notice = Drafts.bare(finding, "the monitor was closing");
    } catch (RuntimeException | Error e) {
      notice = Drafts.bare(finding, "reporting ended in " + e.getClass().getName());
    }
    remember(notice);
    outcome.incrementAndGet();
    tell(notice);
    long held = limit.takeRefused();
    LOG.atLevel(notice.suspicion() == null ? Level.ERROR : Level.WARN)
        .log(
            "{}{}",
            notice,
            held == 0 ? "" : "\n  " + held + " more in this watch were counted, but not logged.");
  }

  private Optional<Path> write(Report report) throws InterruptedException {
    ReportFolder to = folder;
    try {
      return to == null ? Optional.empty() : Optional.of(disk.call(() -> to.write(report)));
    } catch (ExecutionException e) {
      LOG.warn("Could not write a report: {}", FileValues.printable(causeOf(e).toString()));
      return Optional.empty();
    }
  }

  private static Throwable causeOf(ExecutionException e) {
    return e.getCause() == null ? e : e.getCause();
  }

  private void remember(Notice notice) {
    FindingStatus latest =
        new FindingStatus(
            notice.time(),
            notice.watch(),
            notice.summary(),
            notice.report().map(page -> page.getFileName().toString()).orElse(null),
            notice.suspicion());
    Map<Boolean, List<FindingStatus>> kinds =
        Stream.concat(Stream.of(latest), recent.stream())
            .collect(Collectors.partitioningBy(FindingStatus::isViolation));
    recent = kinds.values().stream().flatMap(kind -> kind.stream().limit(MOST_RECENT)).toList();
  }

  private void tell(Notice notice) {
    if (notice.suspicion() != null) {
      return;
    }
    Runnable call =
        () -> {
          try {
            listener.accept(notice);
          } catch (Throwable e) {
            if (!listenerThrew.getAndSet(true)) {
              LOG.warn("The violation listener threw. Later failures will not be logged.", e);
            }
          }
        };
    if (!listening.offer(call) && !listenerMissed.getAndSet(true)) {
      LOG.warn("The violation listener is not keeping up, and misses some. All are still counted.");
    }
  }

  /** Waits until all that was submitted is reported, and says whether that happened in time. */
  public boolean flush(Duration patience) {
    long deadline = System.nanoTime() + patience.toNanos();
    return reporting.await(deadline) && listening.await(deadline);
  }

  /** The latest suspicions that were logged and then the latest violations, each newest first. */
  public List<FindingStatus> recent() {
    return recent;
  }

  /** Findings that were logged with their witness, and written if there is a folder. */
  public long written() {
    return written.get();
  }

  /** Findings that the rate limit held back. */
  public long suppressed() {
    return suppressed.get();
  }

  /** Findings whose witness or files could not be made. */
  public long failed() {
    return failed.get();
  }

  /** Reports what is queued, waiting ten seconds at most, and ends the threads. */
  @Override
  public void close() {
    reporting.await(System.nanoTime() + Duration.ofSeconds(8).toNanos());
    listening.await(System.nanoTime() + Duration.ofSeconds(2).toNanos());
    reporting.close();
    listening.close();
  }
}
