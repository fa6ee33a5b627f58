package io.linwatch.agent.internal.config;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.internal.mapping.Equality;
import io.linwatch.internal.mapping.MethodRule;
import io.linwatch.internal.mapping.WatchOptions;
import io.linwatch.testkit.Docs;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ConfigurationPageTest {
  private final Docs page = Docs.page("docs/configuration.md");

  @TempDir Path folder;

  @Test
  void theTableListsEveryOptionWithItsTrueDefault() {
    String table = page.text().substring(0, page.text().indexOf("## Watches"));
    var rows = Pattern.compile("(?m)^\\| `(.+?)` \\| (?:`(.+?)` )?\\|").matcher(table).results();
    List<String> keys = new ArrayList<>();
    rows.forEach(
        row -> {
          keys.add(row.group(1));
          if (row.group(2) != null) {
            assertThat(Given.options(row.group(1) + "=" + row.group(2)))
                .isEqualTo(Given.options(""));
          }
        });

    assertThat(keys)
        .containsExactlyElementsOf(Stream.of(Option.values()).map(Option::key).toList());
  }

  @Test
  void everyExampleWatchIsValid() {
    String lines = page.block("properties", "watch=");
    Settings settings =
        Given.options(lines.lines().filter(l -> !l.startsWith("#")).collect(joining(",")));

    assertThat(settings.problems()).isEmpty();
    assertThat(settings.watches()).hasSize(6);
    assertThat(settings.watches().get(4).options().specName()).isEqualTo("self");
    assertThat(settings.watches().get(5).options().userSpec()).isNotNull();
  }

  @Test
  void theExampleFileMeansWhatItSays() throws IOException {
    Settings settings = Given.yaml(folder, page.block("yaml", "methods:"));

    assertThat(settings.problems()).isEmpty();
    assertThat(settings.limits().cpu()).isEqualTo(0.25);
    assertThat(settings.watches())
        .extracting(WatchRule::name)
        .containsExactly("com.shop.Inventory#stock", "com.shop.Dispatcher#backlog");
    WatchOptions backlog = settings.watches().get(1).options();
    assertThat(backlog.parameters()).isEqualTo(Map.of("capacity", "100"));
    assertThat(backlog.values()).isEqualTo(Equality.EQUALS);
    var exceptions = Map.of("IllegalStateException", MethodRule.Thrown.EMPTY);
    assertThat(backlog.methods())
        .containsExactly(
            new MethodRule("submit", "offer", null, null, null, Map.of()),
            new MethodRule("describe", MethodRule.IGNORE, null, null, null, Map.of()),
            new MethodRule("next/0", "dequeue", null, null, "-1", exceptions),
            new MethodRule("resubmit(String,int)", "offer", null, List.of(1), null, Map.of()));
  }

  @Test
  void theExampleMessageIsTheRealOne() {
    assertThat(Given.options("repotrs=x").problems())
        .containsExactly(page.block("text", "repotrs").strip());
  }
}
