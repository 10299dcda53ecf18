package org.callsign.examples.roster;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import de.siegmar.fastcsv.reader.CommentStrategy;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.time.DateTimeException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.callsign.api.AliasId;
import org.callsign.api.Uri;
import org.callsign.api.UserId;

/**
 * Reads a roster as a spreadsheet saves it: any common separator, a title above the header, columns in any order, and
 * others beside them.
 *
 * @param charset for a file that has no byte-order mark
 */
record RosterReader(Times times, Charset charset) {
    private static final List<String> COLUMNS = List.of("user", "alias", "from", "until");
    private static final Pattern INVISIBLE = Pattern.compile("[\\p{Cf}\\x00\\x1a]");
    private static final Pattern SPACE = Pattern.compile("[\\h\\v]+");

    private record Row(long line, List<String> cells) {
        List<String> names() {
            return cells.stream().map(cell -> cell.toLowerCase(Locale.ROOT)).toList();
        }
    }

    /** @throws IllegalArgumentException naming the line and the value, if any row cannot be understood */
    List<Shift> read(Path file) throws IOException {
        if (Files.notExists(file)) {
            throw new IOException("there is no roster at " + file);
        }
        String text = decode(Files.readAllBytes(file));
        for (char separator : ",;\t|".toCharArray()) {
            List<Row> rows = rows(text, separator).stream()
                    .dropWhile(row -> !row.names().containsAll(COLUMNS))
                    .toList();
            if (!rows.isEmpty()) {
                return shifts(file, rows);
            }
        }
        throw new IllegalArgumentException(
                file.getFileName() + " is not CSV with a row that names the columns " + String.join(", ", COLUMNS));
    }

    private List<Shift> shifts(Path file, List<Row> rows) {
        List<String> header = rows.get(0).names();
        List<Shift> shifts = new ArrayList<>();
        for (Row row : rows) {
            try {
                if (row.names().containsAll(COLUMNS)) {
                    header = row.names();
                } else {
                    shifts.add(shift(header, row));
                }
            } catch (IllegalArgumentException | DateTimeException e) {
                throw new IllegalArgumentException(file.getFileName() + ":" + row.line() + ": " + e.getMessage(), e);
            }
        }
        return shifts;
    }

    private Shift shift(List<String> header, Row row) {
        Shift shift = new Shift(
                new UserId(uri(cell(header, row, "user"))),
                new AliasId(uri(cell(header, row, "alias"))),
                times.start(cell(header, row, "from")),
                times.end(cell(header, row, "until")));
        if (!shift.until().isAfter(shift.from())) {
            throw new IllegalArgumentException("the shift does not end after it starts");
        }
        return shift;
    }

    private String cell(List<String> header, Row row, String column) {
        int index = header.indexOf(column);
        if (index != header.lastIndexOf(column)) {
            throw new IllegalArgumentException("there are two columns called " + column);
        }
        String cell = index < row.cells().size() ? row.cells().get(index) : "";
        if (cell.isEmpty()) {
            throw new IllegalArgumentException("the column " + column + " is empty");
        }
        if (cell.contains("\uFFFD")) {
            throw new IllegalArgumentException(
                    "\"" + cell + "\" is not " + charset + "; save the file as UTF-8, or set charset");
        }
        return cell;
    }

    private static Uri uri(String cell) {
        return Uri.of(cell.contains("@") && !cell.contains(":") ? "sip:" + cell : cell);
    }

    private static List<Row> rows(String text, char separator) {
        try {
            return CsvReader.builder()
                    .fieldSeparator(separator)
                    .commentStrategy(CommentStrategy.SKIP)
                    .allowExtraFields(true)
                    .allowMissingFields(true)
                    .trimWhitespacesAroundQuotes(true)
                    .ofCsvRecord(text)
                    .stream()
                    .map(RosterReader::row)
                    .filter(row -> !row.cells().stream().allMatch(String::isEmpty))
                    .toList();
        } catch (CsvParseException notThisSeparator) {
            return List.of();
        }
    }

    private static Row row(CsvRecord fields) {
        return new Row(
                fields.getStartingLineNumber(),
                fields.getFields().stream()
                        .map(cell -> SPACE.matcher(cell).replaceAll(" ").strip())
                        .toList());
    }

    private String decode(byte[] bytes) {
        String mark = HexFormat.of().formatHex(bytes, 0, Math.min(3, bytes.length));
        Charset marked = mark.startsWith("fffe") || mark.startsWith("feff") ? UTF_16 : charset;
        String text = new String(bytes, mark.equals("efbbbf") ? UTF_8 : marked);
        return Normalizer.normalize(INVISIBLE.matcher(text).replaceAll(""), Normalizer.Form.NFC);
    }
}
