package io.linwatch.agent.internal.attach;

import java.util.Comparator;
import java.util.Optional;
import java.util.Properties;

/**
 * The agent's answer to a {@link AttachRequest}. It travels in the JVM's agent properties, which
 * attach tools can read and the application does not see, so it needs no file and no port.
 *
 * @param done whether the JVM is now as the request wanted
 * @param text what to tell the user
 */
public record Reply(boolean done, String text) {
  private static final String PREFIX = "linwatch.reply.";
  private static final int KEPT = 8;

  /** Leaves this reply for its caller. A few earlier ones stay, whose callers may be slow. */
  public void post(AttachRequest request, Properties agentProperties) {
    agentProperties.stringPropertyNames().stream()
        .filter(name -> name.startsWith(PREFIX))
        .sorted(Comparator.reverseOrder())
        .skip(KEPT)
        .forEach(agentProperties::remove);
    agentProperties.setProperty(PREFIX + request.id(), (done ? "+" : "-") + text);
  }

  static Optional<Reply> find(AttachRequest request, Properties agentProperties) {
    return Optional.ofNullable(agentProperties.getProperty(PREFIX + request.id()))
        .map(posted -> new Reply(posted.startsWith("+"), posted.substring(1)));
  }
}
