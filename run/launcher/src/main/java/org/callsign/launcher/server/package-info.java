/** What it takes to run a server: the installation, home folders and a child process. */
@NullMarked
package org.callsign.launcher.server;

import org.jspecify.annotations.NullMarked;
