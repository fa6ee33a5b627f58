package io.linwatch.internal.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** The property {@code fuzz.files} makes it longer. */
final class ReaderFuzzTest {
  private static final int FILES = Integer.getInteger("fuzz.files", 5_000);
  private static final List<String> SPLINTERS =
      List.of(
          ("{ } [ ] ( ) \" \\ \\u12 : , ; # #_ #{ #: ##Inf /* */ // * \n \r \0 null nil - 1e999999999"
                  + " 1e99999999999 1e999 100e2147483647 0.5M 7N \\a :/ {\"token\":1} {\"Integer\":\"x\"}"
                  + " \"inherited\":true, \"call\":[], \"linwatch\":1, \"at-most\":-1,")
              .split(" ", -1));

  @Test
  void aDamagedFileGivesAHistoryOrOneLineThatNamesTheCause() throws IOException {
    List<byte[]> seeds = new ArrayList<>();
    HistoryReaderTest.spellings().forEach(text -> seeds.add(text.getBytes(UTF_8)));
    String header = "{\"linwatch\":1,\"spec\":\"queue\",\"parameters\":{},\"start\":\"unknown\"}\n";
    seeds.add(
        (header + HistoryReaderTest.JSON.replace("null", "{\"Float\":\"1\"}")).getBytes(UTF_8));
    seeds.add(HistoryReaderTest.EDN.getBytes(UTF_16));
    seeds.add(HistoryReaderTest.gzip(seeds.get(0)));
    int refused = 0;

    for (int seed = 0; seed < FILES; seed++) {
      byte[] file = damaged(seeds.get(seed % seeds.size()), new Random(seed));
      try {
        new HistoryReader(new ByteArrayInputStream(file)).readAll();
      } catch (BadInputException e) {
        refused++;
        assertThat(e.in("f"))
            .as("seed %d", seed)
            .matches("f:\\d+: .{10,400}|f: the file has no operations.*")
            .doesNotContain("Exception", "Feature");
      } catch (RuntimeException | Error e) {
        throw new AssertionError("seed " + seed + ": " + new String(file, UTF_8), e);
      }
    }

    assertThat(refused).isBetween(FILES / 2, FILES - FILES / 50);
  }

  @Test
  void theFastPathReadsWhatJacksonReads() throws IOException {
    String lines =
        """
        {"process":0,"type":"invoke","f":"cas","value":[-10,null],"time":9223372036854775807}
        {"type": "ok", "process": "Aa", "f": "BB", "key": true, "value": false}\r
        {"process":10,"type":"info","f":"","value":-0}
        """;
    for (int seed = 0; seed < FILES; seed++) {
      // Every hundredth file is long enough for lines to straddle the buffer's end.
      byte[] file =
          damaged(lines.repeat(seed % 100 == 0 ? 400 : 1).getBytes(UTF_8), new Random(seed));
      Text fast = new Text(new ByteArrayInputStream(file));
      Text plain = new Text(new ByteArrayInputStream(file));
      if (fast.peek(0) == '{' && file.length > 1 && file[0] != 0 && file[1] != 0) {
        assertThat(all(new PlainLines(fast)))
            .as("seed %d", seed)
            .isEqualTo(all(new JsonEntries(plain)));
      }
    }
  }

  private static List<Object> all(Entries entries) {
    List<Object> read = new ArrayList<>();
    Entry entry = new Entry();
    try {
      while (entries.read(entry)) {
        read.add(
            Arrays.asList(
                entry.line, entry.process, entry.type, entry.name, entry.key, entry.value));
      }
    } catch (IOException e) {
      read.add(entries.line() + ": " + e.getMessage());
    }
    return read;
  }

  private static byte[] damaged(byte[] file, Random random) {
    StringBuilder bytes = new StringBuilder(new String(file, ISO_8859_1));
    for (int edits = 1 + random.nextInt(3); edits > 0 && bytes.length() > 0; edits--) {
      int at = random.nextInt(bytes.length());
      int end = Math.min(bytes.length(), at + random.nextInt(12));
      String splinter = SPLINTERS.get(random.nextInt(SPLINTERS.size()));
      switch (random.nextInt(6)) {
        case 0 -> bytes.setLength(at);
        case 1 -> bytes.setCharAt(at, (char) random.nextInt(256));
        case 2 -> bytes.delete(at, end);
        case 3 -> bytes.insert(random.nextInt(bytes.length()), bytes.substring(at, end));
        case 4 -> bytes.replace(at, end, splinter);
        default -> bytes.insert(bytes.indexOf(":", at) + 1, splinter);
      }
    }
    return bytes.toString().getBytes(ISO_8859_1);
  }
}
