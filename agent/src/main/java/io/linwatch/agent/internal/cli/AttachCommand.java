package io.linwatch.agent.internal.cli;

import io.linwatch.agent.internal.attach.AttachRequest;
import io.linwatch.agent.internal.attach.OtherJvm;
import java.net.URISyntaxException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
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

  @Override
  public Integer call() throws URISyntaxException {
    if (!Remote.isPossible()) {
      return Remote.FAILED;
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
