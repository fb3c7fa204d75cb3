package dev.phaselock.cli.dashboard;

import dev.phaselock.jobs.output.Result;
import dev.phaselock.schemas.Limits;
import dev.phaselock.schemas.MalformedRecordException;
import dev.phaselock.schemas.Topic;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;

/**
 * A result that is still encoded, with what its first fields say.
 *
 * @param signalMs the wall time of the signal that it describes; 0 in an event, which is decoded
 * @param sentMs when the job sent it
 * @param heardMs when it arrived by this machine's clock, or was sent if that was before the start
 */
record Envelope(
    Topic topic, Result.Owner owner, long signalMs, long sentMs, long heardMs, byte[] value) {

  private static final int MAX_NAME_BYTES = 4 * Limits.MAX_NAME_CHARS;

  static Envelope of(Topic topic, byte[] value, long sentMs, long heardMs)
      throws MalformedRecordException {
    BinaryDecoder in = DecoderFactory.get().binaryDecoder(value, null);
    try {
      String name = readName(in);
      String recording = "";
      if (topic != Topic.INTER_PLV) {
        recording = readName(in);
        in.readLong();
      }
      long signalMs = topic == Topic.EVENTS ? 0 : in.readLong() / 1000;
      return new Envelope(
          topic, new Result.Owner(name, recording), signalMs, sentMs, heardMs, value);
    } catch (IOException | AvroRuntimeException e) {
      throw new MalformedRecordException(
          "not a " + topic.schema().getName() + " in plain Avro binary");
    }
  }

  private static String readName(BinaryDecoder in) throws IOException {
    long length = in.readLong();
    if (length < 0 || length > MAX_NAME_BYTES) {
      throw new IOException("a name of " + length + " bytes");
    }
    byte[] utf8 = new byte[(int) length];
    in.readFixed(utf8);
    return new String(utf8, StandardCharsets.UTF_8);
  }
}
