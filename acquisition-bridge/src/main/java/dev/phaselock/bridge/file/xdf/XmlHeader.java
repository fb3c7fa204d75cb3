package dev.phaselock.bridge.file.xdf;

import dev.phaselock.bridge.file.Input;
import dev.phaselock.bridge.file.xdf.Chunks.Chunk;
import dev.phaselock.bridge.text.TextFiles;
import java.io.StringReader;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** The fields directly below a header's root, and those of each channel. Nothing else is kept. */
record XmlHeader(Map<String, String> fields, List<Map<String, String>> channels) {
  private static final int MAX_BYTES = 4 << 20;
  private static final Set<String> CHANNEL_FIELDS = Set.of("label", "name", "type", "unit");

  static XmlHeader parse(Input input, Chunk chunk) {
    byte[] bytes = chunk.content().array();
    if (bytes.length > MAX_BYTES) {
      throw input.damaged(
          "the header at byte " + chunk.position() + " has more than " + MAX_BYTES + " bytes");
    }
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    factory.setProperty(XMLInputFactory.IS_NAMESPACE_AWARE, false);
    String xml = TextFiles.field(bytes, 0, bytes.length);
    if (xml.contains("<!DOCTYPE")) {
      throw input.error(
          "the header at byte "
              + chunk.position()
              + " declares a DTD, which is never read; record or export it again");
    }
    XmlHeader header = new XmlHeader(new HashMap<>(), new ArrayList<>());
    try {
      header.read(factory.createXMLStreamReader(new StringReader(xml)));
    } catch (XMLStreamException e) {
      throw input.damaged("the header at byte " + chunk.position() + " is not valid XML");
    }
    return header;
  }

  String get(String field) {
    return fields.getOrDefault(field, "");
  }

  private void read(XMLStreamReader reader) throws XMLStreamException {
    Deque<String> open = new ArrayDeque<>();
    StringBuilder text = new StringBuilder();
    Map<String, String> channel = new HashMap<>();
    while (reader.hasNext()) {
      int event = reader.next();
      if (event == XMLStreamConstants.START_ELEMENT) {
        open.push(reader.getLocalName());
        text.setLength(0);
      } else if (event == XMLStreamConstants.CHARACTERS || event == XMLStreamConstants.CDATA) {
        text.append(reader.getText());
      } else if (event == XMLStreamConstants.END_ELEMENT) {
        String name = open.pop();
        if (open.size() == 1) {
          fields.put(name, text.toString().strip());
        } else if (open.size() == 4
            && "channel".equals(open.peek())
            && CHANNEL_FIELDS.contains(name)) {
          channel.put(name, text.toString().strip());
        } else if (open.size() == 3 && name.equals("channel") && "channels".equals(open.peek())) {
          channels.add(Map.copyOf(channel));
          channel.clear();
        }
        text.setLength(0);
      }
    }
  }
}
