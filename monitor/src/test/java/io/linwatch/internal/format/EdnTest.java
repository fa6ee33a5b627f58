package io.linwatch.internal.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import us.bpsm.edn.Keyword;
import us.bpsm.edn.TaggedValue;
import us.bpsm.edn.parser.Parsers;

final class EdnTest {
  private static final List<String> ATOMS =
      List.of(
          ("nil true false 0 7 -7 +7 999999999999999999 9223372036854775807 9223372036854775808 5N"
                  + " 2.50 -1e3 1.5M :a :b :a/b a a.b/c nils - \\a \\newline \\( \"\" \"a;b]\""
                  + " \"\\\"\\n\\\\\" \"\\u00e9\" \"é😀\"")
              .split(" ", -1));
  private static final List<String> BLANKS = List.of(" ", ", ", "\r\n", " ; a \"[\n", " #_[1 {}] ");

  @Test
  void itReadsAndSkipsEdnAsALibraryDoes() throws IOException {
    // One text, so that words straddle the buffer's end and share places in the table of words.
    Random random = new Random(1);
    List<String> values = IntStream.range(0, 10_000).mapToObj(i -> value(random, 3)).toList();
    Text text = text(values.stream().map(v -> v + " " + v).collect(joining("\n")));
    Edn edn = new Edn(text);

    for (String value : values) {
      Object expected =
          Parsers.newParser(Parsers.defaultConfiguration()).nextValue(Parsers.newParseable(value));
      edn.skip(0);
      assertThat(edn.value(0)).as(value).isEqualTo(ours(expected));
      text.entryEnded();
    }

    assertThat(edn.takeFlaw()).isNull();
    assertThat(edn.next(0)).isEqualTo(-1);
  }

  @Test
  void whatOnlyClojureReadsHasItsMeaning() throws IOException {
    Object read = new Edn(text("[0x1F -0x10 3/2 4/2 1/3 ##Inf #object[a.B 0xa \"c\"]]")).value(0);

    assertThat(read)
        .isEqualTo(
            List.of(
                31L,
                -16L,
                1.5,
                2L,
                new Symbol("1/3"),
                Double.POSITIVE_INFINITY,
                List.of(new Symbol("a.B"), 10L, "c")));
  }

  private static String value(Random random, int depth) {
    String blank = BLANKS.get(random.nextInt(BLANKS.size()));
    return switch (depth == 0 ? 0 : random.nextInt(7)) {
      case 1 -> "[" + value(random, depth - 1) + blank + value(random, depth - 1) + "]";
      case 2 -> "(" + value(random, depth - 1) + blank + ")";
      case 3 -> "#{" + blank + value(random, depth - 1) + "}";
      case 4 -> "{:k" + random.nextInt(5_000) + blank + value(random, depth - 1) + "}";
      case 5 -> "#my/tag " + value(random, depth - 1);
      default -> ATOMS.get(random.nextInt(ATOMS.size()));
    };
  }

  private static Object ours(Object value) {
    if (value instanceof List<?> list) {
      return list.stream().map(EdnTest::ours).toList();
    } else if (value instanceof Set<?> set) {
      return set.stream().map(EdnTest::ours).collect(toSet());
    } else if (value instanceof Map<?, ?> map) {
      Map<Object, Object> entries = new HashMap<>();
      map.forEach((key, held) -> entries.put(ours(key), ours(held)));
      return entries;
    } else if (value instanceof TaggedValue tagged) {
      return ours(tagged.getValue());
    } else if (value instanceof Keyword || value instanceof us.bpsm.edn.Symbol) {
      return new Symbol(value.toString());
    }
    return value instanceof Number number ? FileValues.canonical(number) : value;
  }

  private static Text text(String text) throws IOException {
    return new Text(new ByteArrayInputStream(text.getBytes(UTF_8)));
  }
}
