package io.linwatch.system.shell;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.linwatch.testkit.Checkout;
import io.linwatch.testkit.Child;
import io.linwatch.testkit.Prerequisite;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Gets the source and runs Maven as a user would. */
final class Maven {
  private Maven() {}

  /** The repository of the build that runs this test. */
  static Path localRepository() {
    String usual = System.getProperty("user.home") + "/.m2/repository";
    return Path.of(System.getProperty("localRepository", usual));
  }

  static Child start(Path project, Path repository, String... arguments) {
    String program = Prerequisite.program("mvn", "mvn.cmd").toString();
    ProcessBuilder maven = new ProcessBuilder(program, "-B", "-Dmaven.repo.local=" + repository);
    maven.command().addAll(List.of(arguments));
    maven.environment().merge("MAVEN_OPTS", " -XX:TieredStopAtLevel=1", String::concat);
    return Child.start(maven.directory(project.toFile()));
  }

  /** Clones the last commit from a local URL into a new folder, which it returns. */
  static Path cloneOfTheCheckout(Path clone) {
    Path root = Checkout.root();
    assumeTrue(Files.exists(root.resolve(".git")), root + " is not a git checkout");
    String git = Prerequisite.program("git", "git.exe").toString();
    String url = root.toUri().toString();
    Child.start(new ProcessBuilder(git, "clone", "--depth=1", url, clone.toString())).assertExit(0);
    return clone;
  }
}
