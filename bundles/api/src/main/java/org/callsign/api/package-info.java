/** The identities of users, groups, functional aliases and clients. Values are immutable and never null. */
@Export
@Version("1.0.0")
@NullMarked
package org.callsign.api;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
