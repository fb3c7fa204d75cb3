package dev.phaselock.bridge.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.phaselock.bridge.file.RecordingFiles.Found;
import dev.phaselock.bridge.file.edf.EdfBuilder;
import dev.phaselock.schemas.Marker;
import dev.phaselock.schemas.Notice;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RecordingFilesTest {
  private static final String RUN = "sub-01/ses-a/eeg/sub-01_ses-a_task-x_run-1";

  @TempDir Path folder;

  private void create(String... names) {
    Stream.of(names).forEach(name -> Read.write(folder.resolve(name), "1\n2\n"));
  }

  private List<String> found(String subject, String pattern) {
    ReadOptions options =
        new ReadOptions(null, null, List.of(), null, ZoneOffset.UTC, subject, pattern);
    return names(RecordingFiles.find(List.of(folder), options));
  }

  private static List<String> names(Found found) {
    return found.files().stream().map(file -> file.subject() + "/" + file.recording()).toList();
  }

  @Test
  void aFolderGivesItsRecordingsInOrderAndNothingElse() {
    create(
        "b.EDF",
        "b.txt",
        "a.vhdr",
        "a.eeg",
        "a.vmrk",
        "deep/c.set",
        "deep/c.fdt",
        "d.csv",
        "._b.edf",
        "x.yaml",
        "x_events.tsv");
    Read.write(folder.resolve("notes.txt"), "Recorded in room 2.\nAll went well.\n");
    Read.write(folder.resolve("out/a/a/phase.csv"), "subject,recording,sample\n1,2,3\n1,2,4\n");
    assertThat(found(null, null)).containsExactly("a/a", "b/b", "d/d", "c/c");
  }

  @Test
  void theSubjectIsTheOptionThenBidsThenThePatternThenTheRecording() {
    create("S001R03.edf", "other.edf", "sub-07_task-S9R_eeg.edf");
    assertThat(found(null, "(S\\d+)R"))
        .containsExactly("S001/S001R03", "other/other", "07/sub-07_task-S9R_eeg");
    assertThat(found("me", "(S\\d+)R")).allMatch(name -> name.startsWith("me/"));
  }

  @Test
  void problemsAreListedAndTheRestIsKept() {
    create("p1/rest.edf", "p2/rest.edf", "v.vhdr", "v.eeg", "empty/x.yaml");
    List<Path> inputs =
        Stream.of("missing.edf", "p1", "p2", "p1/rest.edf", "v.eeg", "v.vhdr", "empty")
            .map(folder::resolve)
            .toList();
    Found found = RecordingFiles.find(inputs, ReadOptions.NONE);
    assertThat(names(found)).containsExactly("rest/rest", "v/v");
    assertThat(found.problems())
        .satisfiesExactly(
            problem -> assertThat(problem).contains("missing.edf", "no such file"),
            problem -> assertThat(problem).contains("p1", "p2", "--subject-pattern"),
            problem -> assertThat(problem).contains("empty", "no recording"));
    assertThat(found(null, "/(p\\d)/[^/]+$")).containsExactly("p1/rest", "p2/rest", "v/v");
  }

  @Test
  void aBidsRootGivesOnlyItsRawEeg() {
    create(
        "dataset_description.json",
        RUN + "_eeg.edf",
        RUN + "_physio.tsv",
        "derivatives/" + RUN + "_eeg.set",
        "sourcedata/raw.xdf");
    assertThat(found(null, null)).containsExactly("01/sub-01_ses-a_task-x_run-1_eeg");
  }

  private Path bidsRecording() {
    create("dataset_description.json");
    EdfBuilder file = new EdfBuilder(16).lead("Cz", "", 10, n -> 2).lead("Pz", "uV", 10, n -> 3);
    file.lead("X1", "uV", 10, n -> 0)
        .lead("X\u00fc", "uV", 10, n -> 0)
        .lead("X3", "uV", 10, n -> n == 4 ? 9 : 0);
    return Read.write(
        folder.resolve(RUN + "_eeg.edf"), file.annotated("EDF+C", "+0||/+0.1|own|").bytes(1));
  }

  @Test
  void channelsTsvIsInheritedAndGivesTypesAndMissingUnits() {
    Path file = bidsRecording();
    Read.write(folder.resolve("task-y_channels.tsv"), "not for this task");
    Read.write(
        folder.resolve("task-x_channels.tsv"),
        "name\ttype\tunits\tstatus\nCz\tEEG\tmV\tgood\nPz\teeg\tV\tbad\nX1\tHEOG\tµV\tn/a\nXu\u0308\tRESP\tµV\t\nX3\tTRIG\tn/a\t\n");
    Read read = Read.of(file);
    assertThat(new double[] {read.channel(0)[0], read.channel(1)[0]}).containsExactly(2000, 3);
    assertThat(read.skipped()).containsExactly("X1", "X\u00fc", "X3");
    assertThat(read.markers()).containsExactly("1:own", "4:9");
    assertThat(read.blocks().get(0).notices())
        .filteredOn(notice -> notice.kind().equals("bad-channel"))
        .extracting(Notice::channel)
        .containsExactly("Pz");
  }

  @Test
  void eventsTsvReplacesTheFilesMarkers() {
    Path file = bidsRecording();
    Path events = folder.resolve(RUN + "_events.tsv");
    String clean = "onset\tduration\ttrial_type\tvalue\n0.5\t0.2\tleft\t1\n\n0.3\tn/a\tn/a\t2\n";
    String saved =
        "Events\r\n"
            + clean
                .replace('\t', ';')
                .replace('.', ',')
                .replace("onset", "Onset")
                .replace("trial_type", "Trial Type")
                .replace("0,3;n/a", "0,3;NaN");
    for (byte[] bytes :
        List.of(clean.getBytes(StandardCharsets.UTF_8), saved.getBytes(StandardCharsets.UTF_16))) {
      Read.write(events, bytes);
      assertThat(Read.of(file).info().markers())
          .containsExactly(new Marker(3, 0, "2"), new Marker(5, 2, "left"));
    }
    Read.write(events, "onset\tduration\nsoon\t0\n");
    assertThatThrownBy(() -> Read.of(file)).hasMessageContainingAll("_events.tsv:2", "'soon'");
  }
}
