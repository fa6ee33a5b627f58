package io.linwatch.internal.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.linwatch.internal.history.History;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

final class HistoryReaderTest {
  static final String JSON =
      """
      {"process":0,"type":"invoke","f":"enqueue","value":"é😀"}
      {"process":1,"type":"invoke","f":"dequeue","value":null}
      {"process":1,"type":"ok","f":"dequeue","value":"é😀"}
      {"process":0,"type":"ok","f":"enqueue","value":null}
      """;
  static final String EDN =
      """
      {:process 0, :type :invoke, :f :enqueue, :value "é😀"}
      {:process 1, :type :invoke, :f :dequeue, :value nil}
      {:process 1, :type :ok, :f :dequeue, :value "é😀"}
      {:process 0, :type :ok, :f :enqueue, :value nil}
      """;
  static final String WING_GONG =
      """
      q Enq(é😀) 0
      q Deq() 1
      q Ok(é😀) 1
      q Ok() 0
      """;
  static final String TEXT =
      """
      0\t:invoke\t:enqueue\t"é😀"
      1\t:invoke\t:dequeue\tnil
      1\t:ok\t:dequeue\t"é😀"
      0\t:ok\t:enqueue\tnil
      """;
  private static final String LOGGER =
      "2026-01-01 10:00:00,000{GMT}\tINFO\t[jepsen worker 0] jepsen.util: ";
  private static final String INVOKE = "{\"process\":0,\"type\":\"invoke\",\"f\":\"read\"}\n";

  static Stream<String> spellings() {
    return Stream.of(
        JSON,
        "// a run\n# of ours\n/* on\nTuesday */\n" + JSON.replace("}\n", "} // seen\n\n# next\n"),
        "[" + JSON.strip().replace("\n", ",") + "]",
        "[ // a run\n" + JSON.replace("\n", ",\n") + "]\n",
        JSON.replace(",", ",\n  ").replace(":", ": "),
        JSON.replace("{", "{\"time\":1.5,\"error\":{\"type\":[1,{}]},"),
        JSON.replace("\"type\":\"", "\"type\":\":").replace("\"f\":\"", "\"f\":\":"),
        JSON.replace("\n", "\n{\"process\":\"nemesis\",\"type\":\"info\",\"f\":\"kill\"}\n"),
        EDN,
        "; a \"run\n[" + EDN.replace("}\n", "} ; seen\n\n") + "]",
        "(" + EDN.replace(", ", "\n ") + ")",
        EDN.replace("{", "#jepsen.history.Op{:at #inst \"2020-01-01\", :nodes #{:a [1 2]}, "),
        "[#_{:process 9} " + EDN + "{:process :nemesis, :type :info, :f :kill}]",
        JSON.replace("process", "Process").replace("value", "VALUE").replace("invoke", "Invoke"),
        JSON.replace("{", "{\"rate\":NaN,").replace("\"value\"", "\":value\""),
        EDN.replace(":value", ":Value").replace(":ok", ":OK"),
        EDN.replace(
            "}",
            ", :error [#object[demo.Conn 0x1a2b \"a ] \\\"b\"] 1/3 ##Inf ##-Inf ##NaN \\} #\"\\d+\""
                + " #'demo/f #<Conn #<Socket /10.0.0.1>> 10.0.0.1 {:a 1 :a 2} #:db{:type 1}"
                + " #error {:trace [[a.B$$Lambda$7/0x0008 <init> nil -1] [c$fn__1/invoke]]}]}"),
        "{:process :nemesis, :type :info, :f :slow, :value {10.0.0.1 3/2}}\n" + EDN,
        EDN + "{:process :checker, :type :info, :f :note}",
        TEXT,
        ":nemesis\t:info\t:start\t[unclosed\n" + TEXT.replace("\t", "   "),
        TEXT.replace("\n", "\tindeterminate: \"{\n\nat 3 :ok (\n"),
        LOGGER + "Test:\n{:gen {:type :invoke}}\n" + TEXT.replaceAll("(?m)^", LOGGER),
        "Compiling demo\n" + TEXT.replaceAll("(?m)^", "INFO  jepsen.util - "),
        TEXT.replaceAll("(?m)^", "INFO [2026-01-01 10:00:00,000] jepsen worker 0 - jepsen.print "),
        TEXT.replaceAll("(?m)^", "[main] INFO jepsen.util: [ 2327 ] "),
        WING_GONG,
        "/* run\n 1 */ * empty\n" + WING_GONG.replace("\n", "\t* Q = [] {e}\n\n/* x */"));
  }

  @ParameterizedTest
  @MethodSource("spellings")
  void everySpellingInEveryEncodingIsTheSameHistory(String text) throws IOException {
    for (String charset : List.of("UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE")) {
      for (String saved :
          List.of(text, "\uFEFF" + text.replace("\n", "\r\n"), text.strip().replace('\n', '\r'))) {
        byte[] bytes = saved.getBytes(Charset.forName(charset));
        assertIsTheExample(read(bytes));
        assertIsTheExample(read(gzip(bytes)));
      }
    }
  }

  private static void assertIsTheExample(History history) {
    assertThat(history.operations()).hasSize(2);
    Operation enqueue = history.operations().get(0);
    Operation dequeue = history.operations().get(1);
    assertThat(enqueue.name()).isSameAs("enqueue");
    assertThat(dequeue.name()).isSameAs("dequeue");
    assertThat(dequeue.result()).isEqualTo(enqueue.argument()).isEqualTo("é😀");
    assertThat(
            List.of(
                enqueue.invokedAt(),
                dequeue.invokedAt(),
                dequeue.respondedAt(),
                enqueue.respondedAt()))
        .isSorted()
        .doesNotHaveDuplicates();
  }

  @Test
  void gzipMembersThatArriveOneByOneAreAllRead() throws IOException {
    byte[] member = gzip(JSON.getBytes(UTF_8));
    InputStream pipe =
        new SequenceInputStream(new ByteArrayInputStream(member), new ByteArrayInputStream(member));

    assertThat(new HistoryReader(pipe).readAll().operations()).hasSize(4);
  }

  @Test
  void failHasNoEffectAndInfoNeverResponds() {
    String text = INVOKE + INVOKE.replace("invoke", "fail");
    text += INVOKE + INVOKE.replace("invoke", "info") + INVOKE;

    List<Operation> calls = read(text.getBytes(UTF_8)).operations();

    assertThat(calls)
        .extracting(Operation::status)
        .containsExactly(Status.FAILED, Status.OPEN, Status.OPEN);
    assertThat(calls.get(1).respondedAt()).isEqualTo(Operation.NEVER);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{\"process\":0,\"type\":\"invoke\",\"f\":\"f\",\"value\":[5,5.0,50e-1,2.50,1e30]}",
        "{:process 0 :type :invoke :f :f :value (5 5N 5.0M 2.5 1000000000000000000000000000000)}",
        "q F(5, +5, 05.00, 2.5, 1000000000000000000000000000000) A"
      })
  void aNumberIsTheSameHoweverItIsSpelled(String text) {
    assertThat(read(text.getBytes(UTF_8)).operations().get(0).argument())
        .isEqualTo(List.of(5L, 5L, 5L, 2.5, 1e30));
  }

  static Stream<Arguments> faults() {
    String deep = "[".repeat(100_000);
    return Stream.of(
        arguments(INVOKE + "{\"process\":0,\"ty", "f:2: the file ends in the middle"),
        arguments("[" + INVOKE, "f:2: the file ends in the middle"),
        arguments("[" + EDN, "f:5: the file ends in the middle"),
        arguments("// x\n\n" + INVOKE + "{\"process\" 0}", "f:4: malformed JSON"),
        arguments(INVOKE + "7", "f:2: expected an object"),
        arguments(EDN + "{:process}", "f:5: malformed EDN"),
        arguments(WING_GONG + "q Enq(5", "f:5: expected an event"),
        arguments("process,type,f\n", "f:1: not a history in JSON, EDN, Jepsen's text or Wing"),
        arguments("", "f: the file has no operations"),
        arguments("; nothing yet\n[]", "f: the file has no operations"),
        arguments(LOGGER + "Worker 0 starting", "f: the file has no operations"),
        arguments("{\"linwatch\":1,\"spec\":\"queue\"}", "f: the file has no operations"),
        arguments(TEXT + "0\t:invoke\t:dequeue\n" + TEXT, "f:5: the line ends before its value"),
        arguments(TEXT + "0\t:invoke\t:enqueue\t[1\n2]", "f:5: a bracket or a quote is not closed"),
        arguments(TEXT + "0\t:invo", "f:5: expected a line such as"),
        arguments(EDN + "{:process 0 :value 3x}", "f:5: malformed EDN: 3x is not a number"),
        arguments(
            "{\"client\":0}", "f:1: the entry has no \"process\"; its other fields are client"),
        arguments("PK\3\4\24\0", "f: this is a zip archive"),
        arguments("BZh91AY&SY", "f: this is compressed with bzip2"),
        arguments("history.edn" + "\0".repeat(246) + "ustar\0", "f: this is a tar archive"),
        arguments("\n" + INVOKE.replace("invoke", "ok"), "f:2: a response with no invocation"),
        arguments(INVOKE + INVOKE, "f:2: process 0 invokes again while its call on line 1"),
        arguments(INVOKE + INVOKE.replace("invoke", "done"), "f:2: unknown type \"done\""),
        arguments(INVOKE + JSON.lines().toList().get(3), "f:2: the response has the operation"),
        arguments("p Enq(1) A\nq Ok() A", "f:2: the response has the object \"q\""),
        arguments(INVOKE + "{\"type\":\"ok\"}", "f:2: the entry has no \"process\""),
        arguments(INVOKE + "{\"value\":1,\"value\":2}", "f:2: the field \"value\" appears twice"),
        arguments(INVOKE + "{\"other\":" + deep, "f:2: values are nested deeper"),
        arguments(EDN + "{:value " + deep, "f:5: values are nested deeper"),
        arguments(EDN + "#_".repeat(100_000), "f:5: values are nested deeper"),
        arguments(EDN + "{:value " + "9".repeat(900_000), "f:5: a number is longer"),
        arguments(INVOKE + "{\"value\":" + "9".repeat(2_000) + "}", "f:2: a number is longer"),
        arguments("{\"linwatch\":2,\"spec\":7}", "f:1: this report has format version 2"),
        arguments("{\"linwatch\":1,\"spec\":7}", "f:1: the header's \"spec\" must be a name"));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("faults")
  void aFaultGetsItsLineAndCause(String text, String error) {
    assertThat(errorIn(new ByteArrayInputStream(text.getBytes(UTF_8)))).startsWith(error);
  }

  @ParameterizedTest
  @ValueSource(strings = {JSON, EDN, WING_GONG})
  void aLegacyCodePageIsRefused(String text) {
    assertThat(errorIn(new ByteArrayInputStream(("\n" + text).getBytes(ISO_8859_1))))
        .startsWith("f:2: the text is not valid UTF-8");
  }

  @Test
  void xzIsNamedAndNotTakenForText() {
    byte[] xz = {(byte) 0xfd, '7', 'z', 'X', 'Z', 0, 0, 4};

    assertThat(errorIn(new ByteArrayInputStream(xz))).contains("compressed with xz", "unxz");
  }

  @Test
  void truncatedGzipIsRefused() throws IOException {
    byte[] whole = gzip(JSON.getBytes(UTF_8));

    assertThat(errorIn(new ByteArrayInputStream(Arrays.copyOf(whole, whole.length - 4))))
        .contains("gzip data is truncated");
  }

  @ParameterizedTest
  @ValueSource(strings = {"{\"value\":\"", "{\"other\":\"", "{:value \"", "q Enq(", "// "})
  void anEndlessLineIsRefused(String head) {
    InputStream endless =
        new InputStream() {
          @Override
          public int read() {
            return 'x';
          }

          @Override
          public int read(byte[] into, int offset, int length) {
            Arrays.fill(into, offset, offset + length, (byte) 'x');
            return length;
          }
        };

    assertThat(
            errorIn(
                new SequenceInputStream(new ByteArrayInputStream(head.getBytes(UTF_8)), endless)))
        .isEqualTo("f:1: a line or an entry is longer than the limit of 1 MiB");
  }

  @Test
  void anArrayOnOneLineMayBeLongerThanTheLimit() {
    String text = "[" + JSON.replace("\n", ",").repeat(6_000) + "]";

    assertThat(text.length()).isGreaterThan(Text.LONGEST_ENTRY);
    assertThat(read(text.getBytes(UTF_8)).operations()).hasSize(12_000);
  }

  private static String errorIn(InputStream in) {
    return catchThrowableOfType(BadInputException.class, () -> new HistoryReader(in).readAll())
        .in("f");
  }

  private static History read(byte[] bytes) {
    return new HistoryReader(new ByteArrayInputStream(bytes)).readAll();
  }

  static byte[] gzip(byte[] bytes) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(packed)) {
      out.write(bytes);
    }
    return packed.toByteArray();
  }
}
