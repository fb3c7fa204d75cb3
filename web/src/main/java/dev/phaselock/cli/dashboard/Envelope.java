package dev.phaselock.cli.dashboard;

import dev.phaselock.jobs.output.Result;
import dev.phaselock.jobs.output.ResultType;
import dev.phaselock.schemas.Limits;
import dev.phaselock.schemas.MalformedRecordException;
import dev.phaselock.schemas.RecordCodec;
import dev.phaselock.schemas.Topic;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.specific.SpecificRecord;

/**
 * A result that is still encoded, with whose it is and when.
 *
 * @param signalMs the wall time of the signal that it describes, or of sending if it states none
 * @param sentMs when the job sent it
 * @param heardMs when it arrived by this machine's clock, or was sent if that was before the start
 */
record Envelope(
    ResultType<?> type,
    Result.Owner owner,
    long signalMs,
    long sentMs,
    long heardMs,
    byte[] value) {

  private static final int MAX_NAME_BYTES = 4 * Limits.MAX_NAME_CHARS;

  /** Reads only as far as the last of the fields that name the owner and the time. */
  static Envelope of(ResultType<?> type, byte[] value, long sentMs, long heardMs)
      throws MalformedRecordException {
    Schema schema = type.topic().schema();
    int name = Math.max(position(schema, "subject"), position(schema, "group"));
    int recording = position(schema, "recording");
    int time = position(schema, "time_us");
    BinaryDecoder in = DecoderFactory.get().binaryDecoder(value, null);
    String ownerName = "";
    String recordingId = "";
    long signalMs = sentMs;
    try {
      for (int at = 0; at <= Math.max(time, Math.max(name, recording)); at++) {
        if (at == name) {
          ownerName = readName(in);
        } else if (at == recording) {
          recordingId = readName(in);
        } else if (at == time) {
          signalMs = in.readLong() / 1000;
        } else {
          GenericDatumReader.skip(schema.getFields().get(at).schema(), in);
        }
      }
      return new Envelope(
          type, new Result.Owner(ownerName, recordingId), signalMs, sentMs, heardMs, value);
    } catch (IOException | AvroRuntimeException | UnsupportedOperationException e) {
      throw new MalformedRecordException("not a " + schema.getName() + " in plain Avro binary");
    }
  }

  boolean is(Topic topic) {
    return type.label().equals(topic.label());
  }

  SpecificRecord decode(RecordCodec codec) throws MalformedRecordException {
    return codec.decode(value, type.topic().newRecord());
  }

  /** -1 if the schema has no such field. */
  private static int position(Schema schema, String name) {
    Schema.Field field = schema.getField(name);
    return field == null ? -1 : field.pos();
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
