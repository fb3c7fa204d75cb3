package dev.phaselock.bridge.live.biosemi;

import dev.phaselock.bridge.SettingsException;
import dev.phaselock.bridge.file.ChannelKind;
import dev.phaselock.bridge.file.ReadOptions;
import dev.phaselock.bridge.file.Signal;
import dev.phaselock.bridge.file.StatusWord;
import dev.phaselock.bridge.live.device.Description;
import dev.phaselock.bridge.live.device.Description.Counter;
import dev.phaselock.bridge.live.device.Device;
import dev.phaselock.bridge.live.device.Link;
import dev.phaselock.bridge.live.device.Server;
import dev.phaselock.bridge.live.device.Wire;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** The source {@code biosemi:HOST:PORT}. The stream has no header, so the user describes it. */
public final class BioSemi implements Device {
  private final Server server;
  private final Description description;
  private final boolean hasStatus;

  public BioSemi(String source, ReadOptions options) {
    server = Server.of(source, "biosemi:127.0.0.1:778");
    Double rateHz = options.rateHz();
    if (rateHz == null || options.channels().isEmpty()) {
      throw new SettingsException(
          source
              + ": ActiView does not describe its stream; give --rate and --channels as its TCP"
              + " Server tab shows them, such as --rate 2048 --channels 64,Status");
    }
    List<String> names = Description.spelledOut(options.channels(), Signal::defaultName);
    hasStatus = ChannelKind.of(names.get(names.size() - 1), "") == ChannelKind.TRIGGER;
    List<Signal> signals = new ArrayList<>();
    for (String name : names) {
      boolean status = hasStatus && signals.size() == names.size() - 1;
      signals.add(new Signal(name, status ? StatusWord.TYPE : "EEG", "uV", rateHz));
    }
    description =
        new Description(
            rateHz, signals, false, Counter.NONE, 0, List.of(StatusWord.REFERENCE_FREE));
  }

  @Override
  public Link connect(Consumer<String> report) throws IOException {
    BioSemiDecoder decoder = new BioSemiDecoder(description.signals().size(), hasStatus);
    return new Wire(server.connect("start ActiView, and check its TCP Server tab"), decoder)
        .link(description);
  }
}
