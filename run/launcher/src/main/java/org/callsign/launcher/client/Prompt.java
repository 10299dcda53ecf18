package org.callsign.launcher.client;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.UserInterruptException;
import org.jline.reader.impl.LineReaderImpl;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;
import picocli.CommandLine;

/** Reads commands from a terminal or a pipe, and prints events without spoiling the line that is being typed. */
public final class Prompt {
    private final boolean interactive;
    private final LineReader reader;
    private final PromptCommands commands;
    private final CommandLine parser;

    private Prompt(Terminal terminal, TerminalClientOptions options) {
        interactive = !terminal.getType().startsWith(Terminal.TYPE_DUMB);
        reader = LineReaderBuilder.builder()
                .terminal(terminal)
                .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
                .option(LineReader.Option.INSERT_TAB, false)
                .build();
        commands = new PromptCommands(new TerminalClientSession(options, this::say, this::askPassword));
        parser = new CommandLine(commands)
                .registerConverter(Path.class, Prompt::path)
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setUsageHelpAutoWidth(true)
                .setParameterExceptionHandler((problem, words) -> refuse(misuse(problem, words)))
                .setExecutionExceptionHandler((thrown, command, parsed) ->
                        refuse(thrown instanceof InterruptedException ? "stopped" : FailureMessages.of(thrown)));
        ((LineReaderImpl) reader).setCompleter(new PromptCompleter(parser, commands.session.names));
        if (interactive) {
            reader.setVariable(LineReader.HISTORY_FILE, Path.of(System.getProperty("user.home"), ".callsign_history"));
            Thread main = Thread.currentThread();
            terminal.handle(Terminal.Signal.INT, signal -> main.interrupt());
        }
    }

    /** Runs until the user leaves. From a pipe it stops at the first command that fails, and returns false. */
    public static boolean run(TerminalClientOptions options, Optional<String> user) throws IOException {
        try (Terminal terminal = TerminalBuilder.builder().dumb(true).build()) {
            return run(terminal, options, user);
        }
    }

    static boolean run(Terminal terminal, TerminalClientOptions options, Optional<String> user) {
        Prompt prompt = new Prompt(terminal, options);
        try (TerminalClientSession session = prompt.commands.session) {
            session.output.accept("`help` lists the commands.");
            return (user.isEmpty() || prompt.execute(List.of("logon", "--", user.get()))) && prompt.readCommands();
        }
    }

    /** No shell has seen what is typed here, so a leading {@code ~/} is still to be expanded. */
    static Path path(String typed) {
        return typed.startsWith("~/") ? Path.of(System.getProperty("user.home"), typed.substring(2)) : Path.of(typed);
    }

    /** A pipe is not asked, because its next line is a command. */
    private String askPassword(String question) {
        if (!interactive) {
            throw new IllegalArgumentException("the server wants a password: set CALLSIGN_PASSWORD");
        }
        return reader.readLine(question, '\0');
    }

    private boolean readCommands() {
        while (!commands.quit) {
            try {
                Thread.interrupted();
                reader.readLine(prompt());
                List<String> words = reader.getParsedLine().words().stream()
                        .filter(word -> !word.isEmpty())
                        .toList();
                if (!words.isEmpty() && !execute(words)) {
                    return false;
                }
            } catch (UserInterruptException discarded) {
                commands.quit = !interactive;
            } catch (EndOfFileException end) {
                commands.quit = true;
            }
        }
        return true;
    }

    private String prompt() {
        TerminalClientSession session = commands.session;
        String user = session.loggedOn()
                .map(client -> session.names.name(client.account().user()))
                .orElse("");
        return interactive ? user.replace("%", "%%") + "> " : "";
    }

    /** Whether to go on. */
    private boolean execute(List<String> words) {
        return parser.execute(words.toArray(String[]::new)) == 0 || interactive;
    }

    private String misuse(CommandLine.ParameterException problem, String[] words) {
        String command = words[0].equals("help") && words.length == 2 ? words[1] : words[0];
        return parser.getSubcommands().containsKey(command)
                ? problem.getMessage() + "; see `help " + command + "`"
                : "there is no command \"" + command + "\"; see `help`";
    }

    private int refuse(String reason) {
        say("! " + reason);
        return 1;
    }

    /** What others have written must not steer the terminal. */
    private void say(String line) {
        reader.printAbove(line.replaceAll("\\p{Cc}", " ").stripTrailing());
    }
}
