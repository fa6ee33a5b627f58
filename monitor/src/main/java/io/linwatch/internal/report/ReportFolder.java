package io.linwatch.internal.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.SYNC;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A folder of reports, which other programs and other monitors may share. */
public final class ReportFolder {
  private static final Pattern OURS =
      Pattern.compile(
          "((?:violation|suspicion)-\\d{8}T\\d{6}Z-[\\w.-]*-\\p{XDigit}{8})\\.(?:html|jsonl)(\\.tmp)?");

  /** A younger temporary file may be another JVM's work in progress. */
  private static final Duration ABANDONED = Duration.ofMinutes(1);

  private final Path folder;
  private final int mostReports;
  private final long mostBytes;

  /** A folder from which nothing is ever pruned. */
  public ReportFolder(Path folder) {
    this(folder, Integer.MAX_VALUE, Long.MAX_VALUE);
  }

  ReportFolder(Path folder, int mostReports, long mostBytes) {
    this.folder = folder.toAbsolutePath();
    this.mostReports = mostReports;
    this.mostBytes = mostBytes;
  }

  /** Whether a file's name is that of a finished report's page or history. */
  public static boolean isReport(String name) {
    Matcher parts = OURS.matcher(name);
    return parts.matches() && parts.group(2) == null;
  }

  /** Writes the history and then the page, each whole or not at all, and returns the page. */
  public Path write(Report report) throws IOException {
    String name = name(report);
    byte[] history = report.jsonLines();
    byte[] page = Page.of(report, name + ".jsonl").getBytes(UTF_8);
    if (!Files.isDirectory(folder)) {
      Files.createDirectories(folder);
    }
    prune(history.length + page.length);
    writeAtomically(name + ".jsonl", history);
    return writeAtomically(name + ".html", page);
  }

  private static String name(Report report) {
    String time = report.time().truncatedTo(ChronoUnit.SECONDS).toString().replaceAll("[-:]", "");
    String watch = report.watch().replaceAll("[^\\w.]+|\\.{2,}", "-");
    return "%s-%s-%s-%08x"
        .formatted(
            report.outcome(),
            time,
            watch.substring(Math.max(0, watch.length() - 60)),
            ThreadLocalRandom.current().nextInt());
  }

  private Path writeAtomically(String name, byte[] bytes) throws IOException {
    Path temporary = folder.resolve(name + ".tmp");
    try {
      Files.write(temporary, bytes, CREATE_NEW, WRITE, SYNC);
      return Files.move(temporary, folder.resolve(name), ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(temporary);
    }
  }

  /** Deletes our oldest reports, suspicions first, until one more, of so many bytes, fits. */
  private void prune(long incoming) throws IOException {
    int reports = 1;
    long bytes = incoming;
    for (List<Path> files : newestFirst().values()) {
      reports++;
      for (Path file : files) {
        bytes += file.toFile().length();
      }
      if (reports > mostReports || bytes > mostBytes) {
        // A file that is another user's stays, and must not stop our report.
        files.forEach(file -> file.toFile().delete());
      }
    }
  }

  /** Lists our reports, and deletes the temporary files that a killed JVM left. */
  private Map<String, List<Path>> newestFirst() throws IOException {
    Map<String, List<Path>> reports = new TreeMap<>(Comparator.reverseOrder());
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder)) {
      for (Path file : files) {
        Matcher name = OURS.matcher(file.getFileName().toString());
        if (!name.matches() || !Files.isRegularFile(file, NOFOLLOW_LINKS)) {
          continue;
        }
        if (name.group(2) == null) {
          reports.computeIfAbsent(name.group(1), each -> new ArrayList<>()).add(file);
        } else if (Instant.ofEpochMilli(file.toFile().lastModified())
            .isBefore(Instant.now().minus(ABANDONED))) {
          file.toFile().delete();
        }
      }
    }
    return reports;
  }
}
