package io.linwatch.system.shell;

import java.net.InetAddress;
import java.net.StandardProtocolFamily;
import java.nio.channels.ServerSocketChannel;
import java.security.Security;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.TimeZone;
import java.util.concurrent.ForkJoinPool;

/** An application that configures the JDK as it begins, and prints what it got. */
public final class Particular {
  private Particular() {}

  /** ProGuard gives the parameter's slot to {@code n}. */
  public static final class Totals {
    private final Queue<Object> items = new ArrayDeque<>();
    public long total;

    public synchronized boolean offer(Object item) {
      items.add(item);
      int n = items.size();
      total += (long) n * n;
      return true;
    }

    public synchronized Object poll() {
      return items.poll();
    }
  }

  @SuppressWarnings("removal") // Applications on JDK 17 still install one.
  public static void main(String[] steps) throws Exception {
    for (String step : steps) {
      switch (step) {
        case "configure" -> configure();
        case "work" -> work();
        case "restrict" -> System.setSecurityManager(new SecurityManager());
        case "wait" -> System.out.println("read " + System.in.read());
        case "report" -> report();
        default -> throw new IllegalArgumentException(step);
      }
    }
    System.exit(7);
  }

  private static void configure() {
    System.setProperty("java.util.concurrent.ForkJoinPool.common.parallelism", "7");
    System.setProperty("java.net.preferIPv4Stack", "true");
    System.setProperty("jdk.net.hosts.file", "hosts");
    System.setProperty("java.security.properties", "own.security");
    System.setProperty("user.timezone", "Asia/Tokyo");
  }

  private static void work() {
    Totals totals = new Totals();
    for (int i = 0; i < 100; i++) {
      totals.offer(i);
    }
    for (int i = 0; i < 100; i++) {
      totals.total += (Integer) totals.poll();
    }
    System.out.println("total " + totals.total);
  }

  private static void report() throws Exception {
    System.out.println("parallelism " + ForkJoinPool.getCommonPoolParallelism());
    System.out.println("name " + InetAddress.getByAddress(new byte[] {127, 0, 0, 1}).getHostName());
    try (ServerSocketChannel unbound = ServerSocketChannel.open(StandardProtocolFamily.INET6)) {
      System.out.println("IPv6 " + unbound.isOpen());
    } catch (UnsupportedOperationException e) {
      System.out.println("IPv4 only");
    }
    System.out.println("security " + Security.getProperty("shop"));
    System.out.println("zone " + TimeZone.getDefault().getID());
  }
}
