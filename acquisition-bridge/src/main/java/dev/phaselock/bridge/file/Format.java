package dev.phaselock.bridge.file;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** A file format. A new one is a class that implements this, and a line in formats.txt. */
public interface Format {
  /** In lower case, without the dot. */
  List<String> extensions();

  /** Whether a file that starts with this text, in Latin-1, is of this format for certain. */
  boolean hasMagic(String start);

  /** Whether a file in a folder, with one of the extensions, is to be read. */
  default boolean isRecording(Path file) {
    return true;
  }

  /** The same, for a format that needs the options or the content to tell. */
  default boolean isRecording(Input input) throws IOException {
    return isRecording(input.path());
  }

  /** The file to open when the user names {@code file}, which may be its companion. */
  default Path mainFile(Path file) {
    return file;
  }

  /** Reads the header, and no more than is needed to list the signals. */
  Contents read(Input input) throws IOException;
}
