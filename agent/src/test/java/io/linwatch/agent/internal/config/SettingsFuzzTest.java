package io.linwatch.agent.internal.config;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.testkit.Docs;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Mutates valid settings at random. The property {@code fuzz.rounds} makes the run longer. */
class SettingsFuzzTest {
  private static final int ROUNDS = Integer.getInteger("fuzz.rounds", 500);
  private static final List<String> PIECES =
      List.of(
          ",",
          "=",
          ":",
          "#",
          "*",
          ".",
          "$",
          " ",
          "\n",
          "\t",
          "\r",
          "\0",
          "-",
          "- ",
          ": ",
          "[",
          "]",
          "{",
          "}",
          "&a ",
          "*a",
          "!!",
          "!x ",
          "? ",
          "|",
          ">",
          "\"",
          "'",
          "\"\\U",
          "\\",
          "%",
          "---\n",
          "<<: ",
          "null",
          "~",
          "99999999999999999999",
          "-1",
          "1e9",
          "\uD800",
          "\uFEFF",
          "\u2028");

  @TempDir Path folder;

  @Test
  void anyOptionsGiveSettingsOrAClearMessage() {
    String valid =
        "watch=a.B#c:queue:capacity=3,watch=D*:keys=equals,port=80,cpu=25%,memory=8m,buffer=64,"
            + "shake,log=warn,summary=s,spec-path=.,overload=wait";
    Random random = new Random(1);
    int refused = 0;
    for (int round = 0; round < ROUNDS; round++) {
      String text = mutate(valid, random);
      refused += check(text, Given.options(text, folder), "option |agent options: ");
    }
    assertThat(refused).isBetween(ROUNDS / 2, ROUNDS - 1);
  }

  @Test
  void anyFileGivesSettingsOrAClearMessage() throws IOException {
    String valid = Docs.page("docs/configuration.md").block("yaml", "methods:");
    Random random = new Random(2);
    int refused = 0;
    for (int round = 0; round < ROUNDS; round++) {
      String text = mutate(valid, random);
      byte[] bytes = text.getBytes(UTF_8);
      if (round % 10 == 0 && bytes.length > 0) {
        bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
      }
      refused += check(text, Given.yaml(folder, bytes), Pattern.quote(folder + "") + ".l.yaml");
    }
    assertThat(refused).isBetween(ROUNDS / 2, ROUNDS - 1);
  }

  private static int check(String input, Settings settings, String origin) {
    for (String problem : settings.problems()) {
      assertThat(problem).as(input).matches("(?s)(" + origin + ").{10,1000}");
      assertThat(problem).as(input).doesNotContain("java.lang.", "YAML: null");
    }
    assertThat(settings.limits().buffer()).as(input).isGreaterThanOrEqualTo(2);
    assertThat(settings.limits().cpu()).as(input).isPositive();
    return settings.problems().isEmpty() ? 0 : 1;
  }

  private static String mutate(String valid, Random random) {
    StringBuilder text = new StringBuilder(valid);
    for (int edits = 1 + random.nextInt(4); edits > 0; edits--) {
      int from = random.nextInt(text.length() + 1);
      int to = Math.min(text.length(), from + random.nextInt(12));
      switch (random.nextInt(4)) {
        case 0 -> text.delete(from, to);
        case 1 -> text.insert(random.nextInt(text.length() + 1), text.substring(from, to));
        case 2 -> text.replace(from, to, PIECES.get(random.nextInt(PIECES.size())));
        default -> text.insert(from, PIECES.get(random.nextInt(PIECES.size())));
      }
    }
    return text.toString();
  }
}
