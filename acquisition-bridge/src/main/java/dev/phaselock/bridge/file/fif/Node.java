package dev.phaselock.bridge.file.fif;

import dev.phaselock.bridge.file.Bytes;
import dev.phaselock.bridge.file.FileNames;
import dev.phaselock.bridge.file.Input;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** A block of a FIF file: its own tags in order, and the blocks within it. */
record Node(int kind, List<Tag> tags, List<Node> children) {
  /** In all parts together. MNE writes a tag for each second, so this is eleven days. */
  static final int MAX_TAGS = 1_000_000;

  private static final int MAX_DEPTH = 32;
  private static final int TAG_BYTES = 16;
  private static final int FILE_ID = 100;
  private static final int BLOCK_START = 104;
  private static final int BLOCK_END = 105;

  /** A file's blocks. It is not whole if it ends within one. */
  record Tree(Node root, int tags, boolean whole) {}

  private Node(int kind) {
    this(kind, new ArrayList<>(), new ArrayList<>());
  }

  /** Walks from tag to tag, since MNE writes no directory. */
  static Tree read(Input input, Path path, int tagsBefore) throws IOException {
    Bytes file = input.bytes(path);
    if (file.read(0, TAG_BYTES).order(ByteOrder.BIG_ENDIAN).getInt() != FILE_ID) {
      throw input.error(
          FileNames.name(path) + " does not start as a FIF file does; check its format");
    }
    Node root = new Node(0);
    Deque<Node> open = new ArrayDeque<>(List.of(root));
    // A tag that was added later lies at the end, and leads back.
    Set<Integer> jumps = new HashSet<>();
    int count = 0;
    for (long at = 0; at >= 0 && at <= file.size() - TAG_BYTES; count++) {
      ByteBuffer head = file.read(at, TAG_BYTES).order(ByteOrder.BIG_ENDIAN);
      Tag tag = new Tag(file, head.getInt(), head.getInt(), head.getInt(), at + TAG_BYTES);
      int next = head.getInt();
      if (tag.size() > file.size() - tag.position()) {
        break;
      }
      if (tagsBefore + count == MAX_TAGS) {
        throw input.error(
            "it has more than " + MAX_TAGS + " tags; crop it, or save it with longer buffers");
      }
      if (tag.size() < 0 || (next > 0 && !jumps.add(next)) || !place(tag, open)) {
        throw input.damaged(
            "the tag at byte " + at + " of " + FileNames.name(path) + " is malformed");
      }
      at = next == 0 ? tag.position() + tag.size() : next;
    }
    return new Tree(root, count, open.size() == 1);
  }

  /** Returns false if the blocks do not nest. */
  private static boolean place(Tag tag, Deque<Node> open) throws IOException {
    switch (tag.kind()) {
      case BLOCK_START -> {
        if (tag.size() != Integer.BYTES || open.size() > MAX_DEPTH) {
          return false;
        }
        Node block = new Node(tag.data().getInt());
        open.element().children.add(block);
        open.push(block);
      }
      case BLOCK_END -> open.pop();
      default -> open.element().tags.add(tag);
    }
    return !open.isEmpty();
  }

  /** The blocks of a kind, at any depth. */
  List<Node> blocks(int wanted) {
    List<Node> found = new ArrayList<>();
    for (Node child : children) {
      if (child.kind == wanted) {
        found.add(child);
      }
      found.addAll(child.blocks(wanted));
    }
    return found;
  }

  Optional<Node> block(int wanted) {
    return blocks(wanted).stream().findFirst();
  }

  Optional<Tag> tag(int wanted) {
    return tags.stream().filter(tag -> tag.kind() == wanted).findFirst();
  }

  /** Empty if there is no such tag. */
  double[] numbers(int wanted) throws IOException {
    Optional<Tag> tag = tag(wanted);
    return tag.isPresent() ? tag.get().numbers() : new double[0];
  }

  double number(int wanted, double fallback) throws IOException {
    double[] numbers = numbers(wanted);
    return numbers.length > 0 ? numbers[0] : fallback;
  }

  /** Empty if there is no such tag. */
  String text(int wanted) throws IOException {
    Optional<Tag> tag = tag(wanted);
    return tag.isPresent() ? tag.get().text() : "";
  }

  /** See {@link Tag#texts}. Empty if there is no such tag. */
  List<String> texts(int wanted, int most) throws IOException {
    Optional<Tag> tag = tag(wanted);
    return tag.isPresent() ? tag.get().texts(most) : List.of();
  }
}
