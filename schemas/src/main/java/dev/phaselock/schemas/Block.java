package dev.phaselock.schemas;

import java.util.List;

/**
 * Consecutive samples of one recording, as {@code SampleBlock.avsc} describes them. Nobody changes
 * the array once the block exists.
 *
 * @param timeUs wall time of the first sample, in microseconds since 1970
 * @param samplesUv channel c of the n-th sample is at {@code n * channels + c}
 */
public record Block(
    Header header,
    long firstSample,
    long timeUs,
    float[] samplesUv,
    List<Marker> markers,
    List<Notice> notices,
    boolean endOfRecording) {

  /** What stays the same from block to block. */
  public record Header(
      String subject, String recording, String publisher, double rateHz, List<String> channels) {}

  /** The number of samples, each with a value for every channel. */
  public int count() {
    return samplesUv.length / header.channels().size();
  }

  /** The index after the last sample. */
  public long endSample() {
    return firstSample + count();
  }
}
