package io.linwatch.system.own;

import java.util.concurrent.ThreadLocalRandom;

/** Correct. Its arguments are large, and it keeps none of them. */
class Uploads {
  @SuppressWarnings("ArrayRecordComponent")
  record Request(byte[] body) {}

  private long bytes;

  synchronized long receive(Request request) {
    bytes += request.body().length;
    return bytes;
  }

  static final class Load implements Traffic.Requests {
    private final Uploads uploads = new Uploads();

    @Override
    public void next(ThreadLocalRandom random) {
      uploads.receive(new Request(new byte[200_000]));
    }
  }
}
