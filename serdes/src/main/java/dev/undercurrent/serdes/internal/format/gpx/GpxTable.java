package dev.undercurrent.serdes.internal.format.gpx;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNullElse;

import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.format.TypedTable;
import dev.undercurrent.serdes.internal.text.InputException;
import dev.undercurrent.serdes.internal.text.RecordLimits;
import java.io.IOException;
import java.io.InputStream;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** The points of a GPX file's tracks, with the columns time, lat and lon, and one for each other element, such as ele and hr. A file with several tracks also has the number of each point's track. */
public final class GpxTable implements TypedTable {
    /** Opens the file anew. */
    @FunctionalInterface
    public interface Bytes {
        InputStream open() throws IOException;
    }

    @FunctionalInterface
    private interface PointVisitor {
        boolean point(long line, Map<String, String> fields) throws IOException;
    }

    public static final List<String> POSITION = List.of("lat", "lon");

    private static final Pattern START =
            Pattern.compile("(?s)[^<,;]{0,8}<(?:[?!].*?<)?(?:\\w+:)?(?:gpx|!DOCTYPE\\s+gpx)[\\s>\\[].*");
    public static final String TRACK = "track";
    private static final int MAX_COLUMNS = 64;

    private final String name;
    private final Bytes bytes;
    private final List<String> columns;

    public GpxTable(String name, Bytes bytes) throws IOException {
        this.name = name;
        this.bytes = bytes;
        Set<String> found = new LinkedHashSet<>();
        Set<String> tracks = new HashSet<>();
        points((line, fields) -> {
            fields.keySet().stream().filter(field -> found.size() < MAX_COLUMNS).forEach(found::add);
            tracks.add(fields.getOrDefault(TRACK, ""));
            return true;
        });
        if (found.isEmpty()) {
            throw new InputException(name + ": the GPX has no track. Its waypoints and routes are not read");
        }
        columns = found.stream()
                .filter(field -> !field.equals(TRACK) || tracks.size() > 1)
                .toList();
    }

    /** Whether a file that starts with these bytes is GPX. UTF-16's zeros are passed over. */
    public static boolean startsWith(byte[] head) {
        return START.matcher(new String(head, ISO_8859_1).replace("\0", "")).matches();
    }

    @Override
    public List<String> columns() {
        return columns;
    }

    @Override
    public void read(BitSet wanted, Visitor visitor) throws IOException {
        points((line, fields) -> visitor.row(
                line,
                columns.stream().map(column -> fields.getOrDefault(column, "")).toArray()));
    }

    private void points(PointVisitor visitor) throws IOException {
        // With no DTD there is no entity, so the file can neither name another one nor expand without end.
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        // Devices often use a prefix that they have not declared.
        factory.setProperty(XMLInputFactory.IS_NAMESPACE_AWARE, false);
        try (InputStream in = bytes.open()) {
            XMLStreamReader xml = factory.createXMLStreamReader(in);
            int track = 0;
            while (xml.hasNext()) {
                String element = xml.next() == XMLStreamConstants.START_ELEMENT ? localName(xml) : "";
                track += element.equals("trk") ? 1 : 0;
                if (element.equals("trkpt")) {
                    long line = xml.getLocation().getLineNumber();
                    Map<String, String> fields = point(xml);
                    fields.put(TRACK, "track-" + track);
                    if (!visitor.point(line, fields)) {
                        return;
                    }
                }
            }
        } catch (XMLStreamException e) {
            String line = e.getLocation() == null ? "" : ":" + e.getLocation().getLineNumber();
            throw new InputException(
                    name + line + ": the GPX cannot be read, as it is not plain XML with no entities of its own: "
                            + Words.printable(String.valueOf(e.getMessage()).replaceFirst("(?s).*Message: ", "")));
        }
    }

    private static String localName(XMLStreamReader xml) {
        return xml.getLocalName().substring(xml.getLocalName().indexOf(':') + 1);
    }

    /** The point's attributes, and the text of each innermost element in it. */
    private static Map<String, String> point(XMLStreamReader xml) throws XMLStreamException {
        Map<String, String> fields = new LinkedHashMap<>();
        POSITION.forEach(axis -> fields.put(
                axis, requireNonNullElse(xml.getAttributeValue(null, axis), "").strip()));
        StringBuilder text = new StringBuilder();
        for (int depth = 1; depth > 0; ) {
            int event = xml.next();
            if (event == XMLStreamConstants.START_ELEMENT || event == XMLStreamConstants.END_ELEMENT) {
                depth += event == XMLStreamConstants.START_ELEMENT ? 1 : -1;
                if (event == XMLStreamConstants.END_ELEMENT
                        && depth > 0
                        && !text.toString().isBlank()
                        && fields.size() < MAX_COLUMNS) {
                    fields.putIfAbsent(localName(xml), text.toString().strip());
                }
                text.setLength(0);
            } else if (xml.isCharacters() && text.length() < RecordLimits.MAX_BYTES) {
                text.append(xml.getText());
            }
        }
        return fields;
    }
}
