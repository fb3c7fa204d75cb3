package dev.phaselock.bridge.text;

import dev.phaselock.bridge.SettingsException;
import java.io.IOException;
import java.io.Serializable;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.composer.Composer;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.parser.ParserImpl;
import org.yaml.snakeyaml.reader.StreamReader;
import org.yaml.snakeyaml.resolver.Resolver;

/** The text of a YAML file, with the name by which errors refer to it. */
public record Yaml(String name, String text) implements Serializable {
  private static final int MAX_BYTES = 1 << 20;

  public static Yaml read(Path file) {
    if (!Files.exists(file) || Files.isDirectory(file)) {
      throw new SettingsException(file + ": there is no such file; check the path");
    }
    try {
      return new Yaml(file.toString(), TextFiles.read(file, MAX_BYTES));
    } catch (IOException e) {
      throw new SettingsException(file + ": cannot be read as settings: " + e.getMessage());
    }
  }

  /** The top of the document. No object is ever built from a tag. */
  public Setting root() {
    LoaderOptions options = new LoaderOptions();
    try {
      // Text that was copied from a web page has no-break spaces, which YAML takes for letters.
      String spaced = text.replace('\u00a0', ' ');
      ParserImpl parser = new ParserImpl(new StreamReader(new StringReader(spaced)), options);
      return Setting.root(name, new Composer(parser, new Resolver(), options).getSingleNode());
    } catch (MarkedYAMLException e) {
      String problem =
          e.getProblem().contains("(TAB)") ? "a tab indents this line; use spaces" : e.getProblem();
      throw new SettingsException(
          "%s:%d: this is not valid YAML: %s"
              .formatted(name, e.getProblemMark().getLine() + 1, problem));
    } catch (YAMLException e) {
      throw new SettingsException(name + ": this is not valid YAML: " + e.getMessage());
    }
  }
}
