package dev.phaselock.dsp.kernel;

import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** Each kernel on 64 rows of 64 values, in nanoseconds a value. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@OperationsPerInvocation(KernelBenchmark.VALUES)
@Warmup(iterations = 2, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 4, time = 250, timeUnit = TimeUnit.MILLISECONDS)
@Fork(1)
@State(Scope.Thread)
public class KernelBenchmark {
  static final int WIDTH = 64;
  static final int ROWS = 64;
  static final int VALUES = WIDTH * ROWS;

  @Param({"vector", "plain"})
  public String path;

  private final float[] in = new float[2 * VALUES];
  private final float[] out = new float[2 * VALUES];
  private final float[] moduli = new float[VALUES];
  private final float[] base = new float[WIDTH];
  private final float[] state = new float[6 * WIDTH];
  private final Kernels.Weights weights = new Kernels.Weights(in, 1, 2);
  private final List<Kernels.Biquad> sections =
      Collections.nCopies(3, new Kernels.Biquad(-1.2f, 1, -1.1f, 0.6f));
  private Kernels kernels;

  @Setup
  public void prepare() throws ReflectiveOperationException {
    kernels = path.equals("vector") ? KernelChoice.vector() : new PlainKernels();
    Random random = new Random(1);
    for (int i = 0; i < in.length; i++) {
      in[i] = (float) random.nextGaussian();
    }
  }

  @Benchmark
  public void addWeighted() {
    kernels.addWeighted(weights, 0, in, 0, ROWS, 0, base, state, 0);
  }

  @Benchmark
  public void filterOfOrderSix() {
    kernels.filter(sections, in, out, 0, WIDTH, ROWS, state, 0);
  }

  @Benchmark
  public void addDirections() {
    kernels.addDirections(in, 0, ROWS, WIDTH, 1, out, moduli);
  }

  @Benchmark
  public void toPolar() {
    System.arraycopy(in, 0, out, 0, in.length);
    kernels.toPolar(out, 0, VALUES, VALUES);
  }

  @Benchmark
  public boolean allWithin() {
    return kernels.allWithin(in, 0, VALUES, 100);
  }
}
