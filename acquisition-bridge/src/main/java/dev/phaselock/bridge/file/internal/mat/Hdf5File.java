package dev.phaselock.bridge.file.internal.mat;

import dev.phaselock.bridge.InputException;
import dev.phaselock.bridge.file.Input;
import dev.phaselock.bridge.file.NumberType;
import dev.phaselock.bridge.file.internal.StoredArray;
import dev.phaselock.bridge.file.internal.StoredArray.Region;
import io.jhdf.HdfFile;
import io.jhdf.ObjectHeader;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.dataset.DatasetLoader;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import io.jhdf.object.datatype.OrderedDataType;
import io.jhdf.object.datatype.Reference;
import io.jhdf.object.message.DataLayoutMessage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads MATLAB's -v7.3, in which a struct is an HDF5 group and an array a dataset with its axes
 * reversed. In an array of structs, each field is a dataset of references, one for each element.
 */
final class Hdf5File {
  private final Input input;
  private final MatBudget kept;
  private final HdfFile root;
  private final Hdf5Storage storage;

  /** A step that calls jHDF. */
  interface Step<T> {
    T run() throws IOException;
  }

  private Hdf5File(Input input, MatBudget kept) throws IOException {
    this.input = input;
    this.kept = kept;
    root = new HdfFile(input.bytes().channel());
    storage = new Hdf5Storage(input.bytes(), root.getHdfBackingStorage().getSuperblock());
  }

  static Map<String, MatValue> variables(Input input, MatBudget kept) throws IOException {
    return guarded(
        input,
        () -> {
          Hdf5File file = new Hdf5File(input, kept);
          return file.fields(file.members(file.header(file.root.getAddress())), 0);
        });
  }

  /** jHDF trusts the file, so damage ends in any exception, a vast array or endless recursion. */
  static <T> T guarded(Input input, Step<T> step) throws IOException {
    try {
      return step.run();
    } catch (InputException e) {
      throw e;
    } catch (RuntimeException | StackOverflowError | OutOfMemoryError e) {
      InputException error =
          input.error(
              "its HDF5 structure is damaged, or of a kind that MATLAB does not write; copy it again, or save it with -v7 (in EEGLAB, with pop_saveset)");
      error.addSuppressed(e);
      throw error;
    }
  }

  private Map<String, MatValue> fields(Map<String, Long> members, int depth) throws IOException {
    Map<String, MatValue> fields = new HashMap<>();
    for (Map.Entry<String, Long> member : members.entrySet()) {
      fields.put(member.getKey(), value(member.getValue(), depth + 1));
    }
    return fields;
  }

  /** Those that are wanted. The group #refs# holds what references lead to. */
  private Map<String, Long> members(ObjectHeader group) {
    Map<String, Long> members = Hdf5Groups.members(storage, group);
    kept.addValues(1L + members.size());
    members.keySet().removeIf(name -> name.startsWith("#") || !kept.wants(name));
    return members;
  }

  private MatValue structs(Map<String, Long> members, int depth) throws IOException {
    List<Map<String, MatValue>> elements = new ArrayList<>();
    for (Map.Entry<String, Long> member : members.entrySet()) {
      Dataset field = dataset(header(member.getValue()));
      if (field == null || !isReferences(field) || !matlabClass(field).isEmpty()) {
        return new MatValue.Structs(List.of(fields(members, depth)));
      }
      kept.addValues(2 * field.getSize());
      ByteBuffer addresses = load(field);
      for (int i = 0; addresses.hasRemaining(); i++) {
        if (i == elements.size()) {
          elements.add(new HashMap<>());
        }
        elements.get(i).put(member.getKey(), value(addresses.getLong(), depth + 1));
      }
    }
    elements.replaceAll(Map::copyOf);
    return new MatValue.Structs(elements);
  }

  private MatValue value(long address, int depth) throws IOException {
    if (depth > MatBudget.MAX_DEPTH + 1) {
      return MatValue.empty();
    }
    ObjectHeader header = header(address);
    if (Hdf5Groups.isGroup(header)) {
      return structs(members(header), depth);
    }
    Dataset data = dataset(header);
    if (data == null || data.getSize() == 0 || data.getAttribute("MATLAB_empty") != null) {
      return MatValue.empty();
    }
    if (isReferences(data)) {
      return value(load(data).getLong(), depth + 1);
    }
    if (data.isCompound()) {
      return new MatValue.Complex();
    }
    NumberType type = numberType(data.getDataType());
    if (type == null || data.getAttribute("MATLAB_object_decode") != null) {
      return MatValue.empty();
    }
    return matlabClass(data).equals("char") ? text(data, type) : numbers(data, type);
  }

  private MatValue text(Dataset data, NumberType type) throws IOException {
    ByteBuffer bytes = load(data);
    StringBuilder text = new StringBuilder();
    for (int at = 0;
        at + type.bytes() <= Math.min(bytes.limit(), MatBudget.MAX_TEXT_BYTES);
        at += type.bytes()) {
      text.appendCodePoint((int) type.get(bytes, at));
    }
    return new MatValue.Text(text.toString().trim());
  }

  /** It keeps the address and not the dataset, of which a list of events would keep thousands. */
  private MatValue numbers(Dataset data, NumberType type) throws IOException {
    int[] sizes = data.getDimensions();
    long[] shape =
        IntStream.range(0, sizes.length).mapToLong(i -> sizes[sizes.length - 1 - i]).toArray();
    double first = data.getSize() == 1 ? type.get(load(data), 0) : Double.NaN;
    long address = data.getAddress();
    StoredArray.Values values =
        new StoredArray.Values() {
          private @Nullable Region region;

          @Override
          public Region region() throws IOException {
            if (region == null) {
              region =
                  guarded(
                      input,
                      () -> values(Objects.requireNonNull(dataset(header(address)))).region());
            }
            return region;
          }
        };
    return new MatValue.Numbers(first, new StoredArray(shape, true, type, order(data), values));
  }

  private ObjectHeader header(long address) {
    return ObjectHeader.readObjectHeader(storage, address);
  }

  /** Null for anything else. */
  private @Nullable Dataset dataset(ObjectHeader header) {
    return header.hasMessageOfType(DataLayoutMessage.class)
        ? DatasetLoader.createDataset(storage, header, "data", root)
        : null;
  }

  private Hdf5Values values(Dataset data) {
    return new Hdf5Values(input, storage, data);
  }

  private ByteBuffer load(Dataset data) throws IOException {
    kept.addBytes(data.getSizeInBytes());
    return values(data).load().order(order(data));
  }

  private static ByteOrder order(Dataset data) {
    return data.getDataType() instanceof OrderedDataType ordered
        ? ordered.getByteOrder()
        : ByteOrder.LITTLE_ENDIAN;
  }

  private static boolean isReferences(Dataset data) {
    return data.getDataType() instanceof Reference && data.getDataType().getSize() == Long.BYTES;
  }

  private static String matlabClass(Dataset data) {
    Attribute attribute = data.getAttribute("MATLAB_class");
    return attribute == null ? "" : String.valueOf(attribute.getData()).trim();
  }

  private static @Nullable NumberType numberType(DataType type) {
    if (type instanceof FloatingPoint) {
      return NumberType.ofFloat(type.getSize());
    }
    return type instanceof FixedPoint whole
        ? NumberType.ofInteger(type.getSize(), whole.isSigned())
        : null;
  }
}
