package dev.phaselock.bridge.file;

import dev.phaselock.bridge.BlockSource;
import dev.phaselock.bridge.InputException;
import dev.phaselock.schemas.Block;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Path;

/** One recording on disk. Its methods throw {@link InputException} if it cannot be read. */
public record RecordingFile(String path, String subject, String recording, ReadOptions options)
    implements Serializable {

  /** Reads everything but the samples. */
  public RecordingInfo info() {
    try (Input input = new Input(Path.of(path), options)) {
      return OpenRecording.read(input).info();
    } catch (IOException e) {
      throw Input.unreadable(path, e);
    }
  }

  /**
   * Opens the samples. Blocks are shorter before a gap or a step of the clock, and where a limit
   * demands it.
   *
   * @param blockSamples the samples in a block, or 0 for blocks of about 64k values
   */
  public BlockSource open(int blockSamples) {
    Input input = new Input(Path.of(path), options);
    try {
      OpenRecording read = OpenRecording.read(input);
      RecordingInfo info = read.info();
      Block.Header header =
          new Block.Header(subject, recording, input.publisher(), info.rateHz(), info.channels());
      return new FileBlocks(input, header, read, blockSamples);
    } catch (IOException e) {
      input.close();
      throw Input.unreadable(path, e);
    } catch (RuntimeException e) {
      input.close();
      throw e;
    }
  }
}
