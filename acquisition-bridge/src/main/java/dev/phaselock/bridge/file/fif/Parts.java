package dev.phaselock.bridge.file.fif;

import dev.phaselock.bridge.file.FileNames;
import dev.phaselock.bridge.file.Input;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Follows a recording through the files that it is split into, each of which names the next. */
final class Parts {
  private static final int MAX_PARTS = 1000;

  private static final int REFERENCE_BLOCK = 118;
  private static final int ROLE = 115;
  private static final int FILE_NUMBER = 117;
  private static final int FILE_NAME = 118;
  private static final int PREVIOUS = 1;
  private static final int NEXT = 2;

  /** As in a_raw-1.fif, a_raw.fif-1.gz and sub-1_split-02_eeg.fif. */
  private static final Pattern NUMBERED =
      Pattern.compile(
          "(?i)(.*?)(-(?=\\d+\\.)|_split-)(\\d{1,4})((?:_[a-z]+)?\\.(?:fif|gz|fif\\.gz))");

  private Parts() {}

  /** The blocks of the input and of each part after it. */
  static List<Node> read(Input input) throws IOException {
    List<Node> parts = new ArrayList<>();
    Set<Path> seen = new HashSet<>();
    int tags = 0;
    for (Optional<Path> next = Optional.of(input.path()); next.isPresent(); ) {
      Path path = next.get();
      if (!Files.isRegularFile(path)) {
        throw input.error(
            "it goes on in %s, which is missing; put that beside it, under that name"
                .formatted(FileNames.name(path)));
      }
      if (!seen.add(path) || seen.size() > MAX_PARTS) {
        throw input.error(
            "its parts form a loop, or are more than " + MAX_PARTS + "; save it again with MNE");
      }
      Node.Tree tree = Node.read(input, path, tags);
      if (!tree.whole()) {
        input.warn(FileNames.name(path) + " is cut short, and is read as far as it goes");
      }
      tags += tree.tags();
      parts.add(tree.root());
      next = next(path, tree.root());
    }
    if (reference(parts.get(0), PREVIOUS).isPresent()) {
      input.warn("this is a later part of a split recording; open the first part to read it all");
    }
    return parts;
  }

  /** Whether a file beside the input goes on in it. A number in the name alone does not tell. */
  static boolean isLater(Input input) throws IOException {
    Matcher name = NUMBERED.matcher(FileNames.name(input.path()));
    if (!name.matches()) {
      return false;
    }
    List<Path> earlier =
        Stream.of(
                renumbered(name, Integer.parseInt(name.group(3)) - 1),
                name.group(1) + name.group(4))
            .map(input.path()::resolveSibling)
            .filter(Files::isRegularFile)
            .toList();
    for (Path path : earlier) {
      if (next(path, Node.read(input, path, 0).root()).equals(Optional.of(input.path()))) {
        return true;
      }
    }
    return false;
  }

  /** It is sought only beside the file. Parts that were renamed together are found by number. */
  private static Optional<Path> next(Path path, Node root) throws IOException {
    Optional<Node> reference = reference(root, NEXT);
    if (reference.isEmpty()) {
      return Optional.empty();
    }
    String stated = reference.get().text(FILE_NAME).replaceAll("(?s)^.*[/\\\\]", "");
    String own = FileNames.name(path);
    Matcher name = NUMBERED.matcher(own);
    boolean first = reference.get().number(FILE_NUMBER, 0) == 1;
    Path byNumber =
        path.resolveSibling(
            name.matches() && (!first || !name.group(2).equals("-"))
                ? renumbered(name, Integer.parseInt(name.group(3)) + 1)
                : own.replaceFirst("(\\.[^.]*)?$", "-1$1"));
    try {
      Path byName = path.resolveSibling(stated);
      boolean renamed = !Files.isRegularFile(byName) && Files.isRegularFile(byNumber);
      return Optional.of(stated.isEmpty() || renamed ? byNumber : byName);
    } catch (InvalidPathException e) {
      return Optional.of(byNumber);
    }
  }

  private static String renumbered(Matcher name, int number) {
    String digits =
        String.format(Locale.ROOT, "%0" + (name.group(2).equals("-") ? 1 : 2) + "d", number);
    return name.group(1) + name.group(2) + digits + name.group(4);
  }

  private static Optional<Node> reference(Node root, int role) throws IOException {
    for (Node reference : root.blocks(REFERENCE_BLOCK)) {
      if (reference.number(ROLE, 0) == role) {
        return Optional.of(reference);
      }
    }
    return Optional.empty();
  }
}
