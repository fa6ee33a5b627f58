package io.linwatch.agent;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.MalformedURLException;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLConnection;
import java.net.URLStreamHandler;
import java.security.AllPermission;
import java.security.Permissions;
import java.security.ProtectionDomain;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/**
 * Loads the agent and its libraries from a folder inside the jar. Its parent is the platform
 * loader, so it sees nothing of the application, and the application sees nothing of it.
 *
 * <p>Its classes have no code source, which makes coverage agents leave them alone. The jar closes
 * when the loader is collected.
 *
 * <p>They have every permission. Under a security manager, the application's code would otherwise
 * lose its own whenever the agent's is on the stack, as it is under a {@code compute} function.
 */
final class PrivateLoader extends ClassLoader {
  /** Under {@code META-INF}, where class path scanners do not look for classes. */
  private static final String PREFIX = "META-INF/linwatch/";

  static {
    registerAsParallelCapable();
  }

  /**
   * Null if the jar is no file of its own, as inside a Spring Boot jar. Its entries are then
   * resources.
   */
  private final @Nullable ZipFile jar;

  private final ProtectionDomain domain;

  private PrivateLoader(@Nullable ZipFile jar) {
    super("linwatch", getPlatformClassLoader());
    this.jar = jar;
    Permissions all = new Permissions();
    all.add(new AllPermission());
    domain = new ProtectionDomain(null, all);
  }

  @SuppressWarnings("removal") // It is null on the JDKs that have none.
  static ClassLoader open() throws IOException {
    SecurityManager manager = System.getSecurityManager();
    if (manager != null) {
      manager.checkPermission(new AllPermission());
    }
    URL location = PrivateLoader.class.getProtectionDomain().getCodeSource().getLocation();
    try {
      File file = location.getProtocol().equals("file") ? new File(location.toURI()) : null;
      return new PrivateLoader(file != null && file.isFile() ? new ZipFile(file) : null);
    } catch (URISyntaxException e) {
      throw new IOException("Cannot open " + location, e);
    }
  }

  @Override
  protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
    // Our own come first: the host may have put the same library on the boot class path.
    String path = PREFIX.concat(name.replace('.', '/')).concat(".class");
    if (name.startsWith("java.") || !has(path)) {
      return super.loadClass(name, resolve);
    }
    synchronized (getClassLoadingLock(name)) {
      Class<?> loaded = findLoadedClass(name);
      if (loaded != null) {
        return loaded;
      }
      try (InputStream in = read(path)) {
        byte[] bytes = in.readAllBytes();
        if (!name.startsWith("io.linwatch.")) {
          bytes = SettingsRedirect.apply(bytes);
        }
        return defineClass(name, bytes, 0, bytes.length, domain);
      } catch (IOException e) {
        throw new ClassNotFoundException(name, e);
      }
    }
  }

  private boolean has(String path) {
    return jar != null
        ? jar.getEntry(path) != null
        : PrivateLoader.class.getResource("/".concat(path)) != null;
  }

  private InputStream read(String path) throws IOException {
    InputStream in =
        jar != null
            ? jar.getInputStream(jar.getEntry(path))
            : PrivateLoader.class.getResourceAsStream("/".concat(path));
    if (in == null) {
      throw new IOException("Cannot read ".concat(path));
    }
    return in;
  }

  @Override
  public @Nullable URL getResource(String name) {
    URL own = findResource(name);
    // The parent would also find what the host has put on the boot class path.
    return own != null || !name.endsWith(".class") ? own : super.getResource(name);
  }

  @Override
  public Enumeration<URL> getResources(String name) {
    return findResources(name);
  }

  @Override
  protected @Nullable URL findResource(String name) {
    String path = PREFIX.concat(name);
    try {
      return has(path) ? new URL("linwatch", "", -1, "/".concat(name), new Entry(path)) : null;
    } catch (MalformedURLException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  protected Enumeration<URL> findResources(String name) {
    URL url = findResource(name);
    return Collections.enumeration(url == null ? List.of() : List.of(url));
  }

  /** Reads from the open jar; a {@code jar:} URL would leave a copy in a JVM-wide cache. */
  private final class Entry extends URLStreamHandler {
    private final String path;

    Entry(String path) {
      this.path = path;
    }

    @Override
    protected URLConnection openConnection(URL url) {
      return new URLConnection(url) {
        @Override
        public void connect() {}

        @Override
        public InputStream getInputStream() throws IOException {
          return read(path);
        }
      };
    }
  }
}
