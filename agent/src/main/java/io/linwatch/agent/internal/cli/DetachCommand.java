package io.linwatch.agent.internal.cli;

import io.linwatch.agent.internal.attach.AttachRequest;
import java.net.URISyntaxException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "detach", description = "Stop watching a JVM, and restore its classes.")
final class DetachCommand implements Callable<Integer> {
  @Parameters(paramLabel = "PID", description = "The JVM's process.")
  private long pid;

  @Override
  public Integer call() throws URISyntaxException {
    return Remote.isPossible() ? Remote.ask(pid, AttachRequest.of(true, "")) : Remote.FAILED;
  }
}
