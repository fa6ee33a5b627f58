package io.linwatch.system.shell;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.testkit.Checkout;
import io.linwatch.testkit.Child;
import io.linwatch.testkit.ChildJvm;
import io.linwatch.testkit.Jdk;
import io.linwatch.testkit.Loopback;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import proguard.Configuration;
import proguard.ConfigurationParser;
import proguard.ProGuard;

/** Each host prints and exits the same with the agent as without it. */
class SameWithTheAgentIT {
  private static final String WATCH =
      "watch=" + Particular.Totals.class.getName() + ":queue,summary=summary.json";

  @TempDir Path folder;

  @Test
  void aClassThatProGuardHasOptimised() throws Exception {
    Path optimised = folder.resolve("optimised.jar");
    String rules =
        """
        -injars '%s'(**/Particular*) -outjars '%s' -dontnote -dontwarn
        -libraryjars <java.home>/jmods/java.base.jmod(java/lang/**,java/util/*,java/io/*)
        -keep public class * { public *; }
        """
            .formatted(ChildJvm.locationOf(Particular.class), optimised);
    Configuration configuration = new Configuration();
    try (var parser = new ConfigurationParser(new String[] {rules}, System.getProperties())) {
      parser.parse(configuration);
    }
    new ProGuard(configuration).execute();

    compare(Jdk.JDK_17, jvm -> jvm.classPath(optimised), ",shake", "work");

    Hosts.assertWorkWasChecked(folder);
  }

  @Test
  void aSecurityManagerThatDoesNotTrustTheAgent() {
    Child host = compare(Jdk.JDK_17, jvm -> jvm.flags("-Djava.security.manager"), "", "work");

    assertThat(host.err()).contains("could not run", "Grant java.security.AllPermission");
  }

  @Test
  void aSecurityManagerThatTrustsTheAgent() throws IOException {
    Files.writeString(
        folder.resolve("policy"),
        "grant codeBase \"%s\" { permission java.security.AllPermission; };"
            .formatted(Checkout.jar().toRealPath().toUri()));

    compare(
        Jdk.JDK_17,
        jvm -> jvm.flags("-Djava.security.manager", "-Djava.security.policy=policy"),
        "",
        "work");

    Hosts.assertWorkWasChecked(folder);
  }

  @Test
  void aSecurityManagerThatMainInstalls() throws IOException {
    compare(Jdk.JDK_17, jvm -> jvm, "", "restrict", "work");

    Hosts.assertWorkWasChecked(folder);
  }

  @ParameterizedTest
  @EnumSource(Jdk.class)
  void aRuntimeWithNoModuleToSpare(Jdk jdk) throws IOException {
    compare(jdk, jvm -> jvm.flags("--limit-modules", "java.base,java.instrument"), "", "work");

    Hosts.assertWorkWasChecked(folder);
  }

  /** A JVM that cannot load the agent's entry class aborts. */
  @Test
  void theEntryClassLoadsOnJava8() throws IOException {
    try (ZipFile jar = new ZipFile(Checkout.jar().toFile());
        InputStream in = jar.getInputStream(jar.getEntry("io/linwatch/agent/Linwatch.class"))) {
      assertThat(in.readNBytes(8)).endsWith(0, 52);
    }
  }

  @ParameterizedTest
  @EnumSource(Jdk.class)
  void mainConfiguresTheJdkAndTheHostConfiguresItsOwnLibraries(Jdk jdk) throws IOException {
    Files.writeString(folder.resolve("hosts"), "127.0.0.1 shop.test\n");
    Files.writeString(folder.resolve("own.security"), "shop=open\n");
    Files.writeString(folder.resolve("linwatch.yaml"), "log: info\n");
    Path boot = Files.createDirectory(folder.resolve("boot"));
    Files.writeString(
        boot.resolve("prometheus.properties"), "io.prometheus.metrics.exemplarsEnabled=maybe\n");
    UnaryOperator<ChildJvm> settings =
        jvm ->
            jvm.env("PROMETHEUS_CONFIG", "missing.properties")
                .env("IO_PROMETHEUS_METRICS_EXEMPLARS_ENABLED", "maybe")
                .flags(
                    "-Xbootclasspath/a:" + boot,
                    "-Dprometheus.config=missing.properties",
                    "-Dnet.bytebuddy.processor=CLASS_FILE_API_FIRST",
                    "-Dnet.bytebuddy.dump=" + boot,
                    "-Dslf4j.detectLoggerNameMismatch=true");
    String[] steps = {"configure", "work", "wait", "report"};
    Child alone = settings.apply(Hosts.jvm(jdk, folder)).start(Particular.class, steps);
    assertThat(alone.assertExit(7).out())
        .contains("parallelism 7", "name shop.test", "IPv4 only", "security open", "Asia/Tokyo");

    int port = Loopback.freePort();
    try (Child watched =
        settings
            .apply(Hosts.jvm(jdk, folder))
            .agent(WATCH + ",config=linwatch.yaml,reports=reports,port=" + port)
            .start(Particular.class, steps)) {
      assertThat(Loopback.scrape(port)).contains("linwatch_violations_total");
      assertSame(watched, alone);
    }

    Hosts.assertWorkWasChecked(folder);
    assertThat(boot.toFile().list()).containsExactly("prometheus.properties");
  }

  /** Runs the host both ways, and returns the run with the agent. */
  private Child compare(Jdk jdk, UnaryOperator<ChildJvm> setUp, String options, String... steps) {
    Child alone = setUp.apply(Hosts.jvm(jdk, folder)).start(Particular.class, steps).assertExit(7);
    Child watched =
        setUp
            .apply(Hosts.jvm(jdk, folder))
            .agent(WATCH + ",port=off" + options)
            .start(Particular.class, steps);
    assertSame(watched, alone);
    return watched;
  }

  private static void assertSame(Child watched, Child alone) {
    assertThat(watched.assertExit(7).out()).contains("total").isEqualTo(alone.out());
    assertThat(hostsOwn(watched.err())).isEqualTo(hostsOwn(alone.err()));
  }

  private static List<String> hostsOwn(String log) {
    return log.lines().filter(line -> !line.startsWith("[linwatch] ")).toList();
  }
}
