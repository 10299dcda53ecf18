package org.callsign.events.publication;

import org.callsign.sip.SipResponse;

/** An input of the {@link OwnerPublicationMachine}. */
sealed interface OwnerPublicationEvent {
    /** The user's entries for the target have changed, or the owner may have lost them. */
    record EntriesChanged() implements OwnerPublicationEvent {}

    /** The final response to the PUBLISH. */
    record Answered(SipResponse response) implements OwnerPublicationEvent {}

    /** The owner has said what it holds: by NOTIFY, if it is at a peer. */
    record Reported(OwnerState report) implements OwnerPublicationEvent {}

    /** The subscription at the owner has ended for good. */
    record SubscriptionEnded() implements OwnerPublicationEvent {}

    /** A timer has expired. */
    enum Timeout implements OwnerPublicationEvent {
        /** The report of an accepted PUBLISH is late. */
        REPORT_OVERDUE,
        /** That report has not come, even on request. */
        REPORT_LOST,
        /** No report has followed a refused withdrawal. */
        REFUSAL_UNREPORTED,
        /** The back-off has passed. */
        RETRY
    }
}
