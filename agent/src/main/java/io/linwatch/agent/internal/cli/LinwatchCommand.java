package io.linwatch.agent.internal.cli;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Properties;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;

/** The command line. It only chooses a subcommand. */
@Command(
    name = "linwatch",
    description = "A runtime linearizability monitor for the JVM.",
    footer = "%nAs an agent: java -javaagent:linwatch.jar=watch=CLASS -jar service.jar",
    mixinStandardHelpOptions = true,
    scope = CommandLine.ScopeType.INHERIT,
    versionProvider = LinwatchCommand.Version.class)
public final class LinwatchCommand {
  private static final List<Class<?>> SUBCOMMANDS =
      List.of(CheckCommand.class, AttachCommand.class, DetachCommand.class);

  private LinwatchCommand() {}

  public static void main(String[] arguments) {
    System.exit(commandLine(arguments).setExpandAtFiles(false).execute(arguments));
  }

  /** Reflecting on a command takes time, so only the one that was asked for is added. */
  private static CommandLine commandLine(String[] arguments) {
    CommandLine top = new CommandLine(new LinwatchCommand());
    for (Class<?> subcommand : SUBCOMMANDS) {
      if (arguments.length > 0
          && subcommand.getAnnotation(Command.class).name().equals(arguments[0])) {
        return top.addSubcommand(subcommand);
      }
    }
    SUBCOMMANDS.forEach(top::addSubcommand);
    return top;
  }

  static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() throws IOException {
      Properties build = new Properties();
      try (InputStream in =
          Version.class.getResourceAsStream(
              "/META-INF/maven/io.linwatch/linwatch-agent/pom.properties")) {
        if (in != null) {
          build.load(in);
        }
      }
      return new String[] {"linwatch " + build.getProperty("version", "(not packaged)")};
    }
  }
}
