package org.callsign.launcher;

import picocli.CommandLine.Command;

/** {@code callsign policy}. */
@Command(
        name = "policy",
        description = "Work with policy bundles.",
        subcommands = {PolicyNewCommand.class, PolicyExplainCommand.class, PolicyRollbackCommand.class})
final class PolicyCommand {}
