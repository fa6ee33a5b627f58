package io.linwatch.agent.internal.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.util.Arrays;
import java.util.Base64;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Decides who may read. */
final class Access {
  private static final Pattern LOOPBACK_HOST =
      Pattern.compile(
          "localhost\\.?|127(\\.\\d{1,3}){3}|\\[(::|(0:){7})1]", Pattern.CASE_INSENSITIVE);

  private final @Nullable String loopbackName;
  private final byte @Nullable [] token;

  /**
   * Guards one server.
   *
   * @param loopbackName the name that it was told to listen on, or null if that is not loopback
   */
  Access(@Nullable String loopbackName, @Nullable String token) {
    this.loopbackName = loopbackName;
    this.token = token == null ? null : token.getBytes(UTF_8);
  }

  /** Returns null if the request may go on. */
  @Nullable Response refusal(Request request) {
    // A web page can point its own host name at 127.0.0.1, but its browser still sends that name.
    // No browser leaves the name out.
    String host = request.host();
    if (loopbackName != null
        && host != null
        && !host.equalsIgnoreCase(loopbackName)
        && !LOOPBACK_HOST.matcher(host).matches()) {
      return Response.error(
          "403 Forbidden",
          "On loopback, the host must be localhost, 127.0.0.1, [::1] or the name given as bind.");
    }
    if (token != null && !presents(request.header("authorization"), token)) {
      return Response.error(
          "401 Unauthorized",
          "Send the token as a bearer token, or as the password of any user name.",
          "WWW-Authenticate: Bearer realm=\"Linwatch\"",
          "WWW-Authenticate: Basic realm=\"Linwatch\", charset=\"UTF-8\"");
    }
    return null;
  }

  /** Takes a time that depends only on the length of what the client sent. */
  private static boolean presents(String authorization, byte[] token) {
    int space = authorization.indexOf(' ');
    String credentials = authorization.substring(space + 1).strip();
    byte[] offered =
        switch (authorization.substring(0, space + 1).toLowerCase(Locale.ROOT)) {
          case "bearer " -> credentials.getBytes(ISO_8859_1);
          case "basic " -> password(credentials);
          default -> new byte[0];
        };
    return offered.length > 0 && MessageDigest.isEqual(offered, token);
  }

  /** A browser cannot send a bearer token, but it can prompt for a password. */
  private static byte[] password(String credentials) {
    try {
      byte[] pair = Base64.getDecoder().decode(credentials);
      return Arrays.copyOfRange(pair, new String(pair, ISO_8859_1).indexOf(':') + 1, pair.length);
    } catch (IllegalArgumentException notBase64) {
      return new byte[0];
    }
  }
}
