package dev.playhead.media.manifest;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.xml.XMLConstants;
import javax.xml.datatype.DatatypeConstants;
import javax.xml.datatype.DatatypeFactory;
import javax.xml.datatype.Duration;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.parsers.SAXParserFactory;
import org.jspecify.annotations.Nullable;
import org.xml.sax.Attributes;
import org.xml.sax.Locator;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.helpers.DefaultHandler;

/** An element that knows its file and line, which those of a DOM do not. Namespaces are ignored. */
final class XmlElement {
  private final String path;
  private final int line;
  private final String name;
  private final Map<String, String> attributes = new HashMap<>();
  private final List<XmlElement> children = new ArrayList<>();
  private final StringBuilder text = new StringBuilder(0);

  private XmlElement(String path, int line, String name) {
    this.path = path;
    this.line = line;
    this.name = name;
  }

  /** The root. A document type is refused, so no entity is expanded and nothing else is opened. */
  static XmlElement parse(String path, byte[] content) {
    TreeBuilder tree = new TreeBuilder(path);
    try {
      SAXParserFactory factory = SAXParserFactory.newDefaultInstance();
      factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
      factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
      factory.newSAXParser().parse(new ByteArrayInputStream(content), tree);
    } catch (SAXParseException e) {
      throw new BadManifest(path, e.getLineNumber(), String.valueOf(e.getMessage()));
    } catch (IOException e) {
      throw new BadManifest(path, 0, "its encoding cannot be read: " + e.getMessage());
    } catch (ParserConfigurationException | SAXException e) {
      throw new IllegalStateException("The JDK's XML parser cannot be set up.", e);
    }
    return tree.open.getFirst().children.get(0);
  }

  String name() {
    return name;
  }

  String text() {
    return text.toString().strip();
  }

  List<XmlElement> children(String named) {
    return children.stream().filter(child -> child.name.equals(named)).toList();
  }

  Optional<XmlElement> child(String named) {
    return children.stream().filter(child -> child.name.equals(named)).findFirst();
  }

  Optional<String> attribute(String key) {
    return Optional.ofNullable(attributes.get(key));
  }

  /** A whole number of at least the minimum. */
  Optional<Long> number(String key, long minimum) {
    return attribute(key)
        .map(
            value -> {
              try {
                long number = Long.parseLong(value);
                if (number < minimum) {
                  throw badAttribute(key, "is below " + minimum);
                }
                return number;
              } catch (NumberFormatException e) {
                throw badAttribute(key, "is not a whole number");
              }
            });
  }

  /** An ISO 8601 duration, with months of 30 days and years of 365. */
  Optional<Double> seconds(String key) {
    return attribute(key)
        .map(
            value -> {
              Duration duration;
              try {
                duration = DatatypeFactory.newDefaultInstance().newDuration(value);
              } catch (IllegalArgumentException e) {
                throw badAttribute(key, "is not a duration such as PT1M30S");
              }
              if (duration.getSign() < 0) {
                throw badAttribute(key, "is negative");
              }
              double days =
                  duration.getYears() * 365.0 + duration.getMonths() * 30.0 + duration.getDays();
              double minutes = (days * 24 + duration.getHours()) * 60 + duration.getMinutes();
              return minutes * 60
                  + (duration.getField(DatatypeConstants.SECONDS) instanceof BigDecimal rest
                      ? rest.doubleValue()
                      : 0);
            });
  }

  BadManifest bad(String cause) {
    return new BadManifest(path, line, cause);
  }

  BadManifest badAttribute(String key, String complaint) {
    return bad(key + "=\"" + attributes.get(key) + "\" of " + name + " " + complaint);
  }

  private static final class TreeBuilder extends DefaultHandler {
    private final String path;
    private final Deque<XmlElement> open = new ArrayDeque<>();
    private @Nullable Locator locator;

    TreeBuilder(String path) {
      this.path = path;
      open.push(new XmlElement(path, 0, ""));
    }

    @Override
    public void setDocumentLocator(Locator locator) {
      this.locator = locator;
    }

    @Override
    public void startElement(String uri, String localName, String qName, Attributes attributes) {
      XmlElement element =
          new XmlElement(
              path,
              locator == null ? 0 : locator.getLineNumber(),
              qName.substring(qName.indexOf(':') + 1));
      for (int i = 0; i < attributes.getLength(); i++) {
        element.attributes.put(attributes.getQName(i), attributes.getValue(i).strip());
      }
      open.getFirst().children.add(element);
      open.push(element);
    }

    @Override
    public void characters(char[] characters, int start, int length) {
      open.getFirst().text.append(characters, start, length);
    }

    @Override
    public void endElement(String uri, String localName, String qName) {
      open.pop();
    }
  }
}
