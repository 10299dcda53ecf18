package org.callsign.itest.foreign;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;

/**
 * One real server against a peer that is written from TS 24.379 and the RFCs, and shares no code with it. Where the
 * standard leaves a choice, the peer makes the one that Callsign does not. Clauses in this package are of TS 24.379.
 * The messages of a run are in {@code messages.log}, in the server's home under {@code target/homes}.
 */
class ForeignPeerIT {
    private static ForeignNetwork network;

    @BeforeAll
    static void start() throws IOException {
        network = new ForeignNetwork();
    }

    @AfterAll
    static void stop() throws IOException {
        network.close();
        assertThat(network.serverOutput()).doesNotContain(" ERROR ");
    }

    @Nested
    class AsOwner extends OwnerProcedures {
        AsOwner() {
            super(network);
        }
    }

    @Nested
    class AsServingServer extends ServingProcedures {
        AsServingServer() {
            super(network);
        }
    }

    @Nested
    class InPrivateCalls extends PrivateCallProcedures {
        InPrivateCalls() {
            super(network);
        }
    }

    @Nested
    class InGroupCalls extends GroupCallProcedures {
        InGroupCalls() {
            super(network);
        }
    }

    @Nested
    class InTemporaryGroups extends TemporaryGroupProcedures {
        InTemporaryGroups() {
            super(network);
        }
    }
}
