package io.linwatch.agent.internal.config;

import io.linwatch.agent.internal.bytecode.HiddenInputs;
import io.linwatch.internal.specs.PlainClassSpec;
import io.linwatch.spec.Spec;
import java.io.File;
import java.lang.reflect.InvocationTargetException;
import java.net.MalformedURLException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Turns the name of a user's class into a spec. */
public final class UserSpecs {
  private final List<URL> specPath = new ArrayList<>();
  private final ClassLoader application;

  UserSpecs(ClassLoader application) {
    this.application = application;
  }

  /**
   * Loads a spec for the command line. Empty if the name is no class, and has no package.
   *
   * @throws IllegalArgumentException with a message for the user
   */
  public static Optional<Spec<?>> load(String name, List<String> specPath) {
    UserSpecs specs = new UserSpecs(ClassLoader.getSystemClassLoader());
    try {
      specPath.forEach(entry -> specs.addPath(new Value(entry, "--spec-path", Path.of(""))));
      return specs.find(new Value(name, "spec", Path.of("")));
    } catch (BadSetting e) {
      throw new IllegalArgumentException(e.getMessage(), e);
    }
  }

  /** Adds jars and folders, separated as on a class path. */
  void addPath(Value entries) {
    for (String entry : entries.nonEmpty().split(File.pathSeparator, -1)) {
      Path path = entries.with(entry).path();
      if (!Files.isRegularFile(path) && !Files.isDirectory(path)) {
        throw entries.fault(path + " is not a jar or a folder");
      }
      try {
        specPath.add(path.toUri().toURL());
      } catch (MalformedURLException e) {
        throw entries.fault("cannot use " + path + ": " + e.getMessage());
      }
    }
  }

  /** The spec that a class is or stands for. Empty if the name is no class, and has no package. */
  Optional<Spec<?>> find(Value name) {
    try {
      ClassLoader loader = new SpecLoader(specPath, application);
      return Optional.of(specOf(Class.forName(name.text(), false, loader), loader));
    } catch (ClassNotFoundException e) {
      if (name.text().contains(".")) {
        throw name.fault(
            "the spec class "
                + Choices.quote(name.text())
                + " is on neither spec-path nor the class path");
      }
      return Optional.empty();
    } catch (NoSuchMethodException | InstantiationException e) {
      throw unusable(name, "it must be concrete and have a constructor with no parameters");
    } catch (InvocationTargetException | ExceptionInInitializerError e) {
      throw unusable(name, "making it threw " + e.getCause());
    } catch (IllegalArgumentException e) {
      throw unusable(name, String.valueOf(e.getMessage()));
    } catch (ReflectiveOperationException | RuntimeException | Error e) {
      throw unusable(name, e.toString());
    }
  }

  private Spec<?> specOf(Class<?> type, ClassLoader loader) throws ReflectiveOperationException {
    if (!Spec.class.isAssignableFrom(type)) {
      return PlainClassSpec.of(type, HiddenInputs.noneInClass(type, loader, application));
    }
    var constructor = type.getDeclaredConstructor();
    constructor.setAccessible(true);
    return (Spec<?>) constructor.newInstance();
  }

  private static BadSetting unusable(Value name, String why) {
    return name.fault("cannot use " + name.text() + " as a spec: " + why);
  }
}
