/**
 * Read-only services that show the state of the server. They are safe from any thread, and give immutable snapshots.
 *
 * <p>A view is away while the bundle behind it is stopped or updated. A policy that needs one should hold it by an
 * optional, dynamic reference: with a mandatory one the policy goes away too, and counts as failing until it is back.
 */
@Export
@Version("1.0.0")
@NullMarked
package org.callsign.api.view;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
