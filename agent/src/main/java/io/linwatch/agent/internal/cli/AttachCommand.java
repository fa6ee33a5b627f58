package io.linwatch.agent.internal.cli;

import io.linwatch.agent.internal.attach.AttachRequest;
import io.linwatch.agent.internal.attach.OtherJvm;
import java.net.URISyntaxException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "attach", description = "Start watching a running JVM, or list the JVMs.")
final class AttachCommand implements Callable<Integer> {
  @Parameters(index = "0", arity = "0..1", paramLabel = "PID", description = "The JVM's process.")
  private @Nullable Long pid;

  @Parameters(
      index = "1..*",
      paramLabel = "OPTION,...",
      description = "Agent options, such as watch=com.shop.Orders,reports=found.")
  private List<String> options = new ArrayList<>();

  @Option(
      names = "--for",
      paramLabel = "TIME",
      converter = TimeParser.class,
      description = "Stay this long, such as 60s or 5m; then show what was found, and detach.")
  private @Nullable Duration time;

  /** Reads a time as {@code check} does. */
  static final class TimeParser implements ITypeConverter<Duration> {
    @Override
    public Duration convert(String text) {
      return Duration.ofMillis(
          Math.min(
              new CheckDeadline.Parser().convert(text).millis(), Duration.ofDays(365).toMillis()));
    }
  }

  @Override
  public Integer call() throws URISyntaxException, InterruptedException {
    if (!Remote.isPossible()) {
      return Remote.FAILED;
    }
    if (time != null && pid == null) {
      System.err.println("linwatch: --for needs a PID and the options");
      return Remote.FAILED;
    }
    if (time != null && pid != null) {
      return new TimedAttach(pid, String.join(",", options), time).run();
    }
    if (pid != null) {
      return Remote.ask(pid, AttachRequest.of(false, String.join(",", options)));
    }
    List<OtherJvm> targets = OtherJvm.list();
    if (targets.isEmpty()) {
      System.err.println("linwatch: this user has no other JVM running");
    }
    targets.forEach(target -> System.out.println(target.pid() + " " + target.name()));
    return 0;
  }
}
