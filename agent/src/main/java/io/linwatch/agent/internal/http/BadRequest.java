package io.linwatch.agent.internal.http;

/** A request that HTTP does not allow. The message is for the client. */
final class BadRequest extends Exception {
  private final String status;

  BadRequest(String message) {
    this("400 Bad Request", message);
  }

  BadRequest(String status, String message) {
    super(message, null, false, false);
    this.status = status;
  }

  Response response() {
    return Response.error(status, String.valueOf(getMessage()));
  }
}
