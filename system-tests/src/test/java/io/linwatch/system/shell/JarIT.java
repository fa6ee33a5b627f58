package io.linwatch.system.shell;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.testkit.Checkout;
import io.linwatch.testkit.Child;
import io.linwatch.testkit.Jdk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JarIT {
  private static final String PRIVATE = "META-INF/linwatch/";

  @TempDir Path folder;

  @Test
  void onlyTheEntryClassAndItsLoaderAreOnTheClassPath() throws IOException {
    assertThat(entries().stream().filter(name -> !name.startsWith(PRIVATE)))
        .contains("io/linwatch/agent/Linwatch.class")
        .allMatch(
            Pattern.compile(
                    "io/linwatch/agent/(Linwatch|Agent|HostMeters|PrivateLoader.*|SettingsRedirect)\\.class"
                        + "|META-INF/(MANIFEST.MF|licenses/.*)")
                .asMatchPredicate());
  }

  @Test
  void theHooksGoByTheirNameInJavaBase() throws IOException {
    assertThat(entries())
        .contains(PRIVATE + "java/lang/LinwatchHooks.class")
        .noneMatch(name -> name.contains("boot/Hooks"));
  }

  @Test
  void everyLibraryHasANotice() throws IOException {
    String notice = read("META-INF/licenses/THIRD-PARTY.txt");
    Stream<String> packages =
        entries().stream()
            .filter(name -> name.startsWith(PRIVATE) && name.endsWith(".class"))
            .map(name -> name.substring(PRIVATE.length(), name.lastIndexOf('/')))
            .map(name -> Stream.of(name.split("/")).limit(2).collect(joining(".")))
            .filter(name -> !name.equals("io.linwatch") && !name.equals("java.lang"))
            .distinct();

    assertThat(packages).isNotEmpty().allMatch(name -> notice.contains("(" + name + ")"));
    assertThat(entries()).contains("META-INF/licenses/byte-buddy/META-INF/NOTICE");
  }

  @ParameterizedTest
  @CsvSource({
    "Apache-2.0, 'Version 2.0, January 2004'",
    "BSD-2-Clause, Redistributions in binary form",
    "BSD-3-Clause, Neither the name",
    "EPL-2.0, Eclipse Public License - v 2.0",
    "MIT, Permission is hereby granted"
  })
  void theNoticeLeadsToTheTextOfALicence(String licence, String words) throws IOException {
    String line =
        read("META-INF/licenses/THIRD-PARTY.txt")
            .lines()
            .filter(each -> each.startsWith(licence + " "))
            .findFirst()
            .orElseThrow();

    assertThat(read("META-INF/licenses/" + line.substring(licence.length()).strip()))
        .containsIgnoringWhitespaces(words);
  }

  @Test
  void noEntryCarriesTheTimeOfTheBuild() throws IOException {
    try (ZipFile jar = new ZipFile(Checkout.jar().toFile())) {
      assertThat(jar.stream().map(ZipEntry::getTimeLocal).distinct()).hasSize(1);
    }
  }

  @Test
  void aRenamedCopyWorksInAFolderWithSpaces() throws IOException {
    Path jar = Files.createDirectory(folder.resolve("my tools 100%+!")).resolve("the monitor.jar");
    Files.copy(Checkout.jar(), jar);

    Child version = Hosts.jvm(Jdk.JDK_17, folder).startJar(jar, "--version").assertExit(0);
    Hosts.jvm(Jdk.JDK_17, folder)
        .flags("-javaagent:" + jar + "=port=off,summary=summary.json," + Host.WATCH)
        .start(Host.class, "work")
        .assertExit(0);

    assertThat(version.out()).matches("linwatch \\d+\\.\\d+\\S*\\R");
    Hosts.assertWorkWasChecked(folder);
  }

  @Test
  void withNoCommandItShowsTheCommandsAndFails() {
    Child usage = Hosts.jvm(Jdk.JDK_17, folder).linwatch().assertExit(2);

    assertThat(usage.err()).contains("check", "attach", "detach", "-javaagent");
  }

  private static List<String> entries() throws IOException {
    try (ZipFile jar = new ZipFile(Checkout.jar().toFile())) {
      return jar.stream().filter(entry -> !entry.isDirectory()).map(ZipEntry::getName).toList();
    }
  }

  private static String read(String name) throws IOException {
    try (ZipFile jar = new ZipFile(Checkout.jar().toFile())) {
      return new String(jar.getInputStream(jar.getEntry(name)).readAllBytes(), UTF_8);
    }
  }
}
