package org.callsign.site;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.callsign.api.AliasId;

/**
 * How a group's calls run (TS 24.481 7.2).
 *
 * @param disabled calls are refused with 403/115
 * @param preconfiguredGroupUseOnly calls are refused with 403/167, and alerts with 403/168
 * @param minimumNumberToStart invitees who must accept before the caller is answered
 * @param minimumNumberOfAffiliatedMembers 0 if there is no minimum
 * @param requiredMembersTimeout TNG1
 * @param proceedWithoutRequiredMembers what happens when TNG1 expires; false abandons the call
 * @param hangTimer T4
 * @param maximumDuration TNG3
 * @param releaseWhenInitiatorLeaves the local policy of TS 24.379 6.3.8.1 for a prearranged call
 * @param priority rank among groups, 0 to 255
 * @param preferredVoiceEncodings names as in {@code a=rtpmap}, best first
 * @param protectMedia the clients must use SRTP
 * @param audioCutIn every floor request displaces the talker
 * @param forbiddenDeaffiliationAliases aliases whose holder may not de-affiliate
 * @param forbiddenDeaffiliationIfLastAliases aliases whose holder may not de-affiliate if no other user has the alias
 *     bound to the group
 */
public record GroupSettings(
        boolean disabled,
        boolean preconfiguredGroupUseOnly,
        int maxParticipantCount,
        int minimumNumberToStart,
        int minimumNumberOfAffiliatedMembers,
        Duration requiredMembersTimeout,
        boolean proceedWithoutRequiredMembers,
        Duration hangTimer,
        Optional<Duration> maximumDuration,
        boolean releaseWhenInitiatorLeaves,
        int priority,
        List<String> preferredVoiceEncodings,
        boolean protectMedia,
        boolean audioCutIn,
        Set<AliasId> forbiddenDeaffiliationAliases,
        Set<AliasId> forbiddenDeaffiliationIfLastAliases) {}
