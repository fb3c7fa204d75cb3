package dev.phaselock.cli.classify;

import dev.phaselock.bridge.BlockSource;
import dev.phaselock.bridge.file.RecordingFile;
import dev.phaselock.schemas.Block;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/** A file's blocks with white Gaussian noise, at a ratio to each channel's own variance. */
final class NoisySource implements BlockSource {
  private final double[] noiseUv;
  private final Random random;
  private final BlockSource source;

  NoisySource(RecordingFile file, double snrDb) {
    noiseUv =
        Arrays.stream(variances(file))
            .map(variance -> Math.sqrt(variance / Math.pow(10, snrDb / 10)))
            .toArray();
    random = new Random(List.of(file.subject(), file.recording()).hashCode());
    source = file.open(0);
  }

  /** Welford's method, which an offset of millivolts does not upset. */
  private static double[] variances(RecordingFile file) {
    int channels = file.info().channels().size();
    double[] counts = new double[channels];
    double[] means = new double[channels];
    double[] squares = new double[channels];
    try (BlockSource blocks = file.open(0)) {
      for (Block block = blocks.next(); block != null; block = blocks.next()) {
        for (int i = 0; i < block.samplesUv().length; i++) {
          int c = i % channels;
          double off = block.samplesUv()[i] - means[c];
          if (Double.isFinite(off)) {
            counts[c]++;
            means[c] += off / counts[c];
            squares[c] += off * (block.samplesUv()[i] - means[c]);
          }
        }
      }
    }
    Arrays.setAll(squares, c -> squares[c] / Math.max(1, counts[c]));
    return squares;
  }

  @Override
  public @Nullable Block next() {
    Block block = source.next();
    if (block == null) {
      return null;
    }
    float[] values = block.samplesUv().clone();
    for (int i = 0; i < values.length; i++) {
      values[i] += (float) (noiseUv[i % noiseUv.length] * random.nextGaussian());
    }
    return new Block(
        block.header(),
        block.firstSample(),
        block.timeUs(),
        values,
        block.markers(),
        block.notices(),
        block.endOfRecording());
  }

  @Override
  public void close() {
    source.close();
  }
}
