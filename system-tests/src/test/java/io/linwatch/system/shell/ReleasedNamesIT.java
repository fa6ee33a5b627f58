package io.linwatch.system.shell;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.linwatch.testkit.Await;
import io.linwatch.testkit.Child;
import io.linwatch.testkit.Jdk;
import io.linwatch.testkit.Loopback;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * {@code released-names.txt} lists the metrics, JSON fields and flags that outside scripts may rely
 * on. Lines may be added, and never changed.
 */
class ReleasedNamesIT {
  private static final String TOKEN = "secret";

  private final ObjectMapper json = new ObjectMapper();
  private final Set<String> names = new TreeSet<>();
  private final int port = Loopback.freePort();

  @TempDir Path folder;

  @Test
  void theReleasedConfigurationRunsAndGivesTheListedNames() throws IOException {
    Files.writeString(folder.resolve("linwatch.yaml"), resource("released-options.yaml"));
    try (Child host =
        Hosts.jvm(Jdk.JDK_17, folder)
            .agent("config=linwatch.yaml,port=" + port)
            .start(Host.class, "fault")) {
      Await.until(
          "a report", () -> json.readTree(get("/status.json")).get("recentViolations").size() == 1);
      JsonNode status = json.readTree(get("/status.json"));
      String page = status.at("/recentViolations/0/report").asText();
      assertThat(get("/") + get("/reports/" + page)).contains("<title>");
      addFields("status", status);
      for (String line : get("/reports/" + page.replace(".html", ".jsonl")).lines().toList()) {
        addFields("report", json.readTree(line));
      }
      addMetrics(get("/metrics"));
      host.assertExit(0);
    }
    assertThat(Hosts.summary(folder).get("problems")).isEmpty();
    addFields("summary", Hosts.summary(folder));
    addFlags("check");

    assertThat(names)
        .containsExactlyInAnyOrderElementsOf(resource("released-names.txt").lines().toList());
  }

  private String get(String path) throws IOException {
    return Loopback.get(port, path, "Authorization", "Bearer " + TOKEN);
  }

  private void addFields(String path, JsonNode node) {
    boolean freeKeys = path.matches(".*\\.(methods|parameters|declined)");
    if (node.isArray()) {
      node.forEach(item -> addFields(path + "[]", item));
    } else if (node.isObject() && !freeKeys) {
      node.properties().forEach(field -> addFields(path + "." + field.getKey(), field.getValue()));
    }
    if (!node.isContainerNode() || node.isEmpty() || freeKeys) {
      names.add(path);
    }
  }

  private void addMetrics(String text) {
    text.lines()
        .filter(line -> line.startsWith("linwatch_"))
        .map(line -> line.substring(0, line.lastIndexOf(' ')))
        .forEach(series -> names.add(series.replaceAll("(watch|spec)=\"[^\"]*\"", "$1")));
  }

  private void addFlags(String command) {
    String help = Hosts.jvm(Jdk.JDK_17, folder).linwatch(command, "--help").assertExit(0).out();
    Pattern.compile("--[a-z-]+")
        .matcher(help)
        .results()
        .forEach(flag -> names.add(command + " " + flag.group()));
  }

  private static String resource(String name) throws IOException {
    try (InputStream in = ReleasedNamesIT.class.getResourceAsStream(name)) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }
}
