package io.linwatch.agent.internal.config;

import java.util.Arrays;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A binary class name in which {@code *} stands for any run of characters. */
public final class ClassPattern {
  private static final Pattern SEGMENT =
      Pattern.compile("[\\p{javaJavaIdentifierStart}*][\\p{javaJavaIdentifierPart}*]*+");

  private final String text;
  private final String[] parts;

  public ClassPattern(String text) {
    this.text = text;
    parts = text.split("\\*", -1);
  }

  static ClassPattern of(Value value) {
    if (!Arrays.stream(value.text().split("\\.", -1)).allMatch(SEGMENT.asMatchPredicate())) {
      throw value.fault(
          Choices.quote(value.text())
              + " is not a class name or pattern, such as com.shop.Orders$Queue or com.shop.*");
    }
    return new ClassPattern(value.text());
  }

  public boolean hasWildcard() {
    return parts.length > 1;
  }

  /** Whether it spells out some of a class's own name, as {@code com.shop.*Queue} does. */
  public boolean isNarrow() {
    return text.substring(text.lastIndexOf('.') + 1).chars().anyMatch(Character::isUpperCase);
  }

  /** This runs as any class loads, so it uses only String. */
  public boolean matches(String type) {
    if (!hasWildcard()) {
      // People write a nested class with a dot, as in source code.
      return type.length() == text.length()
          && (type.equals(text) || type.replace('$', '.').equals(text));
    }
    if (!type.startsWith(parts[0])) {
      return false;
    }
    int at = parts[0].length();
    for (int i = 1; i < parts.length - 1; i++) {
      at = type.indexOf(parts[i], at);
      if (at < 0) {
        return false;
      }
      at += parts[i].length();
    }
    String last = parts[parts.length - 1];
    return type.length() - last.length() >= at && type.endsWith(last);
  }

  /** Whether it matches a class, or one that the class is nested in. */
  public boolean encloses(String type) {
    for (int end = type.length(); end > 0; end = type.lastIndexOf('$', end - 1)) {
      if (matches(type.substring(0, end))) {
        return true;
      }
    }
    return false;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ClassPattern pattern && text.equals(pattern.text);
  }

  @Override
  public int hashCode() {
    return text.hashCode();
  }

  @Override
  public String toString() {
    return text;
  }
}
