package io.linwatch.internal.offline;

import io.linwatch.internal.format.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds the histories in the folders that Jepsen and Maelstrom write. */
public final class JepsenStore {
  /** The files that hold a run's history, the best first. */
  private static final List<String> HISTORIES = List.of("history.edn", "history.txt", "jepsen.log");

  /** A store has a folder for each test, and that has one for each run. */
  private static final int DEEPEST = 3;

  private JepsenStore() {}

  /** The history of the run in this folder, if it holds one. */
  public static Optional<Path> history(Path folder) {
    return HISTORIES.stream()
        .flatMap(name -> Stream.of(name, name + ".gz"))
        .map(folder::resolve)
        .filter(Files::isRegularFile)
        .findFirst();
  }

  /** The folders of the runs in or below this one. Links such as {@code latest} are passed over. */
  public static List<Path> runs(Path folder) throws IOException {
    List<Path> runs = new ArrayList<>();
    collect(folder, DEEPEST, runs);
    if (runs.isEmpty()) {
      throw new BadInputException(
          0,
          "this folder holds no run of Jepsen's (%s); name the files in it"
              .formatted(String.join(", ", HISTORIES)));
    }
    return runs;
  }

  private static void collect(Path folder, int depth, List<Path> runs) throws IOException {
    if (history(folder).isPresent()) {
      runs.add(folder);
    } else if (depth > 0) {
      try (Stream<Path> children = Files.list(folder)) {
        for (Path child : children.sorted().toList()) {
          if (Files.isDirectory(child, LinkOption.NOFOLLOW_LINKS)) {
            collect(child, depth - 1, runs);
          }
        }
      }
    }
  }
}
