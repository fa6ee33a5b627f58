package io.linwatch.internal.format;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.internal.history.Caller;
import io.linwatch.internal.history.Opaque;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.history.Start;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

final class HistoryWriterTest {
  @Test
  void aReportIsReadBackAsItWasWritten() throws IOException {
    Object values =
        Arrays.asList(
            1,
            1L,
            1.0,
            1.5,
            1.5f,
            Double.NaN,
            -0.0,
            new BigDecimal("1.00"),
            true,
            null,
            "Order#3",
            new Opaque.Named("Order#3"),
            "\n\"\ud800");
    Caller thread = new Caller(7, "worker\n1");
    List<Operation> calls =
        List.of(
            call(new Caller(8, "old"), 2, 7, Status.OK, values),
            call(thread, 3, Operation.NEVER, Status.OPEN, null),
            call(thread, 4, 8, Status.UNKNOWN, null),
            call(thread, 5, 6, Status.FAILED, null));
    calls.get(0).inherit();
    Header header =
        new Header(
            "queue", Map.of("capacity", "2"), Start.holdingAtMost(3), false, "it was a guess");
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();

    try (HistoryWriter writer = new HistoryWriter(bytes)) {
      writer.header(header, Map.of("watch", "a.B"));
      writer.operations(calls);
    }

    HistoryReader reader = new HistoryReader(new ByteArrayInputStream(bytes.toByteArray()));
    assertThat(reader.header()).isEqualTo(header);
    List<Operation> read = reader.readAll().operations();
    assertThat(read).hasToString(calls.toString());
    assertThat(read.get(0).result()).isEqualTo(values);
    assertThat(read.get(1).process()).isEqualTo(thread);
  }

  private static Operation call(Caller caller, long from, long to, Status status, Object result) {
    Operation call = new Operation(caller, "put", "key", 5L);
    call.invokeAt(from);
    call.respondAt(to);
    call.end(status, result);
    return call;
  }
}
