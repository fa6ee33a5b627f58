package io.linwatch.system.watching;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.internal.mapping.KnownClasses;
import io.linwatch.testkit.Await;
import io.linwatch.testkit.Checkout;
import io.linwatch.testkit.Child;
import io.linwatch.testkit.ChildJvm;
import io.linwatch.testkit.Javac;
import io.linwatch.testkit.Jdk;
import io.linwatch.testkit.Loopback;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A class is known only if it is held to its spec here. */
class KnownClassesIT {
  private static final List<String> CLASSES = KnownClasses.NAMES.stream().sorted().toList();

  private static final Path RELEASES = Checkout.root().resolve("system-tests/target/releases");

  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource(Jdk.class)
  void eachKnownClassFitsItsSpecOnOneThread(Jdk jdk) throws IOException {
    StringBuilder source = new StringBuilder("public class Known {\n");
    StringBuilder config = new StringBuilder("watch:\n");
    StringBuilder fields = new StringBuilder();
    for (int i = 0; i < CLASSES.size(); i++) {
      source.append(
          "static Object f%d = %s.make(\"%s\");\n"
              .formatted(i, RandomUse.class.getName(), CLASSES.get(i)));
      config.append("  - Known#f" + i + "\n");
      fields.append(", f" + i);
    }
    source.append(
        "public static void main(String[] none) throws Exception { %s.useUntilInputEnds(%s); }}"
            .formatted(RandomUse.class.getName(), fields.substring(2)));
    Path summary = folder.resolve("summary.json");
    Path yaml = Files.writeString(folder.resolve("watch.yaml"), config);
    int port = Loopback.freePort();
    try (Child app =
        ChildJvm.on(jdk)
            .brief()
            .flags("--add-opens=java.base/jdk.internal.misc=ALL-UNNAMED") // For Agrona.
            .testLibraries()
            .classPathOf(RandomUse.class)
            .classPath(
                Javac.compile(folder.resolve("classes"), source.toString()),
                RELEASES.resolve("agrona-2.6.0.jar"),
                RELEASES.resolve("jctools-core-4.0.7.jar"))
            .agent("config=%s,overload=wait,port=%d,summary=%s".formatted(yaml, port, summary))
            .start("Known")) {
      Await.until(
          () -> "200 checked calls on each class in " + Loopback.scrape(port) + app,
          () -> !app.isAlive() || leastChecked(Loopback.get(port, "/metrics")) > 200);
      assertThat(app.assertExit(0).err()).doesNotContain("is a guess");
    }
    assertThat(Outcome.all(summary))
        .hasSameSizeAs(CLASSES)
        .allSatisfy(watch -> watch.assertViolations(0));
  }

  private static double leastChecked(String metrics) {
    return IntStream.range(0, CLASSES.size())
        .mapToDouble(
            i ->
                Loopback.metric(
                    metrics, "linwatch_operations_checked_total", "watch=\"Known#f" + i + "\""))
        .min()
        .orElseThrow();
  }
}
