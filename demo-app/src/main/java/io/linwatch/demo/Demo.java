package io.linwatch.demo;

import io.linwatch.demo.load.LoadPlan;
import io.linwatch.demo.load.Subject;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** The command line of {@code demo-app/run}, which passes the path of the agent's jar first. */
public final class Demo {
  private static final String USAGE =
      """
      Usage: demo-app/run [OPTION]... [AGENT_OPTION=VALUE]...
      Runs a concurrent object under load while the Linwatch agent watches it.

        --object NAME    the object to run (default: herlihy-wing-queue)
        --list           list the objects, with their specs and classes
        --faulty         run the object's faulty variant
        --seconds N      stop after N seconds (default: 10; 0 runs until interrupted)
        --operations N   stop after at least N calls
        --no-yields      turn off the yields with which the object widens its races
        --shake          let the agent inject yields

      Agent options, such as overload=drop or reports=DIR, replace the demo's own.
      """;

  private Demo() {}

  public static void main(String[] arguments) throws InterruptedException {
    try {
      LoadPlan plan = LoadPlan.parse(List.of(arguments).subList(1, arguments.length));
      if (plan.rest().contains("--help") || plan.rest().contains("-h")) {
        System.out.print(USAGE);
      } else if (plan.rest().contains("--list")) {
        for (Subject subject : Subject.WITH_SERVICE) {
          System.out.printf("%-24s%-18s%s%n", subject, subject.spec(), subject.type().getName());
        }
      } else if (!new WatchedRun(Path.of(arguments[0]), plan).toEnd()) {
        System.exit(1);
      }
    } catch (IllegalArgumentException e) {
      System.err.println("demo: " + e.getMessage() + " (see --help)");
      System.exit(2);
    } catch (IOException e) {
      System.err.println("demo: cannot start the load: " + e);
      System.exit(1);
    }
  }
}
