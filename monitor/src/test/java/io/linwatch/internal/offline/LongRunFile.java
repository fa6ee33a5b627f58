package io.linwatch.internal.offline;

import io.linwatch.internal.format.HistoryWriter;
import io.linwatch.internal.track.LongRun;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Saves a long run as JSON Lines. */
public final class LongRunFile {
  private LongRunFile() {}

  public static Path write(LongRun run, Path file) throws IOException {
    try (OutputStream out = Files.newOutputStream(file);
        HistoryWriter writer = new HistoryWriter(out)) {
      run.forEach(
          event -> {
            try {
              if (event.response()) {
                writer.response(event.operation());
              } else {
                writer.invocation(event.operation());
              }
            } catch (IOException e) {
              throw new UncheckedIOException(e);
            }
          });
    }
    return file;
  }
}
