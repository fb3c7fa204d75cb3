package dev.phaselock.jobs.graph;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phaselock.jobs.output.ResultType;
import org.apache.flink.api.common.typeutils.SerializerTestBase;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.testutils.DeeplyEqualsChecker;

/**
 * Flink's own tests of a serializer, for values that hold arrays and so are compared field by
 * field.
 */
public abstract class SerializerContract<T> extends SerializerTestBase<T> {
  protected SerializerContract() {
    super(
        new DeeplyEqualsChecker()
            .withCustomCheck(
                (one, other) -> one instanceof Record,
                (one, other, checker) -> {
                  assertThat(one)
                      .usingRecursiveComparison()
                      .withEqualsForType((a, b) -> a.equals(b), ResultType.class)
                      .isEqualTo(other);
                  return true;
                }));
  }

  @Override
  protected int getLength() {
    return -1;
  }

  /** A value that cannot change is never filled in, so no empty one is needed. */
  @Override
  protected boolean allowNullInstances(TypeSerializer<T> serializer) {
    return serializer.isImmutableType();
  }
}
