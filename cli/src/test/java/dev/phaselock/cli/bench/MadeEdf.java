package dev.phaselock.cli.bench;

import dev.phaselock.bridge.simulator.Offsets;
import dev.phaselock.bridge.simulator.Simulation;
import dev.phaselock.bridge.simulator.Timebase;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Writes large 16-bit EDF files quickly: up to two simulated minutes, over and over. */
public final class MadeEdf {
  private static final int LOOP_S = 120;

  private MadeEdf() {}

  public static void write(Path file, long seed, int channels, int rateHz, int seconds)
      throws IOException {
    List<String> names = Simulation.montage(channels);
    Simulation simulation =
        new Simulation(
            "s",
            "r",
            names,
            new Timebase(rateHz, 0, 0),
            (long) LOOP_S * rateHz,
            Simulation.resting(seed, channels).stream()
                .filter(part -> !(part instanceof Offsets))
                .toList());
    byte[][] records = new byte[Math.min(seconds, LOOP_S)][];
    for (int second = 0; second < records.length; second++) {
      float[] values = simulation.block((long) second * rateHz, rateHz).samplesUv();
      ByteBuffer record = ByteBuffer.allocate(2 * values.length).order(ByteOrder.LITTLE_ENDIAN);
      for (int i = 0; i < values.length; i++) {
        record.putShort((short) Math.round(10 * values[i % rateHz * channels + i / rateHz]));
      }
      records[second] = record.array();
    }
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
      out.write(header(names, rateHz, seconds).getBytes(StandardCharsets.US_ASCII));
      for (int second = 0; second < seconds; second++) {
        out.write(records[second % records.length]);
      }
    }
  }

  private static String header(List<String> names, int rateHz, int seconds) {
    int count = names.size();
    StringBuilder header =
        new StringBuilder(
            "%-168s05.01.2609.30.00%-52d%-8d%-8d%-4d"
                .formatted("0", 256 * (count + 1), seconds, 1, count));
    names.forEach(name -> header.append("%-16s".formatted(name)));
    header.append(" ".repeat(80 * count));
    for (String field : List.of("uV", "-3276.8", "3276.7", "-32768", "32767")) {
      header.append("%-8s".formatted(field).repeat(count));
    }
    return header
        .append(" ".repeat(80 * count))
        .append("%-8d".formatted(rateHz).repeat(count))
        .append(" ".repeat(32 * count))
        .toString();
  }
}
