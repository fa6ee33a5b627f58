package io.linwatch.agent.internal.http;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.SocketChannel;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import org.jspecify.annotations.Nullable;

/**
 * A response that is being sent. A file is streamed, so a stuck client keeps no copy of it in
 * memory.
 */
final class Response implements Closeable {
  private static final String NOTHING_RUNS = "default-src 'none'";

  /** The JDK copies each write into a native buffer of that size, and keeps it. */
  private static final int WRITE_BYTES = 64 * 1024;

  private final boolean ok;
  private final ByteBuffer bytes;
  private final int headLength;
  private final @Nullable FileChannel file;
  private long fileLength;
  private long fileSent;

  private Response(
      String status,
      String type,
      String policy,
      String headers,
      byte[] body,
      @Nullable FileChannel file,
      long fileLength) {
    this.ok = status.startsWith("200");
    String aboutBody =
        type.isEmpty()
            ? ""
            : "Content-Type: "
                + type
                + "; charset=utf-8\r\nContent-Length: "
                + (body.length + fileLength)
                + "\r\n";
    byte[] head =
        String.join(
                "\r\n",
                "HTTP/1.1 " + status,
                "Date: " + date(Instant.now()),
                aboutBody
                    + "Content-Security-Policy: "
                    + policy
                    + "; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
                "X-Content-Type-Options: nosniff",
                "Referrer-Policy: no-referrer",
                "Cache-Control: no-store",
                "Connection: close",
                headers + "\r\n")
            .getBytes(US_ASCII);
    this.bytes = ByteBuffer.allocate(head.length + body.length).put(head).put(body).flip();
    this.headLength = head.length;
    this.file = file;
    this.fileLength = fileLength;
  }

  /** The IMF-fixdate of RFC 9110, which has two digits for the day where RFC 1123 may have one. */
  static String date(Instant time) {
    return DateTimeFormatter.RFC_1123_DATE_TIME
        .format(time.atOffset(ZoneOffset.UTC))
        .replaceFirst(", (\\d) ", ", 0$1 ");
  }

  /** Data, in which a browser may run nothing. */
  static Response ok(String type, byte[] body) {
    return ok(type, NOTHING_RUNS, body);
  }

  /** A body under the given Content-Security-Policy. */
  static Response ok(String type, String policy, byte[] body) {
    return new Response("200 OK", type, policy, "", body, null, 0);
  }

  /** The first {@code length} bytes of a file, which the response now owns. */
  static Response file(String type, String policy, FileChannel file, long length) {
    return new Response("200 OK", type, policy, "", new byte[0], file, length);
  }

  static Response error(String status, String message, String... headers) {
    String lines = headers.length == 0 ? "" : String.join("\r\n", headers) + "\r\n";
    byte[] body = (message + "\n").getBytes(UTF_8);
    return new Response(status, "text/plain", NOTHING_RUNS, lines, body, null, 0);
  }

  /** The answer to a request for what the client has already. It has no headers about a body. */
  static Response notModified() {
    return new Response("304 Not Modified", "", NOTHING_RUNS, "", new byte[0], null, 0);
  }

  boolean isOk() {
    return ok;
  }

  Response withoutBody() {
    bytes.limit(headLength);
    fileLength = 0;
    return this;
  }

  /** Writes some more without waiting, and returns whether that was the last of it. */
  boolean sendTo(SocketChannel client) throws IOException {
    if (bytes.hasRemaining()) {
      int from = bytes.position();
      bytes.position(
          from + client.write(bytes.slice(from, Math.min(WRITE_BYTES, bytes.remaining()))));
    } else if (file != null) {
      if (file.size() < fileLength) {
        throw new IOException("The file has shrunk");
      }
      fileSent += file.transferTo(fileSent, fileLength - fileSent, client);
    }
    return !bytes.hasRemaining() && fileSent == fileLength;
  }

  @Override
  public void close() throws IOException {
    if (file != null) {
      file.close();
    }
  }
}
