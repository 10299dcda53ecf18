/** The decision log, and questions and answers as an operator reads and writes them. */
@NullMarked
package org.callsign.policy.log;

import org.jspecify.annotations.NullMarked;
