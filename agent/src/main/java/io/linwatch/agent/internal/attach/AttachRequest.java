package io.linwatch.agent.internal.attach;

import java.nio.file.Path;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What {@code attach} or {@code detach} asks of the agent. It travels as the agent's argument.
 *
 * @param detach whether to stop, rather than start
 * @param seconds for {@code attach --for}, how long it means to stay, and else 0
 * @param id what tells this request's {@link Reply} from any other
 * @param directory the caller's working directory
 * @param options the agent's options
 */
public record AttachRequest(
    boolean detach, long seconds, String id, String directory, String options) {
  private static final Pattern FORM =
      Pattern.compile("(attach|detach)(?: (\\d{1,15}))?\n(\\w+)\n([^\n]*)\n(.*)", Pattern.DOTALL);

  /** A request from this process. */
  public static AttachRequest of(boolean detach, String options) {
    String id = Long.toHexString(System.nanoTime());
    return new AttachRequest(
        detach, 0, id, detach ? "" : Path.of("").toAbsolutePath().toString(), options);
  }

  /** A request to attach for a while. */
  public static AttachRequest timed(String options, Duration time) {
    AttachRequest plain = of(false, options);
    return new AttachRequest(false, time.toSeconds() + 1, plain.id, plain.directory, options);
  }

  /**
   * The request that ends the session which this one began, and no other. Its options are this
   * one's id.
   */
  public AttachRequest ending() {
    return of(true, id);
  }

  /** What the progress of a timed request is a reply to. */
  public AttachRequest ofProgress() {
    return new AttachRequest(detach, seconds, id + "p", directory, options);
  }

  /** Reads a request. Anything else is taken as plain options, as other attach tools send. */
  public static AttachRequest decode(String argument) {
    Matcher form = FORM.matcher(argument);
    return form.matches()
        ? new AttachRequest(
            form.group(1).equals("detach"),
            form.group(2) == null ? 0 : Long.parseLong(form.group(2)),
            form.group(3),
            form.group(4),
            form.group(5))
        : new AttachRequest(false, 0, "", "", argument);
  }

  String encode() {
    return String.join(
        "\n",
        detach ? "detach" : seconds > 0 ? "attach " + seconds : "attach",
        id,
        directory,
        options);
  }
}
