/**
 * The questions that Callsign puts to an operator's policies.
 *
 * <p>A policy is an OSGi service that implements one of the interfaces whose names end in {@code Policy}.
 *
 * <ul>
 *   <li>An <b>authorisation</b> answers with a {@link org.callsign.api.policy.Decision}. Any deny wins; otherwise any
 *       allow; otherwise the site's own permissions decide.
 *   <li>A <b>selection</b> answers with a choice, or abstains with an empty one. The policy with the highest {@code
 *       service.ranking} that does not abstain is obeyed.
 * </ul>
 *
 * <p>Policies must be thread-safe. They run on threads of their own, and are interrupted at the site's {@code
 * policy.deadline}, 100 ms by default. A question may be put twice, or only to show an operator the answer, so
 * answering should have no side effects.
 */
@Export
@Version("1.1.0")
@NullMarked
package org.callsign.api.policy;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
