package org.callsign.launcher.client;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.callsign.api.AliasId;
import org.callsign.api.GroupId;
import org.callsign.api.Identity;
import org.callsign.api.UserId;
import org.jline.reader.Candidate;
import org.jline.reader.Completer;
import org.jline.reader.LineReader;
import org.jline.reader.ParsedLine;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Completes commands and options from their definitions, and an argument by its label. */
final class PromptCompleter implements Completer {
    private final CommandLine commands;
    private final ShortNames names;

    PromptCompleter(CommandLine commands, ShortNames names) {
        this.commands = commands;
        this.names = names;
    }

    @Override
    public void complete(LineReader reader, ParsedLine line, List<Candidate> candidates) {
        words(line.words().subList(0, line.wordIndex()), line.word())
                .forEach(
                        word -> candidates.add(new Candidate(word, word, null, null, null, null, !word.endsWith("/"))));
    }

    /** What may follow these words. The reader keeps those that fit what has been typed. */
    Stream<String> words(List<String> before, String typed) {
        if (before.isEmpty() || before.equals(List.of("help"))) {
            return commands.getSubcommands().keySet().stream();
        }
        CommandLine command = commands.getSubcommands().get(before.get(0));
        if (command == null) {
            return Stream.empty();
        }
        CommandSpec spec = command.getCommandSpec();
        if (typed.startsWith("-")) {
            return spec.options().stream().map(OptionSpec::longestName);
        }
        ArgSpec option = spec.optionsMap().get(before.get(before.size() - 1));
        return (option != null && option.arity().max() > 0 ? Stream.of(option) : spec.positionalParameters().stream())
                .flatMap(argument -> values(argument.paramLabel(), typed));
    }

    private Stream<String> values(String label, String typed) {
        return switch (label) {
            case "USER" -> names.all(UserId.class);
            case "GROUP" -> names.all(GroupId.class);
            case "ALIAS" -> names.all(AliasId.class);
            case "NAME" -> names.all(Identity.class);
            case "KIND" -> Stream.of(DialCommand.Kind.values()).map(MessageSummary::word);
            case "FILE" -> files(typed.substring(0, typed.lastIndexOf('/') + 1)).stream();
            default -> Stream.empty();
        };
    }

    private static List<String> files(String folder) {
        try (Stream<Path> files = Files.list(Prompt.path(folder))) {
            return files.map(file -> folder + file.getFileName() + (Files.isDirectory(file) ? "/" : ""))
                    .toList();
        } catch (IOException | IllegalArgumentException unreadable) {
            return List.of();
        }
    }
}
