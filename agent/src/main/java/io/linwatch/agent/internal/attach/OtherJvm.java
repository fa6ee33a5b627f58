package io.linwatch.agent.internal.attach;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.tools.attach.AgentInitializationException;
import com.sun.tools.attach.AgentLoadException;
import com.sun.tools.attach.AttachNotSupportedException;
import com.sun.tools.attach.VirtualMachine;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * Another JVM on this machine.
 *
 * @param pid its process id
 * @param name its main class or jar, without the arguments, which may be secret
 */
public record OtherJvm(long pid, String name) {
  /** What JDK 17 allows for the jar's path and the agent's argument together. */
  private static final int MAX_BYTES = 1024;

  /** The JVMs that this user can see, apart from this one. */
  public static List<OtherJvm> list() {
    return VirtualMachine.list().stream()
        .map(vm -> new OtherJvm(Long.parseLong(vm.id()), vm.displayName().split(" ", 2)[0]))
        .filter(target -> target.pid != ProcessHandle.current().pid())
        .sorted(Comparator.comparingLong(OtherJvm::pid))
        .toList();
  }

  /** Loads {@code jar} into a JVM as an agent, and returns its answer. */
  public static Reply ask(long pid, Path jar, AttachRequest request) throws AttachException {
    int bytes = (jar + "=" + request.encode()).getBytes(UTF_8).length;
    if (bytes > MAX_BYTES) {
      throw new AttachException(
          "the options are %d bytes too long for the JVM; put them in a file and use config=FILE"
              .formatted(bytes - MAX_BYTES));
    }
    new Preflight(Path.of("/proc")).check(pid, list().stream().anyMatch(vm -> vm.pid == pid));
    try {
      VirtualMachine vm = VirtualMachine.attach(Long.toString(pid));
      try {
        vm.loadAgent(jar.toString(), request.encode());
        return Reply.find(request, vm.getAgentProperties())
            .orElseThrow(
                () ->
                    new AttachException("JVM " + pid + " gave no answer; see its standard error"));
      } finally {
        vm.detach();
      }
    } catch (AttachNotSupportedException e) {
      throw new AttachException(
          "JVM %d does not accept attach requests (%s); was it started with %s?"
              .formatted(pid, e.getMessage(), "-XX:+DisableAttachMechanism"));
    } catch (AgentLoadException | AgentInitializationException | IOException e) {
      throw new AttachException(whyNotLoaded(pid, jar, String.valueOf(e.getMessage()).strip()));
    }
  }

  /**
   * The latest line that the agent has left for a timed request. Reading it loads nothing into the
   * JVM.
   */
  public static Optional<String> progress(long pid, AttachRequest request) throws AttachException {
    new Preflight(Path.of("/proc")).check(pid, list().stream().anyMatch(vm -> vm.pid == pid));
    try {
      VirtualMachine vm = VirtualMachine.attach(Long.toString(pid));
      try {
        return Reply.find(request.ofProgress(), vm.getAgentProperties()).map(Reply::text);
      } finally {
        vm.detach();
      }
    } catch (AttachNotSupportedException | IOException e) {
      throw new AttachException("JVM " + pid + " no longer answers");
    }
  }

  private static String whyNotLoaded(long pid, Path jar, String message) {
    if (message.contains("EnableDynamicAgentLoading")) {
      return "JVM "
          + pid
          + " has dynamic agent loading turned off; restart it with -XX:+EnableDynamicAgentLoading"
          + " or with -javaagent";
    }
    if (message.contains("Agent JAR not found")) {
      return "JVM " + pid + " cannot read " + jar + "; it must see the jar at the same path";
    }
    return "JVM " + pid + " did not load the agent: " + message;
  }
}
