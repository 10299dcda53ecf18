package org.callsign.launcher;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class FreePortsTest {
    @Test
    void aPortThatIsNotYetBoundIsNotGivenAgain() throws Exception {
        List<Integer> ports = new ArrayList<>();
        while (ports.size() < 1_000) {
            ports.add(FreePorts.next());
        }
        assertThat(ports).doesNotHaveDuplicates().allMatch(port -> port >= 10_000 && port < 20_000);
    }
}
