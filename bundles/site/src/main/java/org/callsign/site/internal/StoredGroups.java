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
import org.callsign.site.Site;
import org.callsign.site.SiteProblem;
import org.callsign.site.internal.keys.SiteKeys;
import org.callsign.site.internal.tree.CheckedMapping;
import org.callsign.site.internal.tree.Located;
import org.callsign.site.internal.tree.MappingSchema;
import org.callsign.site.internal.tree.ReadContext;
import org.callsign.site.internal.tree.SchemaKey;
import org.callsign.site.internal.tree.SiteNode;
import org.callsign.site.internal.tree.SpellingSuggestions;
import org.callsign.site.internal.tree.ValueTypes;
import org.callsign.site.internal.tree.YamlTree;

/** The temporary groups that were made at run time, with their constituents. */
record StoredGroups(Map<GroupId, List<GroupId>> groups) {
    static final String FILE = "data/temporary-groups.yaml";
    static final StoredGroups NONE = new StoredGroups(Map.of());

    private static final MappingSchema ENTRY = new MappingSchema();
    private static final SchemaKey<Optional<GroupId>> ID = ENTRY.required("id", ValueTypes.URI.map(GroupId::new), "");
    private static final SchemaKey<List<Located<GroupId>>> CONSTITUENTS =
            ENTRY.list("constituents", ValueTypes.URI.map(GroupId::new), "");

    static StoredGroups parse(String text) {
        ReadContext context = new ReadContext();
        SiteNode file = YamlTree.parse(FILE, text, Map.of(), context);
        Map<GroupId, List<GroupId>> groups = new LinkedHashMap<>();
        for (CheckedMapping entry : Located.values(
                ValueTypes.listOf(ENTRY).read(file, "the file", context).orElse(List.of()))) {
            entry.get(ID).ifPresent(id -> groups.put(id, Located.values(entry.get(CONSTITUENTS))));
        }
        context.finish();
        return new StoredGroups(groups);
    }

    StoredGroups with(GroupId id, List<GroupId> constituents) {
        Map<GroupId, List<GroupId>> changed = new LinkedHashMap<>(groups);
        if (changed.putIfAbsent(id, List.copyOf(constituents)) != null) {
            throw new InvalidSiteException(List.of(
                    new SiteProblem(FILE, 0, "the group " + SpellingSuggestions.quote(id) + " exists already")));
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
        ReadContext context = new ReadContext();
        Site regrouped = SiteKeys.withGroups(site, YamlTree.parse(FILE, text(), Map.of(), context), context);
        context.finish();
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
