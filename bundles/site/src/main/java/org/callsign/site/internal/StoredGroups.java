package org.callsign.site.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.callsign.api.GroupId;
import org.callsign.site.InvalidSiteException;
import org.callsign.site.Problem;
import org.callsign.site.Site;
import org.callsign.site.internal.keys.SiteKeys;
import org.callsign.site.internal.tree.At;
import org.callsign.site.internal.tree.Fields;
import org.callsign.site.internal.tree.Key;
import org.callsign.site.internal.tree.Node;
import org.callsign.site.internal.tree.Reading;
import org.callsign.site.internal.tree.Shape;
import org.callsign.site.internal.tree.Spelling;
import org.callsign.site.internal.tree.Types;
import org.callsign.site.internal.tree.YamlTree;

/** The temporary groups that were made at run time, with their constituents. */
record StoredGroups(Map<GroupId, List<GroupId>> groups) {
    static final String FILE = "data/temporary-groups.yaml";
    static final StoredGroups NONE = new StoredGroups(Map.of());

    private static final Shape ENTRY = new Shape();
    private static final Key<Optional<GroupId>> ID = ENTRY.required("id", Types.URI.map(GroupId::new), "");
    private static final Key<List<At<GroupId>>> CONSTITUENTS =
            ENTRY.list("constituents", Types.URI.map(GroupId::new), "");

    static StoredGroups parse(String text) {
        Reading reading = new Reading();
        Node file = YamlTree.parse(FILE, text, Map.of(), reading);
        Map<GroupId, List<GroupId>> groups = new LinkedHashMap<>();
        for (Fields entry :
                At.values(Types.listOf(ENTRY).read(file, "the file", reading).orElse(List.of()))) {
            entry.get(ID).ifPresent(id -> groups.put(id, At.values(entry.get(CONSTITUENTS))));
        }
        reading.finish();
        return new StoredGroups(groups);
    }

    StoredGroups with(GroupId id, List<GroupId> constituents) {
        Map<GroupId, List<GroupId>> changed = new LinkedHashMap<>(groups);
        if (changed.putIfAbsent(id, List.copyOf(constituents)) != null) {
            throw new InvalidSiteException(
                    List.of(new Problem(FILE, 0, "the group " + Spelling.quote(id) + " exists already")));
        }
        return new StoredGroups(changed);
    }

    StoredGroups without(GroupId id) {
        Map<GroupId, List<GroupId>> changed = new LinkedHashMap<>(groups);
        changed.remove(id);
        return new StoredGroups(changed);
    }

    /** The site with these groups, checked by the rules for any other. */
    Site addTo(Site site) {
        if (groups.isEmpty()) {
            return site;
        }
        Reading reading = new Reading();
        Site regrouped = SiteKeys.withGroups(site, YamlTree.parse(FILE, text(), Map.of(), reading), reading);
        reading.finish();
        return regrouped;
    }

    /** Replaces the file in one step, and returns once that is on disk. */
    void save(Path home) throws IOException {
        Path file = home.resolve(FILE);
        Path folder = Files.createDirectories(requireNonNull(file.getParent()));
        Path next = folder.resolve(file.getFileName() + ".new");
        try (FileChannel out = FileChannel.open(next, CREATE, WRITE, TRUNCATE_EXISTING)) {
            ByteBuffer bytes = UTF_8.encode(text());
            while (bytes.hasRemaining()) {
                out.write(bytes);
            }
            out.force(true);
        }
        Files.move(next, file, ATOMIC_MOVE);
        // Only POSIX systems let a folder be opened.
        if (folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            try (FileChannel entries = FileChannel.open(folder)) {
                entries.force(true);
            }
        }
    }

    private String text() {
        StringBuilder text = new StringBuilder("# Temporary groups that were made while the server ran.\n");
        groups.forEach((id, constituents) -> text.append("- id: ")
                .append(quoted(id))
                .append("\n  constituents: ")
                .append(constituents.stream().map(StoredGroups::quoted).collect(joining(", ", "[", "]\n"))));
        return text.toString();
    }

    private static String quoted(GroupId id) {
        return "'" + id.toString().replace("'", "''").replace("${env:", "$${env:") + "'";
    }
}
