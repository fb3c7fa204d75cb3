package dev.phaselock.dsp.kernel;

/** Picks the fastest kernels that this JVM can run. */
final class KernelChoice {
  private static final String MODULE = "jdk.incubator.vector";

  private KernelChoice() {}

  static Kernels best() {
    if (System.getProperty("phaselock.vector", "true").equals("false")) {
      return new PlainKernels();
    }
    try {
      return vector();
    } catch (ReflectiveOperationException | LinkageError unavailable) {
      return new PlainKernels();
    }
  }

  static Kernels vector() throws ReflectiveOperationException {
    if (ModuleLayer.boot().findModule(MODULE).isEmpty()) {
      // With --add-modules, every start of the JVM prints a warning and loses its archived module
      // graph. The jar's manifest exports this package instead, and the module is loaded on demand.
      Class.forName("jdk.internal.module.Modules")
          .getMethod("loadModule", String.class)
          .invoke(null, MODULE);
    }
    return Class.forName("dev.phaselock.dsp.kernel.VectorKernels")
        .asSubclass(Kernels.class)
        .getDeclaredConstructor()
        .newInstance();
  }
}
