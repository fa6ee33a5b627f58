package io.linwatch.agent.internal.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One client: read its request, send the response, then wait for it to close the connection. */
final class Connection {
  private static final Logger LOG = LoggerFactory.getLogger(Connection.class);

  /** Large, since a browser sends the cookies of every other server on the same host. */
  private static final int MAX_REQUEST_BYTES = 32 * 1024;

  private final SocketChannel client;
  private final long openedAt = System.nanoTime();
  private final ByteBuffer input = ByteBuffer.allocate(MAX_REQUEST_BYTES);
  private @Nullable Response response;

  Connection(SocketChannel client) {
    this.client = client;
  }

  boolean olderThan(Duration age) {
    return System.nanoTime() - openedAt > age.toNanos();
  }

  /** Does what can be done without waiting. Returns false once the connection should be closed. */
  boolean advance(SelectionKey key, Function<Request, Response> routes) {
    try {
      if (response == null) {
        if (client.read(input) < 0) {
          return false;
        }
        response = answer(routes);
        key.interestOps(response == null ? SelectionKey.OP_READ : SelectionKey.OP_WRITE);
      } else if (!key.isWritable()) {
        // Closing with input unread would reset the connection, and could lose the response.
        return client.read(input.clear()) >= 0;
      } else if (response.sendTo(client)) {
        client.shutdownOutput();
        key.interestOps(SelectionKey.OP_READ);
      }
      return true;
    } catch (IOException e) {
      return false;
    }
  }

  void close() {
    closeQuietly(client);
    if (response != null) {
      closeQuietly(response);
    }
  }

  static void closeQuietly(Closeable resource) {
    try {
      resource.close();
    } catch (IOException e) {
      LOG.debug("Cannot close {}", resource, e);
    }
  }

  /** The response, or null if more of the request is to come. */
  private @Nullable Response answer(Function<Request, Response> routes) {
    String text = new String(input.array(), 0, input.position(), ISO_8859_1).replace("\r\n", "\n");
    int end = text.indexOf("\n\n");
    if (end < 0 && input.hasRemaining()) {
      return null;
    }
    Response answer = end < 0 ? tooLong(text) : answer(text.substring(0, end), routes);
    return text.stripLeading().startsWith("HEAD ") ? answer.withoutBody() : answer;
  }

  private static Response answer(String head, Function<Request, Response> routes) {
    try {
      return routes.apply(Request.parse(head));
    } catch (BadRequest e) {
      return e.response();
    } catch (RuntimeException | Error e) {
      LOG.warn("Cannot answer a request on the metrics port", e);
      return Response.error("500 Internal Server Error", "The agent's log has the cause.");
    }
  }

  private static Response tooLong(String text) {
    return Response.error(
        text.indexOf('\n', 1) < 0 ? "414 URI Too Long" : "431 Request Header Fields Too Large",
        "A request may have at most " + MAX_REQUEST_BYTES + " bytes.");
  }
}
