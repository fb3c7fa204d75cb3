package dev.phaselock.bridge.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.List;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class DecimalsTest {
  @Property(seed = "43", tries = 3000)
  void roundsAsTheJdkDoes(@ForAll long digits, @ForAll @IntRange(min = -5, max = 25) int scale) {
    BigDecimal number = BigDecimal.valueOf(digits, scale);
    for (String text : List.of(number.toString(), number.toPlainString())) {
      assertThat(Decimals.parse(text)).isEqualTo(Double.parseDouble(text));
      assertThat(Decimals.parse(text.replace('.', ','), ',')).isEqualTo(Double.parseDouble(text));
    }
  }

  @Example
  void takesNothingElseForANumber() {
    for (String text :
        List.of("", "-", ".", "1.2.3", "1,5", "1e", "1e+", "1d", "0x10", "Infinity", "1 2")) {
      assertThat(Decimals.parse(text)).as(text).isNaN();
    }
  }
}
