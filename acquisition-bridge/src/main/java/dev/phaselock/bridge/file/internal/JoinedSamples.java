package dev.phaselock.bridge.file.internal;

import dev.phaselock.bridge.file.Rows;
import dev.phaselock.bridge.file.StoredSamples;
import java.io.IOException;
import java.util.function.IntFunction;

/**
 * Pieces that are read one after the other, such as buffers or epochs.
 *
 * @param count the samples in all pieces
 * @param pieces makes each piece when its turn comes, so that many cost no memory
 */
public record JoinedSamples(long count, IntFunction<StoredSamples> pieces)
    implements StoredSamples {

  @Override
  public Rows rows(int[] signals, double[] factors) {
    return new Rows() {
      private int next;
      private long left;
      private Rows current = unused -> {};

      @Override
      public void read(float[] values) throws IOException {
        for (int at = 0; at < values.length; ) {
          while (left == 0) {
            StoredSamples piece = pieces.apply(next++);
            left = piece.count();
            current = piece.rows(signals, factors);
          }
          int length = (int) Math.min(left * signals.length, values.length - at);
          if (length == values.length) {
            current.read(values);
          } else {
            float[] part = new float[length];
            current.read(part);
            System.arraycopy(part, 0, values, at, length);
          }
          at += length;
          left -= length / signals.length;
        }
      }
    };
  }
}
