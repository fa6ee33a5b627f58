package io.linwatch.internal.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.internal.witness.Wording;
import io.linwatch.testkit.Await;
import io.linwatch.testkit.Child;
import io.linwatch.testkit.ChildJvm;
import io.linwatch.testkit.Jdk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

final class ReportFolderTest {
  @TempDir Path folder;

  @Test
  void theOldestReportsGoAndNoOneElsesFiles() throws Exception {
    Path notes = Files.createFile(folder.resolve("violation-notes.html"));

    List<Path> pages = write(new ReportFolder(folder, 2, Long.MAX_VALUE), 4);

    assertThat(pages).map(Files::exists).containsExactly(false, false, true, true);
    assertThat(notes).exists();
    assertThat(folder.toFile().list()).hasSize(5);
  }

  @Test
  void theNewestReportStaysHoweverSmallTheLimitInBytes() throws Exception {
    List<Path> pages = write(new ReportFolder(folder, 100, 1), 2);

    assertThat(pages).map(Files::exists).containsExactly(false, true);
  }

  @Test
  void aTemporaryFileGoesOnceItsWriterIsSurelyDead() throws Exception {
    Path stale = Files.createFile(folder.resolve("violation-20200101T000000Z-w-0000000a.html.tmp"));
    Path young = Files.createFile(folder.resolve("violation-20200101T000000Z-w-0000000b.html.tmp"));
    Files.setLastModifiedTime(stale, FileTime.fromMillis(0));
    Files.setLastModifiedTime(young, FileTime.from(Instant.now().plusSeconds(3_600)));

    write(new ReportFolder(folder), 1);

    assertThat(stale).doesNotExist();
    assertThat(young).exists();
  }

  @Test
  void aJvmKilledWhileItWritesLeavesOnlyWholeReports() throws Exception {
    Await.until("a kill to land inside a write", this::killAWriter);

    assertThat(files(".html")).isNotEmpty();
    for (Path page : files(".html")) {
      assertThat(Files.readString(page).strip()).endsWith("</html>");
      assertThat(Path.of(page.toString().replaceAll("html$", "jsonl"))).exists();
    }
    byte[] whole = report(wording(), 0).jsonLines();
    assertThat(files(".jsonl")).allSatisfy(file -> assertThat(file).hasBinaryContent(whole));
    for (Path left : files(".tmp")) {
      assertThat(ReportFolder.isReport(left.getFileName().toString())).isFalse();
      Files.setLastModifiedTime(left, FileTime.fromMillis(0));
    }
    assertThat(write(new ReportFolder(folder), 1).get(0)).exists();
    assertThat(files(".tmp")).isEmpty();
  }

  /** Says whether the writer died with a file half made. */
  private boolean killAWriter() throws IOException {
    try (Child writer =
        ChildJvm.on(Jdk.JDK_17)
            .brief()
            .flags("-cp", System.getProperty("java.class.path"))
            .start(EndlessWriter.class.getName(), folder.toString())) {
      writer.awaitLine("writing");
      while (writer.isAlive() && files(".tmp").isEmpty()) {
        Thread.onSpinWait();
      }
    }
    return !files(".tmp").isEmpty();
  }

  static final class EndlessWriter {
    private EndlessWriter() {}

    public static void main(String[] args) throws Exception {
      ReportFolder to = new ReportFolder(Path.of(args[0]));
      Report report = report(wording(), 0);
      to.write(report);
      System.out.println("writing");
      for (int i = 0; i < 2_000; i++) {
        to.write(report);
      }
    }
  }

  private List<Path> files(String ending) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.filter(file -> file.toString().endsWith(ending)).toList();
    }
  }

  private static Wording wording() throws Exception {
    Finding finding = ReportsTest.finding("w", 1);
    return RedactionTest.report(finding.spec(), finding.ruling()).wording();
  }

  private static Report report(Wording wording, int second) {
    return new Report("w", "C", Instant.ofEpochSecond(second), wording, false, true, null);
  }

  private static List<Path> write(ReportFolder to, int reports) throws Exception {
    Wording wording = wording();
    List<Path> pages = new ArrayList<>();
    for (int second = 0; second < reports; second++) {
      pages.add(to.write(report(wording, second)));
    }
    return pages;
  }
}
