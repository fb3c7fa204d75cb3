package dev.phaselock.cli.bench;

import dev.phaselock.bridge.BlockSource;
import dev.phaselock.bridge.file.ReadOptions;
import dev.phaselock.bridge.file.RecordingFile;
import dev.phaselock.bridge.simulator.Simulation;
import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.BlockCodec;
import dev.phaselock.schemas.MalformedRecordException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.infra.Blackhole;

/** Decoding a two-minute EDF file and a live Avro block, in nanoseconds a value. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 4, time = 1)
@Fork(1)
@State(Scope.Thread)
public class DecodingBenchmark {
  private final BlockCodec codec = new BlockCodec();
  private Path file;
  private byte[] record;

  @Setup
  public void prepare() throws IOException {
    file = Files.createTempFile("phaselock-", ".edf");
    MadeEdf.write(file, 1, 64, 160, 120);
    Block.Header header = new Block.Header("s", "r", "amp", 250, Simulation.montage(32));
    record = codec.encode(new Block(header, 0, 0, new float[10 * 32], List.of(), List.of(), false));
  }

  @TearDown
  public void remove() throws IOException {
    Files.delete(file);
  }

  @Benchmark
  @OperationsPerInvocation(64 * 160 * 120)
  public void edf(Blackhole sink) {
    try (BlockSource blocks =
        new RecordingFile(file.toString(), "s", "r", ReadOptions.NONE).open(0)) {
      for (Block block = blocks.next(); block != null; block = blocks.next()) {
        sink.consume(block);
      }
    }
  }

  @Benchmark
  @OperationsPerInvocation(10 * 32)
  public Block avro() throws MalformedRecordException {
    return codec.decode(record);
  }
}
