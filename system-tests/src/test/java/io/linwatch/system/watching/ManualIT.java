package io.linwatch.system.watching;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.testkit.Checkout;
import io.linwatch.testkit.Child;
import io.linwatch.testkit.ChildJvm;
import io.linwatch.testkit.Docs;
import io.linwatch.testkit.Javac;
import io.linwatch.testkit.Jdk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the examples of "Your own objects" and "Watch your own service". */
class ManualIT {
  private static final Docs OWN = Docs.page("docs/own-objects.md");
  private static final Docs START = Docs.page("docs/getting-started.md");

  private static final String SHOP =
      """
      package com.shop;

      import java.util.*;

      public class Inventory {
        static final Map<String, Integer> stock = new java.util.concurrent.ConcurrentHashMap<>();

        public static void main(String[] args) throws Exception {
          stock.put("nail", 1);
          new Orders().offer(new Order());
          System.out.println("ready");
          System.in.read();
        }
      }

      class Order {}

      class Orders {
        boolean offer(Order order) { return true; }
        Order poll() { return null; }
        boolean cancelled;
        void cancel(Order order) { cancelled = true; }
      }
      """;

  @TempDir Path folder;

  @Test
  void aMappingInYamlCatchesTheBug() throws IOException {
    Files.writeString(folder.resolve("linwatch.yaml"), OWN.block("yaml", "BoxOffice"));

    assertCaught("config=linwatch.yaml");
  }

  @Test
  void aPlainClassCatchesTheBug() {
    assertCaughtBy(
        OWN.block("java", "class PlainBoxOffice"), OWN.block("properties", "PlainBoxOffice"));
  }

  @Test
  void aSpecCatchesTheBug() {
    assertCaughtBy(OWN.block("java", "class TicketSpec"), OWN.block("properties", "TicketSpec"));
  }

  private void assertCaughtBy(String spec, String options) {
    Path classes = Javac.compile(folder.resolve("specs"), spec);
    jar("--create", "--file", folder.resolve("specs.jar") + "", "-C", classes + "", ".");

    assertCaught(options.strip());
  }

  private void assertCaught(String options) {
    Path classes = Javac.compile(folder.resolve("app"), OWN.block("java", "class BoxOffice"));
    try (Child app =
        ChildJvm.on(Jdk.JDK_17)
            .brief()
            .directory(folder)
            .classPath(classes)
            .agent(options + ",port=off,summary=summary.json")
            .start("BoxOffice")) {
      assertThat(app.assertExit(0).err()).contains("Violation in BoxOffice");
    }
    Outcome.of(folder.resolve("summary.json"), "BoxOffice").assertViolations(1).assertChecked(3);
  }

  @Test
  void theFirstCommandsStartAttachAndDetach() throws IOException {
    Path classes = Javac.compile(folder.resolve("shop"), SHOP);
    String service = folder.resolve("service.jar").toString();
    jar("--create", "--file", service, "-e", "com.shop.Inventory", "-C", classes + "", ".");
    Files.copy(Checkout.jar(), folder.resolve("linwatch.jar"));

    try (Child app = run(START.block("sh", "-javaagent").strip())) {
      app.awaitLine(START.block("text", "as queue").strip());
      app.assertExit(0);
    }
    try (Child app = run("java -jar service.jar")) {
      app.awaitLine("ready");
      StringBuilder said = new StringBuilder();
      for (String command : START.block("sh", "detach").lines().toList()) {
        try (Child tool = run(command.replace("PID", "" + app.pid()))) {
          said.append(tool.assertExit(0).out());
        }
      }
      assertThat(said).contains("" + app.pid(), "stock: matched, as map", "Detached");
    }
  }

  private Child run(String command) {
    String[] words = command.split(" ", -1);
    words[0] = Jdk.JDK_17.program("java").toString();
    ProcessBuilder process = new ProcessBuilder(words).directory(folder.toFile());
    process.environment().put("LINWATCH_PORT", "off");
    return Child.start(process);
  }

  private static void jar(String... arguments) {
    assertThat(ToolProvider.findFirst("jar").orElseThrow().run(System.out, System.err, arguments))
        .isZero();
  }
}
