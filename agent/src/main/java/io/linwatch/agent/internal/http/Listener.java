package io.linwatch.agent.internal.http;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Accepts connections and moves each along as far as it can go without waiting.
 *
 * <p>No client is ever waited for, so a slow one delays no other. Connections are bounded in number
 * and age, and a new one replaces the oldest, so stuck clients cannot block a scraper. With no
 * connection open, the thread sleeps with no timer.
 */
final class Listener implements AutoCloseable {
  static final int MAX_CONNECTIONS = 32;
  private static final Logger LOG = LoggerFactory.getLogger(Listener.class);

  private final ServerSocketChannel socket;
  private final InetSocketAddress address;
  private final Selector selector;
  private final Function<Request, Response> routes;
  private final Duration lifetime;
  private final Thread thread;
  private final Deque<Connection> oldestFirst = new ArrayDeque<>();
  private volatile boolean closed;

  private Listener(
      ServerSocketChannel socket,
      Function<Request, Response> routes,
      Duration lifetime,
      ThreadFactory threads)
      throws IOException {
    this.socket = socket;
    this.address = (InetSocketAddress) socket.getLocalAddress();
    this.routes = routes;
    this.lifetime = lifetime;
    this.thread = threads.newThread(this::serve);
    this.selector = Selector.open();
    socket.configureBlocking(false).register(selector, SelectionKey.OP_ACCEPT);
  }

  static Listener open(
      InetSocketAddress address,
      Function<Request, Response> routes,
      Duration lifetime,
      ThreadFactory threads)
      throws IOException {
    ServerSocketChannel socket = ServerSocketChannel.open();
    try {
      Listener listener = new Listener(socket.bind(address), routes, lifetime, threads);
      listener.thread.setName("linwatch-http");
      listener.thread.setDaemon(true);
      listener.thread.start();
      return listener;
    } catch (IOException | RuntimeException e) {
      socket.close();
      throw e;
    }
  }

  InetSocketAddress address() {
    return address;
  }

  @Override
  public void close() {
    closed = true;
    selector.wakeup();
    try {
      thread.join(5_000);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    // Again from here, in case the thread is stuck in a route.
    Connection.closeQuietly(selector);
    Connection.closeQuietly(socket);
  }

  private void serve() {
    try (socket;
        selector) {
      while (!closed) {
        // An application may interrupt every thread it finds, which would close our channels.
        Thread.interrupted();
        selector.select(this::advance, oldestFirst.isEmpty() ? 0 : 1_000);
        while (!oldestFirst.isEmpty() && oldestFirst.getFirst().olderThan(lifetime)) {
          oldestFirst.removeFirst().close();
        }
      }
    } catch (IOException | RuntimeException e) {
      if (!closed) {
        LOG.warn("The metrics port has stopped; checking goes on", e);
      }
    } finally {
      oldestFirst.forEach(Connection::close);
    }
  }

  private void advance(SelectionKey key) {
    Thread.interrupted();
    if (!(key.attachment() instanceof Connection connection)) {
      accept();
    } else if (!key.isValid() || !connection.advance(key, routes)) {
      oldestFirst.remove(connection);
      connection.close();
    }
  }

  private void accept() {
    try {
      SocketChannel client = socket.accept();
      if (client != null) {
        if (oldestFirst.size() == MAX_CONNECTIONS) {
          oldestFirst.removeFirst().close();
        }
        Connection connection = new Connection(client);
        oldestFirst.addLast(connection);
        client.configureBlocking(false).register(selector, SelectionKey.OP_READ, connection);
      }
    } catch (IOException e) {
      // Most likely the process is out of file descriptors. The client stays queued: do not spin.
      LOG.debug("Cannot accept a connection", e);
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(100));
    }
  }
}
