package io.linwatch.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.testkit.Checkout;
import io.linwatch.testkit.Docs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Keeps the manual tied to the tests, and its links whole. */
class ManualTest {
  private static final Path ROOT = Checkout.root();
  private static final List<String> TESTS = new ArrayList<>();

  @BeforeAll
  static void readTheTests() throws IOException {
    try (Stream<Path> files =
        Files.find(ROOT, 12, (file, any) -> file.toString().matches(".*(Test|IT)\\.java"))) {
      for (Path test : files.toList()) {
        TESTS.add(Files.readString(test));
      }
    }
  }

  static List<String> pages() throws IOException {
    try (Stream<Path> files = Files.list(ROOT.resolve("docs"))) {
      return Stream.concat(files.map(file -> "docs/" + file.getFileName()), Stream.of("README.md"))
          .filter(name -> name.endsWith(".md"))
          .sorted()
          .toList();
    }
  }

  /** A block with no language is a diagram. */
  @ParameterizedTest
  @MethodSource("pages")
  void someTestTakesEachSnippet(String name) {
    Docs page = Docs.page(name);
    List<MatchResult> takings =
        TESTS.stream()
            .filter(source -> source.contains("Docs.page(\"" + name + "\")"))
            .flatMap(source -> find("\\.blocks?\\(\"(\\w+)\"(?:, \"([^\"]*)\")?\\)", source))
            .toList();
    for (String language : find("(?m)^ *```(\\w+)", page.text()).map(m -> m.group(1)).toList()) {
      List<String> markers =
          takings.stream()
              .filter(taking -> taking.group(1).equals(language))
              .map(taking -> taking.group(2) == null ? "" : taking.group(2))
              .toList();
      assertThat(page.blocks(language))
          .allMatch(block -> markers.stream().anyMatch(block::contains), "is taken by a test");
    }
  }

  @ParameterizedTest
  @MethodSource("pages")
  void eachLinkLeadsSomewhere(String name) throws IOException {
    Path file = ROOT.resolve(name);
    for (MatchResult link :
        find("]\\(([^)#:]*)(?:#([^)]*))?\\)", Files.readString(file)).toList()) {
      Path target = link.group(1).isEmpty() ? file : file.resolveSibling(link.group(1));
      assertThat(target).exists();
      if (link.group(2) != null) {
        assertThat(find("(?m)^#+ (.*)", Files.readString(target)).map(ManualTest::anchor))
            .as(link.group())
            .contains(link.group(2));
      }
    }
  }

  private static String anchor(MatchResult heading) {
    return heading.group(1).toLowerCase(Locale.ROOT).replaceAll("[^\\w -]", "").replace(' ', '-');
  }

  private static Stream<MatchResult> find(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).results();
  }
}
