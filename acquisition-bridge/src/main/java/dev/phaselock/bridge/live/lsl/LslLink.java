package dev.phaselock.bridge.live.lsl;

import dev.phaselock.bridge.live.device.Chunk;
import dev.phaselock.bridge.live.device.Description;
import dev.phaselock.bridge.live.device.HostClock;
import dev.phaselock.bridge.live.device.Link;
import dev.phaselock.bridge.live.lsl.Resolver.Offer;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Pulls samples, and cuts them into chunks wherever their timestamps are not a period apart. */
final class LslLink implements Link {
  private static final int MAX_VALUES = 1 << 16;

  private static final long SUSPECT_SILENCE_US = 1_000_000;

  private final Liblsl lsl;
  private final Offer offer;
  private final Inlet inlet;
  private final Description description;
  private final double periodUs;
  private final float[] sample;
  private final float[] values = new float[MAX_VALUES];
  private int count;
  private double lastUs;
  private long position;
  private boolean warned;
  private long heardUs = HostClock.steadyUs();
  private @Nullable Resolver watch;

  LslLink(Liblsl lsl, Offer offer, Inlet inlet, Description description) {
    this.lsl = lsl;
    this.offer = offer;
    this.inlet = inlet;
    this.description = description;
    periodUs = 1e6 / description.rateHz();
    sample = new float[description.signals().size()];
  }

  @Override
  public Description description() {
    return description;
  }

  @Override
  public List<Chunk> read() throws IOException {
    List<Chunk> chunks = new ArrayList<>();
    for (int pulled = 0; pulled < MAX_VALUES / sample.length; pulled++) {
      double stampUs = inlet.pull(sample, pulled == 0 ? POLL_MS / 1e3 : 0);
      if (!Double.isFinite(stampUs)) {
        break;
      }
      if (Math.abs(stampUs - lastUs - periodUs) > periodUs / 4) {
        cut(chunks);
      }
      System.arraycopy(sample, 0, values, count++ * sample.length, sample.length);
      lastUs = stampUs;
    }
    cut(chunks);
    if (chunks.isEmpty()) {
      checkNotReplaced();
    } else {
      heardUs = HostClock.steadyUs();
      stopWatching();
    }
    return chunks;
  }

  @Override
  public List<String> takeWarnings() {
    if (warned || !inlet.isTimedByArrival()) {
      return List.of();
    }
    warned = true;
    return List.of(
        "samples are timed by their arrival, since their stamps are not on the sender's LSL clock; markers fall early by the stream's delay");
  }

  private void checkNotReplaced() throws IOException {
    long silenceUs = HostClock.steadyUs() - heardUs;
    if (watch == null && silenceUs > SUSPECT_SILENCE_US) {
      watch = new Resolver(lsl);
    }
    if (watch != null
        && silenceUs > SUSPECT_SILENCE_US + Lsl.LEAST_SEARCH_US
        && offer.isReplacedIn(watch.look())) {
      throw new IOException("the sender has started the stream anew");
    }
  }

  private void stopWatching() {
    if (watch != null) {
      watch.close();
      watch = null;
    }
  }

  private void cut(List<Chunk> chunks) {
    if (count > 0) {
      float[] own = Arrays.copyOf(values, count * sample.length);
      chunks.add(
          new Chunk(
              position,
              position > 0,
              count,
              own,
              HostClock.steadyUs(),
              Math.round(lastUs),
              List.of(),
              0));
      position += count;
      count = 0;
    }
  }

  @Override
  public void close() {
    stopWatching();
    inlet.close();
  }
}
