package io.linwatch.agent.internal.http;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The head of an HTTP request. Section numbers are those of RFC 9112.
 *
 * @param method such as {@code GET}
 * @param host the name that the client knows us by, without the port; null if HTTP/1.0 gave none
 * @param path without the query. Only needless escapes are decoded: no path of ours needs any
 * @param headers by lower-case name; the values of a repeated header are joined by commas
 */
record Request(String method, @Nullable String host, String path, Map<String, String> headers) {
  private static final String TOKEN = "([\\w!#$%&'*+.^`|~-]++)";
  private static final Pattern FIRST_LINE =
      Pattern.compile(TOKEN + " ([!-~&&[^#]]++) HTTP/(\\d)\\.(\\d)");
  private static final Pattern FIELD = Pattern.compile(TOKEN + ":([\\t -~\\x80-\\xFF]*+)");
  private static final Pattern ABSOLUTE = Pattern.compile("(?i)(https?)://([^:/?][^/?]*+)(.*+)");
  private static final Pattern AUTHORITY =
      Pattern.compile("(\\[[\\w:.%]++]|[\\w.~%!$&'()*+;=-]*+)(:\\d*+)?");
  private static final Pattern ESCAPE = Pattern.compile("%(\\p{XDigit}{2})");

  /** Reads a head whose lines end in a line feed alone. */
  static Request parse(String head) throws BadRequest {
    // 2.2: one empty line may come first.
    List<String> lines = List.of(head.substring(head.startsWith("\n") ? 1 : 0).split("\n", -1));
    Matcher first = FIRST_LINE.matcher(lines.get(0));
    if (!first.matches()) {
      throw new BadRequest("This is not an HTTP/1 request.");
    }
    if (!first.group(3).equals("1")) {
      throw new BadRequest("505 HTTP Version Not Supported", "This server speaks HTTP/1.1.");
    }
    boolean old = first.group(4).equals("0");
    Map<String, String> headers = headers(lines.subList(1, lines.size()));
    checkBodyLength(headers, old);
    String authority = headers.get("host");
    if (authority == null && !old) {
      throw new BadRequest("An HTTP/1.1 request needs a Host header.");
    }
    String host = authority == null ? null : hostIn(authority);
    String method = first.group(1);
    String target = first.group(2);
    Matcher absolute = ABSOLUTE.matcher(target);
    if (absolute.matches()) {
      if (!absolute.group(1).equalsIgnoreCase("http")) {
        throw new BadRequest("421 Misdirected Request", "This server has no TLS.");
      }
      // 3.2.2: the target's host wins over the header's.
      host = hostIn(absolute.group(2));
      target = (absolute.group(3).startsWith("/") ? "" : "/") + absolute.group(3);
    } else if (!target.startsWith("/")
        && !method.equals("CONNECT")
        && !(method.equals("OPTIONS") && target.equals("*"))) {
      throw new BadRequest("The request's target must be a path or an http URL.");
    }
    return new Request(method, host, decoded(target.split("\\?", 2)[0]), headers);
  }

  /** 5.1 and 5.2: a space before the colon, or a folded line, is refused. */
  private static Map<String, String> headers(List<String> lines) throws BadRequest {
    Map<String, String> headers = new HashMap<>();
    for (String line : lines) {
      Matcher field = FIELD.matcher(line);
      if (!field.matches()) {
        throw new BadRequest("A header is not of the form Name: value, on one line.");
      }
      headers.merge(
          field.group(1).toLowerCase(Locale.ROOT),
          field.group(2).strip(),
          (earlier, later) -> earlier + "," + later);
    }
    return headers;
  }

  /** 6.1 and 6.3. No body is ever used, but a request whose end is unclear must be refused. */
  private static void checkBodyLength(Map<String, String> headers, boolean old) throws BadRequest {
    String codings = headers.get("transfer-encoding");
    String length = headers.get("content-length");
    boolean clear =
        codings == null
            ? length == null || length.matches("\\d++")
            : !old && length == null && codings.matches("(?i)(.*,)?[ \\t]*+chunked");
    if (!clear) {
      throw new BadRequest("Content-Length or Transfer-Encoding is not valid.");
    }
  }

  /** 3.2. A second Host header fails here too, by the comma that joins it to the first. */
  private static String hostIn(String authority) throws BadRequest {
    Matcher parts = AUTHORITY.matcher(authority);
    if (!parts.matches()) {
      throw new BadRequest("The request must name one host, with or without a port.");
    }
    return parts.group(1);
  }

  private static String decoded(String path) {
    return ESCAPE
        .matcher(path)
        .replaceAll(
            escape -> {
              String plain = Character.toString(Integer.parseInt(escape.group(1), 16));
              return plain.matches("[\\w.~-]") ? plain : escape.group();
            });
  }

  /** The header's value, or the empty string. */
  String header(String name) {
    return headers.getOrDefault(name, "");
  }
}
