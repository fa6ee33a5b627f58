package io.linwatch.benchmarks;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.linwatch.testkit.Child;
import io.linwatch.testkit.Loopback;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;

/**
 * How soon a pattern finds the racy classes of a {@link LargeService}, from the start of its load.
 */
final class PatternSearch {
  private static final int SECONDS = 60;

  private PatternSearch() {}

  static void measure(Bench bench) throws Exception {
    Path[] path =
        LargeService.build(Files.createDirectory(bench.file("service"))).toArray(Path[]::new);
    int port = Loopback.freePort();
    int status = Loopback.freePort();
    Map<String, Long> found = new TreeMap<>();
    try (Child service =
        LiveRuns.jvm()
            .flags("-Xms512m", "-Xmx512m")
            .classPath(path)
            .agent(bench.options("watch=com.shop.*,port=" + status))
            .start(
                LargeService.MAIN,
                "--server.address=127.0.0.1",
                "--server.port=" + port,
                "--server.tomcat.max-keep-alive-requests=-1")) {
      service.awaitLine("Started Shop");
      long start = System.nanoTime();
      for (long seconds = 0; seconds < SECONDS; ) {
        Shoppers.run(port, 2);
        seconds = (System.nanoTime() - start) / 1_000_000_000;
        for (JsonNode type :
            new ObjectMapper()
                .readTree(Loopback.get(status, "/status.json"))
                .at("/watches/0/classes")) {
          if (!type.required("suspicions").isEmpty()) {
            found.putIfAbsent(type.required("name").asText(), seconds);
          }
        }
      }
      service.terminate();
    }
    bench.row(
        "A Spring Boot service of 200 classes, three of them racy, under a pattern",
        "suspected after so many seconds: " + found,
        bench.counts().coverage(),
        Bench.target(
            "those three in a minute, and no other", found.keySet().equals(LargeService.RACY)));
  }
}
