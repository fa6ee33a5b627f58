package io.linwatch.system.watching;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.linwatch.testkit.Child;
import io.linwatch.testkit.ChildJvm;
import io.linwatch.testkit.Jdk;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** What the agent's summary says of one watch. */
record Outcome(String name, JsonNode json) {
  /**
   * Runs a host with watches on its members, such as {@code "#field $Nested"}, and returns the log.
   */
  static String play(Jdk jdk, Class<?> host, String members, Path summary) {
    String watches =
        Stream.of(members.split(" "))
            .map(name -> "watch=" + host.getName() + name)
            .collect(joining(","));
    try (Child app =
        ChildJvm.on(jdk)
            .brief()
            .testLibraries()
            .agent(watches + ",overload=wait,port=off,summary=" + summary)
            .start(host)) {
      return app.assertExit(0).err();
    }
  }

  static List<Outcome> all(Path summary) {
    try {
      List<Outcome> outcomes = new ArrayList<>();
      for (JsonNode watch : new ObjectMapper().readTree(summary.toFile()).required("watches")) {
        outcomes.add(new Outcome(watch.required("name").asText(), watch));
      }
      return outcomes;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static Outcome of(Path summary, String watch) {
    return all(summary).stream().filter(one -> one.name().equals(watch)).findAny().orElseThrow();
  }

  long checked() {
    return json.required("checked").asLong();
  }

  long violations() {
    return json.required("violations").asLong();
  }

  long suspected() {
    return json.required("suspected").asLong();
  }

  long unchecked(String reason) {
    return json.required("unchecked").path(reason).asLong();
  }

  long unchecked() {
    long sum = 0;
    for (JsonNode count : json.required("unchecked")) {
      sum += count.asLong();
    }
    return sum;
  }

  String spec() {
    return json.required("spec").asText();
  }

  String problem() {
    return json.path("problem").asText();
  }

  /** Asserts that the guess did not fit, and that this made one suspicion and no violation. */
  Outcome assertGuessDropped() {
    assertThat(violations()).as("violations in %s", json).isZero();
    assertThat(suspected()).as("suspected in %s", json).isEqualTo(1);
    assertThat(json.required("declined").toString()).contains("does not behave as a " + spec());
    return this;
  }

  Outcome assertViolations(int count) {
    assertThat(suspected()).as("suspected in %s", json).isZero();
    assertThat(violations()).as("violations in %s", json).isEqualTo(count);
    assertThat(unchecked("error")).as("errors in %s", json).isZero();
    return this;
  }

  Outcome assertChecked(long atLeast) {
    assertThat(checked()).as("checked in %s", json).isGreaterThanOrEqualTo(atLeast);
    return this;
  }
}
