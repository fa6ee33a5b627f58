package io.linwatch.benchmarks;

import io.linwatch.internal.format.HistoryWriter;
import io.linwatch.internal.history.History;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.track.LongRun;
import io.linwatch.internal.track.Replay;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Writes one history in each checker's format. */
final class PeerFiles {
  private PeerFiles() {}

  static Path linwatch(History history, Path file) throws IOException {
    try (HistoryWriter writer = new HistoryWriter(Files.newOutputStream(file))) {
      writer.operations(history.operations());
    }
    return file;
  }

  static Path jepsen(History history, Path file) throws IOException {
    try (Writer out = Files.newBufferedWriter(file)) {
      for (Replay.Event event : Replay.events(history.operations())) {
        Operation call = event.operation();
        String type =
            !event.response() ? "invoke" : call.status() == Operation.Status.OK ? "ok" : "fail";
        Object value = event.response() && call.result() != null ? call.result() : call.argument();
        out.write(
            "{:type :%s, :f :%s, :value %s, :time %d, :process %s, :index %d}\n"
                .formatted(
                    type,
                    call.name(),
                    value == null ? "nil" : value,
                    1_000 * event.position(),
                    call.process(),
                    event.position() - 1));
      }
    }
    return file;
  }

  /** fastlin's priority queue gives the largest first, so there the values are mirrored. */
  static Path fastlin(LongRun run, Path file) throws IOException {
    boolean prioritised = run.spec().equals("priority-queue");
    return write(
        run,
        file,
        "# " + run.spec().replace("-", "") + "\n",
        call -> {
          boolean adds = call.argument() != null;
          long value = number(adds ? call.argument() : call.result());
          String method =
              switch (run.spec()) {
                case "queue" -> adds ? "enq" : "deq";
                case "stack" -> adds ? "push" : "pop";
                default -> adds ? "insert" : "poll";
              };
          return method + " " + (prioritised && value >= 0 ? Long.MAX_VALUE - value : value);
        });
  }

  static Path porcupine(LongRun run, Path file) throws IOException {
    return write(
        run,
        file,
        "",
        call ->
            "%s %d %d %d"
                .formatted(
                    call.name(),
                    number(call.key()),
                    number(call.argument()),
                    number(call.result())));
  }

  private static Path write(LongRun run, Path file, String header, Function<Operation, String> line)
      throws IOException {
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write(header);
      for (Operation call : run.history().operations()) {
        out.write(line.apply(call) + " " + call.invokedAt() + " " + call.respondedAt() + "\n");
      }
    }
    return file;
  }

  private static long number(@Nullable Object value) {
    return value instanceof Number number ? number.longValue() : -1;
  }
}
