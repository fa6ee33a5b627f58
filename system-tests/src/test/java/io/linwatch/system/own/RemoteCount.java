package io.linwatch.system.own;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;

/** Correct. It asks a server through a socket, and others use that server too. */
class RemoteCount {
  private final Socket socket;
  private long sum;

  RemoteCount(int port) throws IOException {
    socket = new Socket(InetAddress.getLoopbackAddress(), port);
  }

  synchronized long fetch() throws IOException {
    socket.getOutputStream().write(1);
    sum += socket.getInputStream().read();
    return sum;
  }

  static final class Load implements Traffic.Requests {
    private final ServerSocket server = new ServerSocket(0, 2, InetAddress.getLoopbackAddress());
    private final AtomicInteger served = new AtomicInteger();
    private final LongAdder sent = new LongAdder();
    private final List<RemoteCount> clients =
        List.of(new RemoteCount(server.getLocalPort()), new RemoteCount(server.getLocalPort()));

    Load() throws IOException {
      clients.forEach(unused -> Traffic.background(this::serve));
    }

    private void serve() {
      try (Socket client = server.accept()) {
        while (client.getInputStream().read() >= 0) {
          client.getOutputStream().write(served.incrementAndGet());
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    @Override
    public void next(ThreadLocalRandom random) throws IOException {
      clients.get(random.nextInt(2)).fetch();
      sent.increment();
    }

    @Override
    public long repeatedEffects() {
      return served.get() - sent.sum();
    }
  }
}
