package io.linwatch.agent.internal.config;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.internal.engine.Limits;
import io.linwatch.internal.mapping.Equality;
import io.linwatch.internal.mapping.WatchOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SettingsTest {
  @TempDir Path folder;

  @Test
  void withNothingGivenItListensOnLoopbackAndWritesNoFile() {
    Settings settings = Given.options("");

    assertThat(settings.endpoint()).isEqualTo(new Settings.Endpoint("127.0.0.1", 9474, null));
    assertThat(settings.limits()).isEqualTo(Limits.DEFAULT);
    assertThat(settings.reports()).isNull();
    assertThat(settings.summary()).isNull();
    assertThat(settings.problems()).isEmpty();
  }

  @Test
  void everyOptionReachesItsSetting() {
    Settings settings =
        Given.options(
            "exclude=a.*,exclude=b.C,overhead=2.5%,"
                + "port=1,bind=::1,token=a=b,reports=r,summary=s,overload=wait,buffer=256,cpu=150%,"
                + "memory=1.5g,threads=2,max-objects=3,max-keys=4_000,show-values,shake=yes,"
                + " fail-on-violation = true ,log=DEBUG,log-file=l,",
            folder);

    assertThat(settings)
        .isEqualTo(
            new Settings(
                List.of(),
                List.of(new ClassPattern("a.*"), new ClassPattern("b.C")),
                0.025,
                new Limits(256, true, 1.5, 3L << 29, 2, 3, 4000),
                new Settings.Endpoint("::1", 1, "a=b"),
                folder.resolve("r"),
                folder.resolve("s"),
                true,
                true,
                true,
                Settings.LogLevel.DEBUG,
                folder.resolve("l"),
                List.of(),
                List.of()));
  }

  @Test
  void aPatternBringsACeilingUnlessCallersWait() {
    assertThat(Given.options("watch=a.*").overhead()).isEqualTo(0.05);
    assertThat(Given.options("watch=a.B").overhead()).isInfinite();
    assertThat(Given.options("watch=a.*,overload=wait").overhead()).isInfinite();
    assertThat(Given.options("watch=a.*,overhead=unlimited").overhead()).isInfinite();
    assertThat(Given.options("overhead=5").problems())
        .singleElement()
        .asString()
        .contains("such as 5%");
    assertThat(Given.options("exclude=a b").problems())
        .singleElement()
        .asString()
        .contains("not a class name");
  }

  @Test
  void waitingLiftsTheCpuLimitUnlessOneIsGiven() {
    assertThat(Given.options("overload=wait").limits().cpu()).isInfinite();
    assertThat(Given.options("overload=wait,cpu=0.1").limits().cpu()).isEqualTo(0.1);
  }

  @Test
  void optionsBeatPropertiesWhichBeatVariablesWhichBeatYaml() throws IOException {
    Path file = folder.resolve("l.yaml");
    Files.writeString(file, "{threads: 4, max-objects: 4, max-keys: 4, port: 4, reports: r}");

    Settings settings =
        Settings.read(
            new Sources(
                "threads=1",
                folder.resolve("elsewhere"),
                Map.of("linwatch.threads", "2", "linwatch.max-objects", "2", "linwatch.shake", ""),
                Map.of(
                    "LINWATCH_THREADS", "3",
                    "LINWATCH_MAX_OBJECTS", "3",
                    "LINWATCH_MAX_KEYS", "3",
                    "LINWATCH_PORT", "",
                    "LINWATCH_CONFIG", file.toString())));

    Limits limits = settings.limits();
    assertThat(
            List.of(limits.threads(), limits.objects(), limits.keys(), settings.endpoint().port()))
        .containsExactly(1, 2, 3, 4);
    assertThat(settings.shake()).isTrue();
    assertThat(settings.reports()).isEqualTo(folder.resolve("r"));
  }

  @Test
  void watchesAddUpAndTheStrongerSourceWinsAName() {
    Settings settings =
        Settings.read(
            new Sources("watch=A:stack", folder, Map.of(), Map.of("LINWATCH_WATCH", "A:queue, B")));

    assertThat(settings.watches()).extracting(WatchRule::name).containsExactly("A", "B");
    assertThat(settings.watches().get(0).options().specName()).isEqualTo("stack");
  }

  @Test
  void aWatchCarriesItsFieldSpecAndParameters() {
    assertThat(Given.options("watch=a.B$C#d:semiqueue:k=3:values=equals").watches())
        .containsExactly(
            new WatchRule(
                "a.B$C",
                "d",
                new WatchOptions(
                    "semiqueue",
                    Map.of("k", "3"),
                    null,
                    List.of(),
                    Equality.AUTO,
                    Equality.EQUALS,
                    false)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          wacth=A                   | unknown option 'wacth'; did you mean 'watch'?
          zzzzzzzz                  | expected one of watch, exclude
          port=65536                | option port: expected a whole number from 0 to 65535, not '65536'
          port=1,port=2             | option port: given twice
          buffer=-1                 | option buffer: expected a whole number
          overload=wiat             | did you mean 'wait'?
          cpu=NaN                   | option cpu: expected a share
          cpu=0                     | option cpu: expected a share
          memory=64                 | option memory: expected a size
          shake=maybe               | option shake: expected true or false
          summary                   | option summary: needs a value
          summary=.                 | is a folder
          config=absent.yaml        | absent.yaml does not exist
          config=.                  | is not a file
          spec-path=absent.jar      | absent.jar is not a jar or a folder
          watch=                    | option watch: needs a value
          watch=com/shop/A          | 'com/shop/A' is not a class name or pattern
          watch=com..A              | 'com..A' is not a class name or pattern
          watch=A#                  | '' is not a field name
          watch=A:queue:stack       | expected CLASS[#FIELD][:SPEC]
          watch=A:qeue              | Did you mean 'queue'?
          watch=A:queue:capcity=1   | capacity
          watch=A:com.shop.Absent   | 'com.shop.Absent' is on neither spec-path nor the class path
          watch=A:java.util.List    | cannot use java.util.List as a spec
          watch=Good:stack          | Good is watched twice
          """)
  void aMistakeGetsOneMessageAndStopsNothingElse(String bad, String message) {
    Settings settings = Given.options("watch=Good," + bad + ",threads=2", folder);

    assertThat(settings.problems()).singleElement().asString().contains(message);
    assertThat(settings.watches()).extracting(WatchRule::name).containsExactly("Good");
    assertThat(settings.limits().threads()).isEqualTo(2);
  }

  @Test
  void foreignNamesAreIgnoredAndMisspeltOnesAreWarnings() {
    Settings settings =
        Settings.read(
            new Sources(
                "",
                folder,
                Map.of("linwatch.root", "x", "linwatch.maxKeys", "1"),
                Map.of("LINWATCH_CI", "true", "LINWATCH_JDK25", "x", "LINWATCH_PROT", "1")));

    assertThat(settings.problems()).isEmpty();
    assertThat(settings.warnings())
        .containsExactly(
            "linwatch.maxKeys is ignored; did you mean linwatch.max-keys?",
            "LINWATCH_PROT is ignored; did you mean LINWATCH_PORT?");
  }

  @Test
  void aTokenFileIsReadAsAnEditorSavesIt() throws IOException {
    Files.writeString(folder.resolve("t"), "\uFEFFs3cret\r\n");

    assertThat(Given.options("token-file=t", folder).endpoint().token()).isEqualTo("s3cret");
  }

  @ParameterizedTest
  @ValueSource(strings = {"tokn=s3cret", "token=s3cret too", "token-file=absent", "token:s3cret"})
  void aBrokenTokenKeepsTheServerOnLoopbackAndIsNotShown(String token) {
    Settings settings = Given.options("bind=0.0.0.0," + token, folder);

    assertThat(settings.endpoint().host()).isEqualTo("127.0.0.1");
    assertThat(settings.toString()).doesNotContain("s3cret");
  }
}
