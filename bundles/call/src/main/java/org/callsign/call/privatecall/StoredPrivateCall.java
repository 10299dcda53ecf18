package org.callsign.call.privatecall;

import java.time.Instant;
import java.util.Optional;
import org.callsign.api.Uri;
import org.callsign.call.controlling.StoredCallLog;
import org.callsign.call.controlling.StoredParty;

/**
 * A stored row: an answered private or first-to-answer call.
 *
 * @param until when it reaches its longest duration
 */
public record StoredPrivateCall(
        StoredCallLog log, Uri identity, Optional<Instant> until, StoredParty caller, StoredParty callee) {}
