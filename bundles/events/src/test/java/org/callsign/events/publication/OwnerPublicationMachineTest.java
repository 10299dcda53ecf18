package org.callsign.events.publication;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.events.publication.OwnerPublicationAction.Save;
import org.callsign.events.publication.OwnerPublicationAction.Simple;
import org.callsign.events.publication.OwnerPublicationAction.StartTimer;
import org.callsign.events.publication.OwnerPublicationEvent.Answered;
import org.callsign.events.publication.OwnerPublicationEvent.EntriesChanged;
import org.callsign.events.publication.OwnerPublicationEvent.Reported;
import org.callsign.events.publication.OwnerPublicationEvent.SubscriptionEnded;
import org.callsign.events.publication.OwnerPublicationEvent.Timeout;
import org.callsign.events.publication.ServedEntry.Status;
import org.callsign.sip.SipResponse;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Each row gives the user's entries, the events after the first PUBLISH, the actions of the last event, and the entries
 * afterwards. The holders are {@code a} and {@code b}.
 *
 * <p>An event is a response's status, a timeout, {@code ended}, {@code +b} or {@code -a} for a client's change, or a
 * report with its holders: {@code echo:} has the latest {@code p-id}, {@code old:} an earlier one, {@code bare:} none.
 * A {@code HIDDEN} entry is a withdrawal that the client no longer sees.
 */
class OwnerPublicationMachineTest {
    private static final UserId USER = UserId.of("sip:ann@a.org");
    private static final Uri TARGET = Uri.of("sip:fire@b.org");
    private static final Instant NOW = Instant.parse("2030-01-01T00:00:00Z");
    private static final Instant LATER = NOW.plusSeconds(3600);
    private static final ServedEntry OTHER = new ServedEntry(Uri.of("sip:ems@b.org"), "a", Status.PENDING, LATER);
    private static final ServingSide.Rules STRICT = new ServingSide.Rules() {};
    private static final ServingSide.Rules LENIENT = new ServingSide.Rules() {
        @Override
        public boolean mayRestore(ServedUserState state, ServedEntry entry) {
            return true;
        }

        @Override
        public boolean offersTakeOver(UserId user, Uri target, SipResponse refusal) {
            return true;
        }
    };

    private final List<String> done = new ArrayList<>();
    private OwnerPublicationState state = OwnerPublicationState.initial(USER, TARGET);
    private ServedUserState served = new ServedUserState(USER, List.of(OTHER), List.of());
    private int published;

    @ParameterizedTest(name = "{0} + {1}")
    @CsvSource(delimiter = '|', textBlock = """
            a:PENDING           | ''        | stop publish:a   | a:PENDING
            a:GRANTED b:PENDING | ''        | stop publish:ab  | a:GRANTED b:PENDING
            a:CONTESTING        | ''        | stop take-over:a | a:CONTESTING
            a:WITHDRAWING       | ''        | stop publish:    | a:WITHDRAWING
            a:PENDING           | +b        | ''               | a:PENDING b:PENDING
            a:PENDING           | +b 200    | stop publish:ab  | a:PENDING b:PENDING
            a:PENDING           | -a 403    | stop publish:    | a:WITHDRAWING
            a:PENDING           | 200 +b    | stop publish:ab  | a:PENDING b:PENDING
            a:PENDING           | +b echo:a | ''               | a:PENDING b:PENDING
            """)
    void publishesWhatIsWantedOneRequestAtATime(String before, String events, String actions, String after) {
        check(STRICT, before, events, actions, after);
    }

    @ParameterizedTest(name = "{0} + {1}")
    @CsvSource(delimiter = '|', textBlock = """
            a:PENDING           | 200         | REPORT_OVERDUE:4     | a:PENDING
            a:PENDING           | 200 echo:a  | stop finish          | a:GRANTED
            a:PENDING           | echo:a      | ''                   | a:GRANTED
            a:PENDING           | echo:a 200  | stop finish          | a:GRANTED
            a:PENDING           | echo:a 408  | stop finish          | a:GRANTED
            a:PENDING           | 200 bare:a  | stop finish          | a:GRANTED
            a:PENDING           | 200 bare:   | ''                   | a:PENDING
            a:PENDING           | 200 old:a   | ''                   | a:GRANTED
            a:PENDING           | 200 echo:   | stop finish          | ''
            a:PENDING           | echo:       | ''                   | ''
            a:PENDING b:PENDING | 200 echo:b  | stop finish          | b:GRANTED
            a:PENDING           | 200 echo:ab | stop finish withdraw | a:GRANTED
            a:WITHDRAWING       | 200 echo:   | stop finish          | ''
            a:WITHDRAWING       | 200 echo:a  | stop RETRY:1         | a:HIDDEN
            """)
    void finishesWithTheResponseAndItsReportInEitherOrder(String before, String events, String actions, String after) {
        check(STRICT, before, events, actions, after);
    }

    @ParameterizedTest(name = "{0} + {1}")
    @CsvSource(delimiter = '|', textBlock = """
            a:PENDING           | 403        | stop finish               | ''
            a:PENDING           | 503        | stop finish               | ''
            a:PENDING           | 408        | stop publish:             | a:HIDDEN
            a:GRANTED b:PENDING | 403        | stop publish:             | a:HIDDEN b:HIDDEN
            a:PENDING           | bare:b 403 | stop publish:             | a:HIDDEN
            a:WITHDRAWING       | 403        | REFUSAL_UNREPORTED:32 ask | a:WITHDRAWING
            a:WITHDRAWING       | 403 bare:  | stop finish               | ''
            a:WITHDRAWING       | 403 bare:a | stop RETRY:1              | a:HIDDEN
            """)
    void rollsBackARefusalAndWithdrawsWhatTheOwnerMayHold(String before, String events, String actions, String after) {
        check(STRICT, before, events, actions, after);
    }

    @ParameterizedTest(name = "{0} + {1}")
    @CsvSource(delimiter = '|', textBlock = """
            a:PENDING     | 403        | stop finish   | a:OFFERED
            a:CONTESTING  | 403        | stop finish   | ''
            a:PENDING     | 408        | stop publish: | a:HIDDEN
            a:WITHDRAWING | 403 bare:a | stop finish   | a:GRANTED
            a:WITHDRAWING | 200 echo:a | stop RETRY:1  | a:HIDDEN
            """)
    void offersATakeOverOrRestoresAnEntryIfTheRulesAllow(String before, String events, String actions, String after) {
        check(LENIENT, before, events, actions, after);
    }

    @ParameterizedTest(name = "{0} + {1}")
    @CsvSource(delimiter = '|', textBlock = """
            a:GRANTED     | 503                     | stop RETRY:1   | a:GRANTED
            a:GRANTED     | 503 RETRY               | stop publish:a | a:GRANTED
            a:WITHDRAWING | 408                     | stop RETRY:1   | a:HIDDEN
            a:WITHDRAWING | 408 RETRY 408 RETRY 408 | stop RETRY:4   | a:HIDDEN
            a:WITHDRAWING | 403 REFUSAL_UNREPORTED  | stop RETRY:1   | a:HIDDEN
            """)
    void retriesWithABackOffWhenNoClientIsWaiting(String before, String events, String actions, String after) {
        check(STRICT, before, events, actions, after);
    }

    @ParameterizedTest(name = "{0} + {1}")
    @CsvSource(delimiter = '|', textBlock = """
            a:PENDING     | 200 REPORT_OVERDUE                   | REPORT_LOST:32 ask | a:PENDING
            a:PENDING     | 200 REPORT_OVERDUE REPORT_LOST       | stop publish:a     | a:PENDING
            a:PENDING     | 200 old:a REPORT_OVERDUE REPORT_LOST | stop finish        | a:GRANTED
            a:WITHDRAWING | 200 REPORT_OVERDUE REPORT_LOST       | stop finish        | ''
            """)
    void asksForALateReportAndThenGivesUp(String before, String events, String actions, String after) {
        check(STRICT, before, events, actions, after);
    }

    @ParameterizedTest(name = "{0} + {1}")
    @CsvSource(delimiter = '|', textBlock = """
            a:PENDING     | ended         | ''               | a:PENDING
            a:PENDING     | ended 200     | stop publish:    | a:HIDDEN
            a:PENDING     | 200 ended     | stop publish:    | a:HIDDEN
            a:PENDING     | 200 ended 200 | REPORT_OVERDUE:4 | a:HIDDEN
            a:WITHDRAWING | 200 ended     | stop finish      | ''
            a:WITHDRAWING | ended 403     | stop finish      | ''
            a:WITHDRAWING | 408 ended     | ''               | a:HIDDEN
            """)
    void keepsNoEntryWithoutASubscription(String before, String events, String actions, String after) {
        check(STRICT, before, events, actions, after);
    }

    private void check(ServingSide.Rules rules, String before, String events, String actions, String after) {
        for (String entry : words(before)) {
            served = served.adding(entry.substring(0, 1), List.of(TARGET), Status.valueOf(entry.substring(2)), LATER);
        }
        apply(new EntriesChanged(), rules);
        for (String word : words(events)) {
            apply(event(word), rules);
        }

        assertThat(done).containsExactlyElementsOf(words(actions));
        assertThat(served.claims()).as("the entry for another target").contains(OTHER);
        assertThat(served.claims().stream().filter(entry -> entry.isFor(TARGET)))
                .map(entry -> entry.holder() + ":" + (entry.expires().isAfter(NOW) ? entry.status() : "HIDDEN"))
                .containsExactlyElementsOf(words(after));
    }

    private OwnerPublicationEvent event(String word) {
        if (word.startsWith("+") || word.startsWith("-")) {
            List<Uri> listed = word.startsWith("+") ? List.of(OTHER.target(), TARGET) : List.of(OTHER.target());
            served = served.rewritten(word.substring(1), listed, Status.PENDING, NOW, LATER);
            return new EntriesChanged();
        }
        if (word.contains(":")) {
            String[] parts = word.split(":", 2);
            Optional<String> pId = switch (parts[0]) {
                case "echo" -> state.request().pId();
                case "old" -> Optional.of("earlier");
                default -> Optional.empty();
            };
            Set<String> holders =
                    Set.copyOf(parts[1].chars().mapToObj(Character::toString).toList());
            return new Reported(new OwnerState(TARGET, USER, holders, Optional.empty(), pId));
        }
        if (Character.isDigit(word.charAt(0))) {
            return new Answered(SipResponse.of(Integer.parseInt(word)));
        }
        return word.equals("ended") ? new SubscriptionEnded() : Timeout.valueOf(word);
    }

    private void apply(OwnerPublicationEvent event, ServingSide.Rules rules) {
        OwnerPublicationMachine.Step step = OwnerPublicationMachine.next(state, event, served, rules, NOW);
        state = step.state();
        done.clear();
        for (OwnerPublicationAction action : step.actions()) {
            if (action instanceof Save save) {
                served = save.served();
            } else if (action instanceof StartTimer start) {
                done.add(start.timeout() + ":" + start.delay().toSeconds());
            } else {
                done.add(action instanceof Simple simple ? perform(simple) : "withdraw");
            }
        }
    }

    private String perform(Simple action) {
        return switch (action) {
            case PUBLISH -> {
                state = state.withPId("p" + ++published);
                PublishRequest request = state.request();
                yield (request.takeOver() ? "take-over:" : "publish:") + String.join("", request.holders());
            }
            case REQUEST_REPORT -> "ask";
            case STOP_TIMER -> "stop";
            case FINISH -> "finish";
        };
    }

    private static List<String> words(String text) {
        return text.isEmpty() ? List.of() : List.of(text.split(" ", -1));
    }
}
