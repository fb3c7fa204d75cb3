package dev.phaselock.bridge.live;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phaselock.bridge.file.Packed;
import dev.phaselock.bridge.file.Read;
import dev.phaselock.bridge.file.ReadOptions;
import dev.phaselock.bridge.file.RecordingInfo;
import dev.phaselock.bridge.file.Signal;
import dev.phaselock.bridge.file.edf.EdfBuilder;
import dev.phaselock.bridge.file.xdf.XdfBuilder;
import dev.phaselock.bridge.live.biosemi.BioSemi;
import dev.phaselock.bridge.live.cyton.CytonStreams;
import dev.phaselock.bridge.live.device.Chunk;
import dev.phaselock.bridge.live.device.Description;
import dev.phaselock.bridge.live.device.Description.Counter;
import dev.phaselock.bridge.live.device.Device;
import dev.phaselock.bridge.live.device.Feeding;
import dev.phaselock.bridge.live.device.Link;
import dev.phaselock.bridge.live.rda.Rda;
import dev.phaselock.bridge.spool.Spool;
import dev.phaselock.bridge.spool.Spooled;
import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.Marker;
import dev.phaselock.testing.Packets;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** One signal with triggers, through each device's decoder and through that device's file. */
class LiveAndFileTest {
  private static final int RATE = 250;
  private static final int SAMPLES = 1000;

  /** A pulse at the start, one in the first second, two back to back, and a long one. */
  private static int code(int n) {
    return n < 4
        ? 8
        : n / 4 == 25 ? 1 : n / 4 == 100 ? 2 : n / 4 == 101 ? 3 : n >= 600 && n < 900 ? 4 : 0;
  }

  private static final String[] MARKERS = {"0:8", "100:1", "400:2", "404:3", "600:4"};

  @TempDir Path folder;

  private static float toneUv(int n, int channel) {
    return Math.round(50 * Math.sin(0.3 * n + channel));
  }

  /** The chunks arrive when their samples are due. */
  private Read live(Description description, List<Chunk> decoded, ReadOptions options)
      throws Exception {
    List<Chunk> chunks = new ArrayList<>();
    for (Chunk chunk : decoded) {
      long dueUs = Math.round((chunk.endPosition() - 1) * 1e6 / description.rateHz());
      chunks.add(
          new Chunk(
              chunk.position(),
              chunk.counted(),
              chunk.count(),
              chunk.values(),
              dueUs,
              dueUs,
              chunk.markers(),
              0));
    }
    try (Spool spool = Spool.open(folder.resolve("spool"), 1 << 30, line -> {})) {
      DeviceSettings settings = new DeviceSettings("amp:1", options, null, List.of());
      SourcePublisher outlet =
          new SourcePublisher(settings, spool, true, new CountDownLatch(1), line -> {});
      DeviceRecording recording =
          new DeviceRecording(
              description, chunks, outlet, new Pace(1, 0, Double.POSITIVE_INFINITY), () -> 0);
      chunks.forEach(chunk -> recording.accept(List.of(chunk), chunk.arrivalUs()));
      recording.end();
      List<Block> blocks = Spooled.all(spool);
      List<Marker> markers = blocks.stream().flatMap(block -> block.markers().stream()).toList();
      List<String> channels = blocks.get(0).header().channels();
      return new Read(
          new RecordingInfo(
              "",
              description.rateHz(),
              channels,
              0,
              null,
              markers,
              List.of(),
              List.of(),
              List.of()),
          blocks);
    }
  }

  /** What a driver makes of these bytes, from a server on this computer. */
  private Read served(Function<Integer, Device> driver, byte[] bytes, ReadOptions options)
      throws Exception {
    try (ServerSocket server =
        new ServerSocket(0, 1, InetAddress.getByAddress(new byte[] {127, 0, 0, 1}))) {
      Thread sender = new Thread(() -> send(server, bytes));
      sender.start();
      try (Link link = driver.apply(server.getLocalPort()).connect(line -> {})) {
        List<Chunk> chunks = new ArrayList<>();
        while (chunks.isEmpty() || chunks.get(chunks.size() - 1).endPosition() < SAMPLES) {
          chunks.addAll(link.read());
        }
        return live(link.description(), chunks, options);
      } finally {
        sender.join();
      }
    }
  }

  private static void send(ServerSocket server, byte[] bytes) {
    try (Socket socket = server.accept()) {
      socket.getOutputStream().write(bytes);
      assertThat(socket.getInputStream().read()).isNegative();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void assertSame(Read live, Read file) {
    assertThat(live.info().channels()).isEqualTo(file.info().channels());
    assertThat(live.info().markers()).isEqualTo(file.info().markers());
    assertThat(live.notices("cms")).isEqualTo(file.notices("cms"));
    assertThat(live.notices("reference-free").isEmpty())
        .isEqualTo(file.notices("reference-free").isEmpty());
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 0xff00})
  void bioSemi(int unwired) throws Exception {
    IntUnaryOperator status = n -> (n / 50 == 14 ? 0x880000 : 0x980000) | unwired | code(n);
    Packed bytes = new Packed();
    IntStream.range(0, SAMPLES)
        .forEach(n -> bytes.whole(3, 32 * (long) toneUv(n, 0), 0, status.applyAsInt(n)));
    ReadOptions options = ReadOptions.NONE.withTriggerMask(unwired == 0 ? null : 255L);
    ReadOptions described = options.withRateHz(250.0).withChannels(List.of("A1", "GSR1", "Status"));
    Read live =
        served(
            port -> new BioSemi("biosemi:127.0.0.1:" + port, described), bytes.bytes(), described);
    EdfBuilder file =
        new EdfBuilder(24)
            .lead("A1", "uV", RATE, n -> (int) toneUv(n, 0))
            .lead("GSR1", "nS", RATE, n -> 0)
            .lead("Status", "", RATE, status);
    assertSame(live, Read.of(Read.write(folder.resolve("a.bdf"), file.bytes(4)), options));
    assertThat(live.markers()).containsExactly(MARKERS);
    assertThat(live.notices("cms")).containsExactly("700+50");
  }

  @Test
  void rda() throws Exception {
    List<String> names = List.of("Oz", "GSR", "x_dir", "Resp");
    Packed bytes = new Packed().raw(Packets.rdaStart(RATE, names));
    Packed stored = new Packed();
    for (int block = 0; block < SAMPLES / 10; block++) {
      double[] values = new double[40];
      int first = 10 * block;
      Arrays.setAll(values, i -> toneUv(first + i / 4, i % 4));
      Arrays.stream(values).forEach(value -> stored.floats((float) value));
      bytes.raw(Packets.rdaData(block, 4, values, block == 40 ? 3 : -1));
    }
    Read live = served(port -> new Rda("rda:127.0.0.1:" + port), bytes.bytes(), ReadOptions.NONE);
    Read.write(folder.resolve("a.eeg"), stored.bytes());
    Read.write(folder.resolve("a.vmrk"), "[Marker Infos]\nMk1=Stimulus,S  1,404,1,0\n");
    String header =
        "[Common Infos]\nDataFile=a.eeg\nMarkerFile=a.vmrk\nNumberOfChannels=4\nSamplingInterval=4000\nBinaryFormat=IEEE_FLOAT_32\n"
            + IntStream.range(0, 4)
                .mapToObj(c -> "Ch" + (c + 1) + "=" + names.get(c) + "\n")
                .collect(Collectors.joining());
    assertSame(live, Read.of(Read.write(folder.resolve("a.vhdr"), header)));
    assertThat(live.info().channels()).containsExactly("Oz");
    assertThat(live.markers()).containsExactly("403:Stimulus/S  1");
  }

  @ParameterizedTest
  @CsvSource({"-1,0", "-6815744,-6815744"})
  void lsl(int rest, int underCodes) throws Exception {
    String[] channels = {
      "Oz:EEG", "Skin:GSR", "AUX_1:EEG", "MkIdx:Markers", "Nr:", "triggerStream:Markers"
    };
    IntFunction<float[]> row =
        n ->
            new float[] {
              toneUv(n, 0),
              toneUv(n, 1),
              toneUv(n, 2),
              Math.floorDiv(n, 100),
              n,
              code(n) == 0 ? rest : underCodes + code(n)
            };
    List<Signal> signals =
        Stream.of(channels)
            .map(each -> each.split(":", -1))
            .map(parts -> new Signal(parts[0], parts[1], "uV", RATE))
            .toList();
    List<Chunk> chunks =
        IntStream.range(0, SAMPLES)
            .mapToObj(n -> new Chunk(n, n > 0, 1, row.apply(n), 0, 0, List.of(), 0))
            .toList();
    Read live =
        live(new Description(RATE, signals, true, Counter.TIMESTAMPS, 0), chunks, ReadOptions.NONE);
    XdfBuilder file =
        new XdfBuilder()
            .channels(1, "Amp", RATE, channels)
            .rows(1, SAMPLES, n -> (double) n / RATE, row);
    assertSame(live, Read.of(Read.write(folder.resolve("a.xdf"), file.bytes())));
    assertThat(live.info().channels()).containsExactly("Oz");
    assertThat(live.markers()).containsExactly(MARKERS);
  }

  /** D11, D12, D13 and D17 lie in the first four auxiliary bytes. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void cyton(int packets) throws Exception {
    Feeding bytes = new Feeding();
    for (int n = 0; n <= SAMPLES; n++) {
      byte[] packet = Packets.cyton(n, c -> c);
      for (int pin = 0; pin < 4; pin++) {
        packet[26 + pin] = (byte) (code(n) >> pin & 1);
      }
      packet[32] = (byte) 0xC1;
      bytes.add(packet);
    }
    IntFunction<String> row =
        n ->
            packets * n % 256
                + "\t1.5".repeat(8 * packets)
                + "\t0\t0\t0\t193"
                + IntStream.range(0, 6)
                    .mapToObj(pin -> "\t" + (code(packets * n) >> pin & 1))
                    .collect(Collectors.joining())
                + "\t0\t0\t0\t"
                + (1_600_000_000_000L + 4L * packets * n)
                + "\t0\n";
    String text = IntStream.range(0, SAMPLES / packets).mapToObj(row).collect(Collectors.joining());
    Read file = Read.of(Read.write(folder.resolve("a.csv"), text));
    Read live =
        live(
            CytonStreams.description(packets == 2),
            CytonStreams.decode(bytes, packets == 2),
            ReadOptions.NONE);
    assertSame(live, file);
    assertThat(live.markers())
        .containsExactly(
            "0:8",
            100 / packets + ":1",
            400 / packets + ":2",
            404 / packets + ":3",
            600 / packets + ":4");
  }
}
