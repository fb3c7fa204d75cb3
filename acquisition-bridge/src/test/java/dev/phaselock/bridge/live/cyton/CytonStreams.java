package dev.phaselock.bridge.live.cyton;

import dev.phaselock.bridge.file.ReadOptions;
import dev.phaselock.bridge.live.device.Chunk;
import dev.phaselock.bridge.live.device.Description;
import dev.phaselock.bridge.live.device.Feeding;
import java.io.IOException;
import java.util.List;

/** The Cyton's driver without its serial port, for tests in other packages. */
public final class CytonStreams {
  private CytonStreams() {}

  public static Description description(boolean daisy) {
    return new Cyton("cyton:none", ReadOptions.NONE).describe(daisy);
  }

  public static List<Chunk> decode(Feeding bytes, boolean daisy) throws IOException {
    return bytes.through(new CytonDecoder(daisy), 1);
  }
}
