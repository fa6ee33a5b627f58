package io.linwatch.agent.internal.attach;

import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What {@code attach} or {@code detach} asks of the agent. It travels as the agent's argument.
 *
 * @param detach whether to stop, rather than start
 * @param id what tells this request's {@link Reply} from any other
 * @param directory the caller's working directory
 * @param options the agent's options
 */
public record AttachRequest(boolean detach, String id, String directory, String options) {
  private static final Pattern FORM =
      Pattern.compile("(attach|detach)\n(\\w+)\n([^\n]*)\n(.*)", Pattern.DOTALL);

  /** A request from this process. */
  public static AttachRequest of(boolean detach, String options) {
    String id = Long.toHexString(System.nanoTime());
    return new AttachRequest(
        detach, id, detach ? "" : Path.of("").toAbsolutePath().toString(), options);
  }

  /** Reads a request. Anything else is taken as plain options, as other attach tools send. */
  public static AttachRequest decode(String argument) {
    Matcher form = FORM.matcher(argument);
    return form.matches()
        ? new AttachRequest(
            form.group(1).equals("detach"), form.group(2), form.group(3), form.group(4))
        : new AttachRequest(false, "", "", argument);
  }

  String encode() {
    return String.join("\n", detach ? "detach" : "attach", id, directory, options);
  }
}
