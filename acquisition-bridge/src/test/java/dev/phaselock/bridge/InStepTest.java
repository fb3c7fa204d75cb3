package dev.phaselock.bridge;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phaselock.schemas.Block;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class InStepTest {
  /** A recording at 1 Hz, whose blocks start at these indices. */
  private static InStep.Member member(String name, long offsetS, int count, long... firsts) {
    Block.Header header = new Block.Header(name, name, "test", 1, List.of("Cz"));
    return new InStep.Member(
        unused -> {
          ArrayDeque<Block> blocks = new ArrayDeque<>();
          for (long first : firsts) {
            blocks.add(
                new Block(
                    header,
                    first,
                    first * 1_000_000,
                    new float[count],
                    List.of(),
                    List.of(),
                    false));
          }
          return new BlockSource() {
            @Override
            public Block next() {
              return blocks.poll();
            }

            @Override
            public void close() {}
          };
        },
        offsetS * 1_000_000);
  }

  private static List<String> order(InStep.Member... members) {
    List<String> order = new ArrayList<>();
    try (InStep merge = new InStep(List.of(members), 10, 10_000_000)) {
      for (Block block = merge.next(); block != null; block = merge.next()) {
        order.add(block.header().subject() + block.firstSample() + "+" + block.count());
      }
    }
    return order;
  }

  @Test
  void anOffsetMovesAMember() {
    assertThat(order(member("a", 0, 2, 0, 2, 4), member("b", -97, 2, 100, 102)))
        .containsExactly("a0+2", "a2+2", "b100+2", "a4+2", "b102+2");
  }

  @Test
  void theFirstSampleAfterAGapGoesAtOnce() {
    assertThat(order(member("a", 0, 2, 0, 100), member("b", 1, 2, 0, 2)))
        .containsExactly("a0+2", "a100+1", "b0+2", "b2+2", "a101+1");
    assertThat(order(member("a", 0, 1, 0, 100, 101), member("b", 1, 1, 0, 1)))
        .containsExactly("a0+1", "a100+1", "b0+1", "b1+1", "a101+1");
  }
}
