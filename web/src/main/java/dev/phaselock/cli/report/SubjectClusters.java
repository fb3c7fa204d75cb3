package dev.phaselock.cli.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.phaselock.cli.plots.Clusters;
import dev.phaselock.cli.plots.Row;
import dev.phaselock.cli.plots.Texts;
import dev.phaselock.schemas.Topic;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The phase clusters of the first subjects, each over all of its recordings. */
final class SubjectClusters {
  private final int most;
  private final Map<String, Clusters> bySubject = new LinkedHashMap<>();
  private final boolean measured;

  /** Takes the decoder's responses if there are any, and else phase windows of this length. */
  SubjectClusters(ReportFolder root, List<ReportSection> sections, int most, double windowS) {
    this.most = most;
    root.readAll(Topic.RESPONSES, this::add);
    for (ReportSection section : sections) {
      if (section.folder().has(Topic.RESPONSES)) {
        of(section.subject()).ifPresent(each -> section.folder().readAll(Topic.RESPONSES, each));
      }
    }
    measured = !bySubject.isEmpty();
    for (ReportSection section : measured ? List.<ReportSection>of() : sections) {
      of(section.subject()).ifPresent(each -> section.addMarkedPhases(each, windowS));
    }
  }

  ArrayNode json() {
    ArrayNode json = JsonNodeFactory.instance.arrayNode();
    bySubject.forEach(
        (subject, clusters) ->
            clusters
                .json()
                .ifPresent(
                    each -> json.add(each.put("subject", subject).put("measured", measured))));
    return json;
  }

  private void add(Row response) {
    of(Texts.clipped(response.text("subject"))).ifPresent(each -> each.accept(response));
  }

  private Optional<Clusters> of(String subject) {
    if (bySubject.size() < most) {
      bySubject.computeIfAbsent(subject, unused -> new Clusters());
    }
    return Optional.ofNullable(bySubject.get(subject));
  }
}
