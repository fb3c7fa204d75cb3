package dev.phaselock.dsp.signal;

/** The whole state of one key of the job. */
public interface Saveable {
  /** Writes the state without changing it: a checkpoint calls this from another thread. */
  void save(StateWriter out);

  default byte[] save() {
    StateWriter out = new StateWriter();
    save(out);
    return out.toBytes();
  }
}
