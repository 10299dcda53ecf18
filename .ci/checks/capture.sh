#!/usr/bin/env bash
# Wireshark as an outside witness: it decodes the floor control and RTP of a real call.
# TwoServersIT writes the capture from the packets at its clients' sockets, which needs no privileges.
# Debian packages: tshark
set -euo pipefail
capture=run/itest/target/group-call.pcap
[[ -f $capture ]] || mvn -B -q -Dquick -pl run/itest -am verify -Dtest=None -Dit.test='TwoServersIT#theFloor*'

packets() {
  tshark -r "$capture" --enable-heuristic rtcp_udp --enable-heuristic rtp_udp -o udp.try_heuristic_first:TRUE -Y "$@" \
    2> >(grep -v '^Running as user' >&2)
}

none() {
  local found
  found=$(packets "$2" -V)
  [[ -z $found ]] || { printf '%s:\n%s\n' "$1" "$found" >&2; exit 1; }
}

# every NAME SUBTYPE FIELDS: such a message is there, with or without the ack bit, and each has these fields.
every() {
  local kind="rtcp.app.name == \"MCPT\" && rtcp.app.subtype in {$2, $(($2 + 16))}" count
  count=$(packets "$kind" | wc -l)
  ((count > 0)) || { echo "No $1 in $capture" >&2; exit 1; }
  none "$1 without $3" "$kind && !(${3//@/rtcp.app_data.mcptt.})"
  echo "$count × $1"
}

none "Malformed" '_ws.malformed || _ws.expert'
none "Neither RTP nor floor control" '!(rtp.p_type == 97) && !(rtcp.app.name == "MCPT" && rtcp.length_check == 1)'
none "An unexpected floor message" 'rtcp && !(rtcp.app.subtype in {0..6, 9, 10, 17..21, 25})'
every "Floor Request" 0 '@floor_ind'
every "Floor Granted" 1 '@duration == 30 && @priority && @rtcp'
every "Floor Taken" 2 'rtcp.mcptt.granted_partys_id matches "^sip:(ann|ben).example.org$" && @msg_seq_num && @rtcp'
every "Floor Deny" 3 '@rej_cause.floor_deny == 5'
every "Floor Release" 4 'rtcp.length >= 2'
every "Floor Idle" 5 '@msg_seq_num'
every "Floor Revoke" 6 '@rej_cause.floor_revoke == 3'
every "Floor Queue Position Info" 9 '@queue_pos_inf == 1'
every "Floor Ack" 10 '@source && @msg_type'
[[ -n $(packets 'rtcp.app.subtype in {2, 18} && rtcp.mcptt.func_alias == "sip:chief@example.org"') ]] ||
  { echo "No Floor Taken shows the talker's alias" >&2; exit 1; }
