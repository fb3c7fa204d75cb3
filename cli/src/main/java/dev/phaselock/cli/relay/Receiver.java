package dev.phaselock.cli.relay;

import dev.phaselock.bridge.SettingsException;
import dev.phaselock.bridge.text.Setting;
import java.net.URI;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Somewhere that messages go. */
interface Receiver extends AutoCloseable {
  /**
   * Checks what {@code --to} names, and returns what opens it. Troubles are told to {@code say}.
   */
  static Supplier<Receiver> parse(String to, Consumer<String> say) {
    String[] parts = to.split(":", 2);
    String rest = parts.length < 2 ? "" : parts[1];
    String scheme = rest.isBlank() ? "" : parts[0].toLowerCase(Locale.ROOT);
    return switch (scheme) {
      case "tcp" -> {
        int port = Setting.ofFlag("the port of --to", rest).integer(0, 0xFFFF);
        yield () -> new SocketReceiver(port, say);
      }
      case "lsl" -> () -> new LslReceiver(rest);
      case "http", "https" -> {
        URI uri = HttpReceiver.parse(to);
        yield () -> new HttpReceiver(uri, say);
      }
      default ->
          throw new SettingsException(
              "--to must be tcp:PORT, lsl:NAME, or a URL that starts with http:// or https://");
    };
  }

  /** For the user. It holds no secret. */
  String address();

  /** Returns at once, whatever the far end does. */
  void send(Message message);

  @Override
  void close();
}
