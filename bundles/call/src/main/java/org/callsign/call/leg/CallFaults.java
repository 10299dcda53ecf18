package org.callsign.call.leg;

import org.callsign.kernel.Fault;

/** The causes within this server for which calls are refused or dropped. Media and policies report their own. */
public final class CallFaults {
    public static final Fault OVERDUE =
            fault("function_overdue", "A call was refused because another function did not answer in time.");
    public static final Fault INTERNAL_ERROR =
            fault("internal_error", "A call was refused because of an error in the server. The log has it.");
    public static final Fault INTERRUPTED =
            fault("interrupted", "A call that was being set up was ended by a restart.");
    public static final Fault NOT_STORED =
            fault("not_stored", "A participant was dropped because their call had not been stored before a restart.");
    public static final Fault NOT_RELOCATED = fault(
            "not_relocated", "A participant was dropped because they did not follow the server to its new address.");
    public static final Fault MODES_REFUSED = fault(
            "modes_refused", "A participant refused the call's codec modes, so some speech may not be understood.");

    private CallFaults() {}

    public static Fault stopped(String feature) {
        return fault("function_stopped", "A call was refused because the " + feature + " function is stopped.");
    }

    public static Fault notRestored(String reason) {
        return fault("not_restored", "Part of a stored call was ended: " + reason + ".");
    }

    private static Fault fault(String cause, String message) {
        return new Fault("call", cause, message);
    }
}
