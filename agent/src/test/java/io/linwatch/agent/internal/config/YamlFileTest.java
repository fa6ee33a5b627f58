package io.linwatch.agent.internal.config;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class YamlFileTest {
  private static final String SAMPLE = "# caf\u00e9\nport: 1\nwatch:\n  - A\n  - class: B\n";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void encodingsMarksAndLineEndsChangeNothing(String encoding) throws IOException {
    Settings plain = Given.yaml(folder, SAMPLE);
    assertThat(plain.watches()).hasSize(2);

    for (String text : List.of(SAMPLE, "\uFEFF" + SAMPLE, SAMPLE.replace("\n", "\r\n"))) {
      assertThat(Given.yaml(folder, text.getBytes(Charset.forName(encoding)))).isEqualTo(plain);
    }
  }

  @Test
  void aLegacyCodePageIsRefusedWithItsLine() throws IOException {
    assertThat(Given.yaml(folder, ("\n" + SAMPLE).getBytes(ISO_8859_1)).problems())
        .singleElement()
        .asString()
        .contains("line 2", "save the file as UTF-8");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "# nothing\n", "---\n", "watch:\n", "watch: []\n---\n"})
  void anEmptyFileMeansTheDefaults(String text) throws IOException {
    assertThat(Given.yaml(folder, text)).isEqualTo(Given.options(""));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          prot: 1                                  | unknown key 'prot'; did you mean 'port'?
          port: [1]                                | key 'port': expected a single value, not a list
          summary: ~                               | key 'summary': needs a value
          port: x                                  | key 'port': expected a whole number
          threads: 3                               | key 'threads': given twice
          watch: {clas: A}                         | unknown key 'clas'; did you mean 'class'?
          watch: {spec: queue}                     | the key 'class' is missing
          watch: {class: A, class: B}              | key 'class': given twice
          watch: {class: A#b, field: c}            | already names the field b
          watch: {class: A, keys: identiy}         | did you mean 'identity'?
          watch: {class: A, methods: [a]}          | key 'methods': expected lines of the form
          watch: {class: A, methods: {a b: pop}}   | expected a method such as
          watch: {class: A, methods: {a: {key: 0}}} | the key 'operation' is missing
          watch: {class: A, spec: stack, methods: {a: psuh}} | did you mean 'push'?
          prot: &unused 1                          | unknown key 'prot'
          watch: {<<: 5, class: A}                 | key '<<': expected lines of the form
          watch: &loop [*loop]                     | expected a single value, not a list
          watch: !!java.io.File {path: x}          | unknown key 'path'
          """)
  void aMistakeNamesItsLineAndSparesTheRest(String bad, String message) throws IOException {
    Settings settings = Given.yaml(folder, "threads: 2\n" + bad + "\nwatch: Good\n");

    assertThat(settings.problems()).singleElement().asString().contains("l.yaml, line 2", message);
    assertThat(settings.watches()).extracting(WatchRule::name).containsExactly("Good");
    assertThat(settings.limits().threads()).isEqualTo(2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"\tport: 1", "port: a: b", "watch: *Queue", "port: \u0001", "port: ]"})
  void badSyntaxNamesItsLine(String bad) throws IOException {
    assertThat(Given.yaml(folder, "threads: 2\n" + bad).problems())
        .singleElement()
        .asString()
        .contains("l.yaml, line 2");
  }

  @Test
  void aMergeKeySuppliesWhatIsNotGivenAndTheFirstSourceWins() throws IOException {
    String merged =
        """
        common: &common {spec: queue, keys: identity}
        ports: &ports {port: 1, threads: 3}
        <<: *ports
        threads: 2
        watch:
          - &first {<<: *common, class: A}
          - {<<: [{spec: stack}, *first], class: B}
          - &loop {<<: *loop, class: C}
        """;
    String plain =
        """
        port: 1
        threads: 2
        watch:
          - {class: A, spec: queue, keys: identity}
          - {class: B, spec: stack, keys: identity}
          - C
        """;

    Settings settings = Given.yaml(folder, merged);

    assertThat(settings.problems()).isEmpty();
    assertThat(settings.watches()).hasSize(3);
    assertThat(settings.toString()).isEqualTo(Given.yaml(folder, plain).toString());
  }

  @Test
  void aNoBreakSpaceIsPointedOut() throws IOException {
    assertThat(Given.yaml(folder, "port:\u00a01\nthreads: 2\n").problems().toString())
        .contains("line 1 has a no-break space");
  }

  @Test
  void depthAndSizeAreLimited() throws IOException {
    assertThat(Given.yaml(folder, "watch: " + "[".repeat(100_000)).problems().toString())
        .contains("nested more than 16 deep");
    assertThat(Given.yaml(folder, "#".repeat(1 << 21)).problems().toString())
        .contains("larger than 1 MB");
  }
}
