package io.linwatch.internal.offline;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A long file is first read without the verifier's log. */
final class RereadingTest {
  @ParameterizedTest
  @CsvSource({"1, true, 1", "2, false, 2"})
  void aFileIsReadAgainOnlyForAnAccusation(long last, boolean fits, int times, @TempDir Path folder)
      throws Exception {
    String text =
        call("enqueue", 1L, null)
            + call("peek", null, 1L).repeat(FileCheck.WINDOW)
            + call("dequeue", null, last);
    Path file = Files.writeString(folder.resolve("long.jsonl"), text);
    List<Long> progress = new ArrayList<>();

    Outcome outcome = FileCheck.check(file, SpecChoice.builtIn("queue"), progress::add);

    assertThat(outcome.linearizable()).isEqualTo(fits);
    assertThat(outcome.violated()).isEqualTo(!fits);
    assertThat(progress).filteredOn(progress.get(0)::equals).hasSize(times);
  }

  private static String call(String name, Long argument, Long result) {
    String entry = "{\"process\":0,\"type\":\"%s\",\"f\":\"%s\",\"value\":%s}\n";
    return entry.formatted("invoke", name, argument) + entry.formatted("ok", name, result);
  }
}
