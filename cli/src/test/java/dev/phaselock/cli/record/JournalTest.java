package dev.phaselock.cli.record;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JournalTest {
  @TempDir Path folder;

  private static Journal open(Path root) throws IOException {
    return new Journal(root, () -> Long.MAX_VALUE);
  }

  private static void commit(Journal journal, Journal.Appender file, String text, String state)
      throws IOException {
    file.write(text.getBytes(UTF_8));
    journal.putState("offset", state.getBytes(UTF_8));
    journal.commit();
  }

  @Test
  void filesAndStateAgreeWhereverAPowerCutEndsTheJournal() throws IOException {
    Path written = folder.resolve(".phaselock/journal");
    long firstEnd;
    try (Journal journal = open(folder)) {
      Journal.Appender file = journal.append("a/data");
      commit(journal, file, "one", "1");
      firstEnd = Files.size(written);
      commit(journal, file, "two", "2");
    }
    byte[] whole = Files.readAllBytes(written);

    for (int length = (int) firstEnd;
        length <= whole.length;
        length += length < whole.length - 9 ? 5 : 1) {
      Path root = folder.resolve("cut" + length);
      // The rest of the journal reads as zeros, and the file has only its first byte.
      byte[] cut = Arrays.copyOf(Arrays.copyOf(whole, length), length + 40 * (length % 2));
      Files.write(Files.createDirectories(root.resolve(".phaselock")).resolve("journal"), cut);
      Files.writeString(Files.createDirectories(root.resolve("a")).resolve("data"), "o");
      try (Journal journal = open(root)) {
        String state = new String(journal.state("offset").orElseThrow(), UTF_8);
        assertThat(Files.readString(root.resolve("a/data")) + state)
            .isEqualTo(length == whole.length ? "onetwo2" : "one1");
      }
    }
  }

  @Test
  void aCommitThatDoesNotFitTouchesNoFile() throws IOException {
    try (Journal journal = new Journal(folder, () -> 100_000)) {
      Journal.Appender file = journal.append("data");
      commit(journal, file, "one", "1");
      assertThatThrownBy(() -> commit(journal, file, "x".repeat(60_000), "2"))
          .hasMessage("the disk is full");
    }
    try (Journal journal = open(folder)) {
      assertThat(journal.state("offset").orElseThrow()).asString(UTF_8).isEqualTo("1");
      assertThat(folder.resolve("data")).hasContent("one");
    }
  }

  @Test
  void aFileThatWasTakenAwayIsNamedAndNotPadded() throws IOException {
    try (Journal journal = open(folder)) {
      Journal.Appender file = journal.append("data");
      commit(journal, file, "one", "1");
      Files.delete(folder.resolve("data"));
      commit(journal, file, "two", "2");

      assertThat(journal.takeDamaged()).containsExactly("data");
      assertThat(folder.resolve("data")).doesNotExist();
    }
  }
}
