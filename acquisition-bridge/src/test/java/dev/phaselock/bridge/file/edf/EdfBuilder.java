package dev.phaselock.bridge.file.edf;

import dev.phaselock.bridge.file.Packed;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;

/** Writes EDF and BDF files, field by field as the specification lists them. */
public final class EdfBuilder {
  private static final int ANNOTATION_SAMPLES = 60;

  private record Lead(
      String label, String unit, String low, String high, int perRecord, IntUnaryOperator stored) {}

  private final int width;
  private final int most;
  private final List<Lead> leads = new ArrayList<>();
  private List<String> annotations = List.of();
  private String kind = "";
  private String seconds = "1";
  private Object statedRecords;

  public EdfBuilder(int bits) {
    width = bits / 8;
    most = (1 << (bits - 1)) - 1;
  }

  /** A channel in which one count is one unit. */
  public EdfBuilder lead(String label, String unit, int perRecord, IntUnaryOperator stored) {
    return scaled(label, unit, "-" + most, "" + most, perRecord, stored);
  }

  public EdfBuilder scaled(
      String label, String unit, String low, String high, int perRecord, IntUnaryOperator stored) {
    leads.add(new Lead(label, unit, low, high, perRecord, stored));
    return this;
  }

  /** Each record's lists, with | for byte 20, ~ for byte 21 and / for NUL. */
  public EdfBuilder annotated(String kind, String... records) {
    this.kind = kind;
    annotations = List.of(records);
    return lead(kind.charAt(0) + "DF Annotations", "", ANNOTATION_SAMPLES, null);
  }

  public EdfBuilder recordSeconds(String seconds) {
    this.seconds = seconds;
    return this;
  }

  public EdfBuilder statingRecords(int count) {
    statedRecords = count;
    return this;
  }

  public byte[] bytes(int records) {
    Packed out = new Packed().field(8, width == 3 ? "\u00ffBIOSEMI" : "0");
    out.field(80, "P-17 F 02-MAY-1951 Private_Name").field(80, "Startdate 02-MAR-2002 X X X");
    out.field(8, "02.03.02")
        .field(8, "10.20.30")
        .field(8, 256 * (leads.size() + 1))
        .field(44, kind);
    out.field(8, statedRecords == null ? records : statedRecords)
        .field(8, seconds)
        .field(4, leads.size());
    column(out, 16, Lead::label);
    column(out, 80, lead -> "");
    column(out, 8, Lead::unit);
    column(out, 8, Lead::low);
    column(out, 8, Lead::high);
    column(out, 8, lead -> -most);
    column(out, 8, lead -> most);
    column(out, 80, lead -> "");
    column(out, 8, Lead::perRecord);
    column(out, 32, lead -> "");
    for (int record = 0; record < records; record++) {
      for (Lead lead : leads) {
        write(out, lead, record);
      }
    }
    return out.bytes();
  }

  private void write(Packed out, Lead lead, int record) {
    int end = out.size() + lead.perRecord * width;
    if (lead.stored == null) {
      out.text(annotations.get(record).replace('|', '\24').replace('~', '\25').replace('/', '\0'))
          .zerosTo(end);
    }
    for (int n = record * lead.perRecord; out.size() < end; n++) {
      out.whole(width, lead.stored.applyAsInt(n));
    }
  }

  private void column(Packed out, int width, Function<Lead, Object> value) {
    leads.forEach(lead -> out.field(width, value.apply(lead)));
  }
}
