package dev.phaselock.cli.bridge;

import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.Pointer;
import dev.phaselock.bridge.live.lsl.Liblsl;
import dev.phaselock.cli.Cli;
import dev.phaselock.cli.broker.TemporaryBroker;
import java.net.NetworkInterface;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;

/**
 * Senders on real liblsl, a bridge and the job. It runs only where loopback is the only network.
 */
final class LslScene {
  static final int MARKED_SAMPLE = 600;

  private static final int FLOAT = 1;
  private static final int STRING = 3;

  /** The sending half of liblsl. */
  public interface Outlets extends Library {
    double lsl_local_clock();

    Pointer lsl_create_streaminfo(
        String name, String type, int channels, double rate, int format, String id);

    Pointer lsl_get_desc(Pointer info);

    Pointer lsl_append_child(Pointer element, String name);

    Pointer lsl_append_child_value(Pointer element, String name, String value);

    Pointer lsl_create_outlet(Pointer info, int chunk, int buffer);

    void lsl_destroy_outlet(Pointer outlet);

    int lsl_have_consumers(Pointer outlet);

    int lsl_push_sample_ft(Pointer outlet, float[] values, double stamp);

    int lsl_push_sample_strt(Pointer outlet, String[] values, double stamp);
  }

  private final Outlets lsl = Native.load(System.getenv(Liblsl.VARIABLE), Outlets.class);

  public static void main(String[] args) throws Exception {
    if (!NetworkInterface.networkInterfaces().allMatch(each -> each.getName().equals("lo"))) {
      throw new IllegalStateException("liblsl would multicast on a real network");
    }
    Path folder = Path.of(args[0]);
    String devices =
        """
        devices:
          - {source: 'lsl:Amp', subject: lsl, recording: r}
          - {source: 'lsl:Twin', subject: twin, markers: none}
        """;
    try (TemporaryBroker broker = new TemporaryBroker(0)) {
      CompletableFuture<Void> sending = CompletableFuture.runAsync(new LslScene()::send);
      Cli bridge =
          Cli.run(
              "bridge",
              Files.writeString(folder.resolve("devices.yaml"), devices),
              "--seconds",
              18,
              "--spool",
              folder.resolve("spool"),
              "--kafka",
              broker.address());
      Files.writeString(folder.resolve("bridge.log"), bridge.err());
      sending.join();
      FarEnd.writeResults(broker.address(), folder.resolve("out"));
    }
    System.exit(0);
  }

  private Pointer amplifier(String name, String id) {
    Pointer info = lsl.lsl_create_streaminfo(name, "EEG", 3, 250, FLOAT, id);
    Pointer channels = lsl.lsl_append_child(lsl.lsl_get_desc(info), "channels");
    for (String label : new String[] {"Oz", "ECG", "Pz"}) {
      Pointer channel = lsl.lsl_append_child(channels, "channel");
      lsl.lsl_append_child_value(
          lsl.lsl_append_child_value(channel, "label", label), "unit", "millivolts");
    }
    return lsl.lsl_create_outlet(info, 0, 60);
  }

  /**
   * One sample is lost at 3 s and 600 at 4 s. The clock leaps at 8 s; the sender restarts at 10 s.
   */
  private void send() {
    amplifier("Twin", "first");
    amplifier("Twin", "second");
    Pointer markers =
        lsl.lsl_create_outlet(
            lsl.lsl_create_streaminfo("Stimuli", "Markers", 1, 0, STRING, "s"), 0, 60);
    Pointer outlet = amplifier("Amp", "amp");
    while (lsl.lsl_have_consumers(outlet) == 0 || lsl.lsl_have_consumers(markers) == 0) {
      LockSupport.parkNanos(1_000_000);
    }
    double startS = lsl.lsl_local_clock() + 1.5;
    for (int n = 0; n < 250 * 19; n++) {
      double timeS = startS + n / 250.0;
      LockSupport.parkNanos((long) ((timeS - lsl.lsl_local_clock()) * 1e9));
      if (n == MARKED_SAMPLE + 50) {
        lsl.lsl_push_sample_strt(markers, new String[] {"go"}, startS + MARKED_SAMPLE / 250.0);
      }
      if (n == 2500) {
        lsl.lsl_destroy_outlet(outlet);
        outlet = amplifier("Amp", "amp");
      }
      if (n != 750 && (n < 1000 || n >= 1600)) {
        float millivolts = (float) (FarEnd.toneUv(n / 250.0, 3) / 1000);
        lsl.lsl_push_sample_ft(
            outlet,
            new float[] {millivolts, 0, millivolts},
            timeS + (n >= 2000 && n < 2500 ? 100 : 0));
      }
    }
  }
}
