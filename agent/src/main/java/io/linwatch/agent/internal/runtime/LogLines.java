package io.linwatch.agent.internal.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.core.encoder.EncoderBase;

/**
 * The form of the log. Every line starts with {@code [linwatch]}, and only an event's first line
 * has a time and a level, so text from the application cannot be mistaken for an event.
 */
final class LogLines extends EncoderBase<ILoggingEvent> {
  static final String PREFIX = "[linwatch] ";

  @Override
  public byte[] encode(ILoggingEvent event) {
    String text =
        event.getInstant().toString().substring(0, 19)
            + "Z "
            + event.getLevel()
            + " "
            + event.getFormattedMessage();
    if (event.getThrowableProxy() != null) {
      text += "\n" + ThrowableProxyUtil.asString(event.getThrowableProxy());
    }
    StringBuilder out = new StringBuilder();
    for (String line : text.lines().toList()) {
      out.append(out.isEmpty() ? PREFIX : PREFIX + "  ").append(printable(line));
      out.append(System.lineSeparator());
    }
    return out.toString().getBytes(UTF_8);
  }

  /** Replaces the characters that would control a terminal or break the line. */
  static String printable(String line) {
    return line.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}&&[^\t]]", "?");
  }

  @Override
  public byte[] headerBytes() {
    return new byte[0];
  }

  @Override
  public byte[] footerBytes() {
    return new byte[0];
  }
}
