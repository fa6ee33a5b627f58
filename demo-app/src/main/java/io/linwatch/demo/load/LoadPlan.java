package io.linwatch.demo.load;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;

/**
 * What to run, as the command line says it.
 *
 * @param seconds how long to run, or 0 for no limit
 * @param operations how many calls to make at least, or 0 for no limit
 * @param rest the arguments that are not about the load
 */
public record LoadPlan(
    Subject subject,
    boolean faulty,
    boolean yields,
    long seconds,
    long operations,
    List<String> rest) {
  private static final long DEFAULT_SECONDS = 10;

  /** Reads arguments, or throws an {@link IllegalArgumentException} that names the bad one. */
  public static LoadPlan parse(List<String> arguments) {
    Subject subject = Subject.ALL.get(0);
    boolean faulty = false;
    boolean yields = true;
    long seconds = -1;
    long operations = 0;
    List<String> rest = new ArrayList<>();
    for (Iterator<String> words = arguments.iterator(); words.hasNext(); ) {
      String word = words.next();
      switch (word) {
        case "--object" -> subject = Subject.named(value(word, words));
        case "--faulty" -> faulty = true;
        case "--no-yields" -> yields = false;
        case "--seconds" -> seconds = number(word, words);
        case "--operations" -> operations = number(word, words);
        default -> rest.add(word);
      }
    }
    if (seconds < 0) {
      seconds = operations == 0 ? DEFAULT_SECONDS : 0;
    }
    return new LoadPlan(subject, faulty, yields, seconds, operations, List.copyOf(rest));
  }

  /** The arguments that give {@link Load} this plan. */
  public List<String> arguments() {
    List<String> arguments = new ArrayList<>(List.of("--object", subject.name()));
    arguments.addAll(List.of("--seconds", "" + seconds, "--operations", "" + operations));
    if (faulty) {
      arguments.add("--faulty");
    }
    if (!yields) {
      arguments.add("--no-yields");
    }
    return arguments;
  }

  private static String value(String option, Iterator<String> words) {
    if (!words.hasNext()) {
      throw new IllegalArgumentException(option + " needs a value");
    }
    return words.next();
  }

  private static long number(String option, Iterator<String> words) {
    String text = value(option, words);
    if (!text.matches("\\d{1,18}")) {
      throw new IllegalArgumentException(option + " needs a whole number, not \"" + text + "\"");
    }
    return Long.parseLong(text);
  }
}
