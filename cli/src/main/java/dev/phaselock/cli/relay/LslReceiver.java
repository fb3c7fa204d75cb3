package dev.phaselock.cli.relay;

import dev.phaselock.bridge.live.lsl.MarkerOutlet;

/** Sends each message as one marker of an LSL stream. */
final class LslReceiver implements Receiver {
  private final String name;
  private final MarkerOutlet outlet;

  LslReceiver(String name) {
    this.name = name;
    outlet = new MarkerOutlet(name);
  }

  @Override
  public String address() {
    return "the LSL stream " + name;
  }

  @Override
  public void send(Message message) {
    outlet.push(message.json());
  }

  @Override
  public void close() {
    outlet.close();
  }
}
