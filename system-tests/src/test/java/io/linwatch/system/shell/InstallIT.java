package io.linwatch.system.shell;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.testkit.Child;
import io.linwatch.testkit.ChildJvm;
import io.linwatch.testkit.Docs;
import io.linwatch.testkit.Jdk;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Installs the last commit from a clone, and follows the manual's page on embedding. */
class InstallIT {
  private static final String POM =
      """
      <project>
        <modelVersion>4.0.0</modelVersion>
        <groupId>com.example</groupId>
        <artifactId>embedded</artifactId>
        <version>1</version>
        <properties>
          <maven.compiler.source>17</maven.compiler.source>
          <maven.compiler.target>17</maven.compiler.target>
        </properties>
        <dependencies>%s</dependencies>
      </project>
      """;

  private final Docs page = Docs.page("docs/embedding.md");
  private final List<Path> links = new ArrayList<>();

  @TempDir Path folder;

  @AfterEach
  void removeTheLinksBeforeTheFolderGoes() throws IOException {
    for (Path link : links) {
      Files.delete(link);
    }
  }

  @Test
  void aSeparateProjectBuildsOnWhatACloneInstalls() throws IOException {
    Path clone = Maven.cloneOfTheCheckout(folder.resolve("clone"));
    Path repository = scratchRepository();

    String install = "-Dquick -Pdocumentation -Dmaven.test.skip=true install -pl monitor -am";
    Maven.start(clone, repository, install.split(" ", -1)).assertExit(0);
    Path project = projectFromTheManual();
    Maven.start(
            project,
            repository,
            "compile",
            "org.apache.maven.plugins:maven-dependency-plugin:3.11.0:build-classpath",
            "-Dmdep.outputFile=classpath.txt")
        .assertExit(0);
    String libraries = Files.readString(project.resolve("classpath.txt")).strip();
    Child program =
        ChildJvm.on(Jdk.JDK_17)
            .brief()
            .flags("-cp", project.resolve("target/classes") + File.pathSeparator + libraries)
            .start("Embedded")
            .assertExit(0);

    assertThat(program.out()).isEqualToNormalizingNewlines(page.block("text", "checked"));
    assertThat(libraries).contains("slf4j-api").doesNotContain("logback", "byte-buddy", "jupiter");
    String monitor = libraries.split(File.pathSeparator, -1)[0];
    assertThat(monitor).startsWith(repository.resolve("io/linwatch").toString());
    assertThat(entries(monitor, "sources")).contains("io/linwatch/Monitor.java");
    assertThat(entries(monitor, "javadoc"))
        .contains("io/linwatch/Monitor.html", "io/linwatch/spec/Spec.html")
        .noneMatch(name -> name.contains("/internal/"));
  }

  /** A repository that borrows all of the user's but {@code io/linwatch}. */
  private Path scratchRepository() throws IOException {
    Path scratch = folder.resolve("repository");
    borrow(Maven.localRepository(), scratch, "io");
    borrow(Maven.localRepository().resolve("io"), scratch.resolve("io"), "linwatch");
    return scratch;
  }

  private void borrow(Path from, Path to, String except) throws IOException {
    Files.createDirectories(to);
    try (Stream<Path> children = Files.list(from)) {
      for (Path child : children.filter(each -> !each.endsWith(except)).toList()) {
        links.add(Files.createSymbolicLink(to.resolve(child.getFileName()), child));
      }
    }
  }

  private Path projectFromTheManual() throws IOException {
    Path project = folder.resolve("project");
    Path sources = Files.createDirectories(project.resolve("src/main/java"));
    Files.writeString(project.resolve("pom.xml"), POM.formatted(page.block("xml", "dependency")));
    Files.writeString(sources.resolve("Embedded.java"), page.block("java", "class Embedded"));
    return project;
  }

  private static List<String> entries(String jar, String classifier) throws IOException {
    try (ZipFile zip = new ZipFile(jar.replaceAll("\\.jar$", "-" + classifier + ".jar"))) {
      return zip.stream().map(ZipEntry::getName).toList();
    }
  }
}
