package org.callsign.policy.log;

import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.callsign.ports.policy.DecisionRecord;

/** Decisions on disk, a line of JSON each: {@code decisions.jsonl}, then {@code decisions.1.jsonl} and so on back. */
public final class DecisionFile {
    private static final JsonFactory JSON = new JsonFactory();

    private final Path folder;
    private final long bytesPerFile;
    private final int files;

    public DecisionFile(Path folder, long bytesPerFile, int files) {
        this.folder = folder;
        this.bytesPerFile = bytesPerFile;
        this.files = files;
    }

    /** Opens the file each time, so that an operator may move or delete it. */
    void append(List<DecisionRecord> decisions) throws IOException {
        Files.createDirectories(folder);
        if (Files.exists(file(0)) && Files.size(file(0)) >= bytesPerFile) {
            rotate();
        }
        try (JsonGenerator json = JSON.createGenerator(Files.newOutputStream(file(0), CREATE, APPEND))) {
            json.setRootValueSeparator(null);
            for (DecisionRecord decision : decisions) {
                write(json, decision);
                json.writeRaw('\n');
            }
        }
    }

    private void rotate() throws IOException {
        for (int age = files - 1; age > 0; age--) {
            if (Files.exists(file(age - 1))) {
                Files.move(file(age - 1), file(age), REPLACE_EXISTING);
            }
        }
    }

    private Path file(int age) {
        return folder.resolve(age == 0 ? "decisions.jsonl" : "decisions." + age + ".jsonl");
    }

    private static void write(JsonGenerator json, DecisionRecord decision) throws IOException {
        json.writeStartObject();
        json.writeNumberField("id", decision.id());
        json.writeStringField("time", decision.time().toString());
        json.writeStringField("point", decision.point());
        json.writeObjectFieldStart("question");
        for (Map.Entry<String, String> fact : decision.question().entrySet()) {
            json.writeStringField(fact.getKey(), fact.getValue());
        }
        json.writeEndObject();
        json.writeArrayFieldStart("answers");
        for (DecisionRecord.Answer answer : decision.answers()) {
            json.writeStartObject();
            json.writeStringField("policy", answer.policy());
            json.writeStringField("bundle", answer.bundle());
            json.writeStringField("version", answer.version());
            json.writeBooleanField("shadow", answer.shadow());
            json.writeStringField("answer", answer.answer());
            json.writeStringField("reason", answer.reason());
            json.writeNumberField("micros", answer.micros());
            json.writeEndObject();
        }
        json.writeEndArray();
        json.writeStringField("outcome", decision.outcome());
        if (decision.shadowOutcome().isPresent()) {
            json.writeStringField("shadowOutcome", decision.shadowOutcome().get());
        }
        json.writeEndObject();
    }
}
