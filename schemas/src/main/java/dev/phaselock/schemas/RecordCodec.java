package dev.phaselock.schemas;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.Schema;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * Turns the generated result classes into plain Avro binary and back. Unlike Avro's own readers and
 * writers it boxes no float, and looks up no class by name. Not thread-safe.
 */
public final class RecordCodec {
  private final WireOutput out = new WireOutput();
  private final NameReader names = new NameReader();
  private @Nullable BinaryDecoder reused;

  // Most records name the same channels as the one before, so their list is encoded once.
  private List<?> lastNames = List.of();
  private ByteBuffer lastNameBytes = ByteBuffer.wrap(new byte[1]);

  public byte[] encode(SpecificRecord record) {
    for (Schema.Field field : record.getSchema().getFields()) {
      write(field.schema(), record.get(field.pos()));
    }
    return out.take();
  }

  /** Fills {@code empty} from its encoding, by this or an earlier release, and returns it. */
  public <R extends SpecificRecord> R decode(byte[] bytes, R empty)
      throws MalformedRecordException {
    fill(List.of(empty), empty.getSchema().getFields().size(), bytes);
    return empty;
  }

  /** Decodes the records that follow one another in a block of an Avro file. */
  public List<SpecificRecord> decodeBlock(Topic topic, int count, byte[] bytes)
      throws MalformedRecordException {
    return decodeBlock(topic.definition(), topic.schema().getFields().size(), count, bytes);
  }

  /** The same for records that have only their first {@code fields} fields. */
  public List<SpecificRecord> decodeBlock(TopicSchema<?> topic, int fields, int count, byte[] bytes)
      throws MalformedRecordException {
    List<SpecificRecord> records =
        Stream.<SpecificRecord>generate(topic::newRecord).limit(count).toList();
    fill(records, fields, bytes);
    return records;
  }

  private void fill(List<SpecificRecord> records, int fields, byte[] bytes)
      throws MalformedRecordException {
    BinaryDecoder in = DecoderFactory.get().binaryDecoder(bytes, reused);
    reused = in;
    String name = records.get(0).getSchema().getName();
    try {
      for (SpecificRecord record : records) {
        boolean ended = false;
        for (Schema.Field field : record.getSchema().getFields()) {
          ended =
              ended
                  || field.pos() == fields
                  || (TopicSchema.startsRelease(record.getSchema(), field) && in.isEnd());
          record.put(
              field.pos(), ended ? defaultOf(field) : read(field.schema(), in, bytes.length));
        }
      }
      if (!in.isEnd()) {
        throw new MalformedRecordException("not a " + name + ": bytes are left over");
      }
    } catch (IOException | AvroRuntimeException | UnsupportedOperationException e) {
      throw new MalformedRecordException("not a " + name + " in plain Avro binary: " + e);
    }
  }

  /** Decodes a record of any topic but the samples, which {@link BlockCodec} reads. */
  public SpecificRecord decode(Topic topic, byte[] bytes) throws MalformedRecordException {
    return decode(bytes, topic.definition().newRecord());
  }

  private static Object defaultOf(Schema.Field field) {
    return field.schema().getType() == Schema.Type.ARRAY ? List.of() : field.defaultVal();
  }

  private void write(Schema schema, Object value) {
    switch (schema.getType()) {
      case STRING -> out.writeString((String) value);
      case INT, LONG -> out.writeLong(((Number) value).longValue());
      case FLOAT -> out.writeFloat((Float) value);
      case DOUBLE -> out.writeDouble((Double) value);
      case BOOLEAN -> out.writeBoolean((Boolean) value);
      case BYTES -> out.writeBytes((ByteBuffer) value);
      case ARRAY -> writeArray(schema.getElementType(), (List<?>) value);
      default -> throw new IllegalArgumentException("no result has a field of type " + schema);
    }
  }

  private void writeArray(Schema element, List<?> items) {
    if (items instanceof Floats floats && !floats.isEmpty()) {
      out.writeLong(floats.size());
      out.writeRawWithOneNan(Floats.array(floats));
      out.writeLong(0);
    } else if (element.getType() == Schema.Type.STRING) {
      if (!items.equals(lastNames)) {
        WireOutput encoded = new WireOutput();
        encoded.writeArray(items, name -> encoded.writeString((String) name));
        lastNames = List.copyOf(items);
        lastNameBytes = ByteBuffer.wrap(encoded.take());
      }
      out.writeRaw(lastNameBytes);
    } else {
      out.writeArray(items, item -> write(element, item));
    }
  }

  private Object read(Schema schema, BinaryDecoder in, int most) throws IOException {
    return switch (schema.getType()) {
      case STRING -> new String(readBytes(in, most), StandardCharsets.UTF_8);
      case INT -> in.readInt();
      case LONG -> in.readLong();
      case FLOAT -> in.readFloat();
      case DOUBLE -> in.readDouble();
      case BOOLEAN -> in.readBoolean();
      case BYTES -> ByteBuffer.wrap(readBytes(in, most));
      case ARRAY -> readArray(schema.getElementType(), in, most);
      default -> throw new IllegalArgumentException("no result has a field of type " + schema);
    };
  }

  private List<?> readArray(Schema element, BinaryDecoder in, int most) throws IOException {
    if (element.getType() == Schema.Type.FLOAT) {
      float[] values = {};
      for (long count = in.readArrayStart(); count != 0; count = in.arrayNext()) {
        int from = values.length;
        values = Arrays.copyOf(values, bounded(from + count, most));
        for (int i = from; i < values.length; i++) {
          values[i] = in.readFloat();
        }
      }
      return Floats.of(values);
    }
    if (element.getType() == Schema.Type.STRING) {
      return names.read(in, most);
    }
    List<Object> items = new ArrayList<>();
    for (long count = in.readArrayStart(); count != 0; count = in.arrayNext()) {
      for (long i = 0; i < count; i++) {
        items.add(read(element, in, most));
      }
    }
    return items;
  }

  private static byte[] readBytes(BinaryDecoder in, int most) throws IOException {
    byte[] bytes = new byte[bounded(in.readLong(), most)];
    in.readFixed(bytes);
    return bytes;
  }

  static int bounded(long length, int most) throws IOException {
    if (length < 0 || length > most) {
      throw new IOException("a length of " + length + " in a record of " + most + " bytes");
    }
    return (int) length;
  }
}
