package org.callsign.sip;

/** The warnings of TS 24.379 table 4.4.2-2 that Callsign sends, in the standard's own mixed spelling. */
public enum McpttWarning {
    LOCAL_POLICY(100, "function not allowed due to local policy"),
    SERVICE_AUTHORISATION_FAILED(101, "service authorisation failed"),
    TOO_MANY_AFFILIATIONS(102, "too many simultaneous affiliations"),
    TOO_MANY_GROUP_CALLS(103, "maximum simultaneous MCPTT group calls reached"),
    ISFOCUS_NOT_ASSIGNED(104, "isfocus not assigned"),
    NO_SUBSCRIPTION_IN_BROADCAST(105, "subscription not allowed in a broadcast group call"),
    MAY_NOT_JOIN_CHAT_GROUP(106, "user not authorised to join chat group"),
    MAY_NOT_MAKE_PRIVATE_CALLS(107, "user not authorised to make private calls"),
    MAY_NOT_MAKE_CHAT_CALLS(108, "user not authorised to make chat group calls"),
    MAY_NOT_MAKE_PREARRANGED_CALLS(109, "user not authorised to make prearranged group calls"),
    DECLINED(110, "user declined the call invitation"),
    PROCEEDED_WITHOUT_REQUIRED_MEMBERS(111, "group call proceeded without all required group members"),
    ABANDONED_FOR_REQUIRED_MEMBERS(
            112, "group call abandoned due to required group members not part of the group session"),
    NO_GROUP_DOCUMENT(113, "group document does not exist"),
    GROUP_DISABLED(115, "group is disabled"),
    NOT_A_MEMBER(116, "user is not part of the MCPTT group"),
    IS_PREARRANGED_GROUP(117, "the group identity indicated in the request is a prearranged group"),
    IS_CHAT_GROUP(118, "the group identity indicated in the request is a chat group"),
    MAY_NOT_INITIATE(119, "user is not authorised to initiate the group call"),
    NOT_AFFILIATED(120, "user is not affiliated to this group"),
    MAY_NOT_JOIN(121, "user is not authorised to join the group call"),
    TOO_MANY_PARTICIPANTS(122, "too many participants"),
    SESSION_ALREADY_EXISTS(123, "MCPTT session already exists"),
    NO_AUTOMATIC_COMMENCEMENT(125, "user not authorised to make private call with automatic commencement"),
    NO_MANUAL_COMMENCEMENT(126, "user not authorised to make private call with manual commencement"),
    MAY_NOT_BE_CALLED(127, "user not authorised to be called in private call"),
    ISFOCUS_ALREADY_ASSIGNED(128, "isfocus already assigned"),
    NO_SUCH_GROUP_CALL(137, "the indicated group call does not exist"),
    CONFERENCE_EVENTS_NOT_ALLOWED(138, "subscription of conference events not allowed"),
    UNABLE_TO_DECRYPT(140, "unable to decrypt XML content"),
    USER_UNKNOWN(141, "user unknown to the participating function"),
    NO_CONTROLLING_FUNCTION(142, "unable to determine the controlling function"),
    MAY_NOT_FORCE_AUTO_ANSWER(143, "not authorised to force auto answer"),
    MAY_NOT_CALL_THIS_USER(144, "user not authorised to call this particular user"),
    CALLED_PARTY_UNKNOWN(145, "unable to determine called party"),
    NO_SERVICE_SETTINGS(146, "T-PF unable to determine the service settings for the called user"),
    REGROUPED(148, "group is regrouped"),
    INFO_PENDING(149, "SIP INFO request pending"),
    INVALID_COMBINATION(150, "invalid combinations of data received in MIME body"),
    MAY_NOT_REQUEST_CALL_BACK(151, "user not authorised to make a private call call-back request"),
    MAY_NOT_CANCEL_CALL_BACK(152, "user not authorised to make a private call call-back cancel request"),
    MAY_NOT_CALL_ANY_REQUESTED(
            153, "user not authorised to call any of the users requested in the first-to-answer call"),
    MAY_NOT_LISTEN(154, "user not authorised to make ambient listening call"),
    MAY_NOT_CHANGE_SELECTED_GROUP(155, "user not authorised to change user's selected group"),
    MAY_NOT_MAKE_FIRST_TO_ANSWER_CALLS(156, "user not authorised to originate a first-to-answer call"),
    MAY_NOT_REQUEST_REMOTE_GROUP_CALL(157, "user not authorised to request a remotely initiated group call"),
    MAY_NOT_REQUEST_REMOTE_PRIVATE_CALL(158, "user not authorised to request a remotely initiated private call"),
    MAY_NOT_BE_CALLED_BY_THIS_USER(159, "user not authorised to be called by this originating user"),
    MAY_NOT_REGROUP(160, "user not authorised to request creation of a regroup"),
    TOO_MANY_AUTHORISATIONS(164, "maximum number of service authorizations reached"),
    CONSTITUENT_IN_EMERGENCY(166, "constituent group is in an emergency call state"),
    NO_CALL_ON_PRECONFIGURED_GROUP(167, "call is not allowed on the preconfigured group"),
    NO_ALERT_ON_PRECONFIGURED_GROUP(168, "alert is not allowed on the preconfigured group"),
    MAY_NOT_TRANSFER(170, "user not authorised to make a private call transfer request"),
    ALIAS_MAY_NOT_CALL_ALIAS(171, "functional alias not allowed to call this particular functional alias"),
    ALIAS_MAY_NOT_BE_CALLED_FROM_ALIAS(172, "functional alias not allowed to be called from this functional alias"),
    MAY_NOT_FORWARD(173, "user not authorised to make a private call forwarding request"),
    MAY_NOT_BIND_ALIAS(
            176,
            "user not authorized to request for binding/unbinding of a functional alias with the MCPTT group(s) for the MCPTT user"),
    BINDING_TARGET_UNKNOWN(
            177,
            "unable to determine target functional alias or group for creating/removing a binding information for the MCPTT user"),
    BINDING_EXISTS(178, "MCPTT group binding already exists with other functional alias for the MCPTT user"),
    NO_AD_HOC_CALLS(186, "the MCPTT system do not support adhoc group call");

    private final int code;
    private final String text;

    McpttWarning(int code, String text) {
        this.code = code;
        this.text = text;
    }

    public int code() {
        return code;
    }

    /** As it stands between the quotes of the header. */
    @Override
    public String toString() {
        return code + " " + text;
    }
}
