#!/usr/bin/env bash
# Has Wireshark, which shares no code with Callsign, decode the floor messages of the call that CaptureTest plays.
# Debian packages: tshark
set -euo pipefail

capture=bundles/media/target/floor-messages.pcap
text2pcap -q -u 5000,5002 bundles/media/target/floor-messages.txt "$capture"

decode() {
  tshark -r "$capture" -d udp.port==5002,rtcp "$@"
}

faults=$(decode -Y '_ws.malformed || _ws.expert')
[[ -z $faults ]] || {
  echo "$faults" >&2
  exit 1
}

# The field that Wireshark calls "rtcp" is the audio SSRC.
fields=(-e rtcp.app.subtype -e rtcp.mcptt.granted_partys_id -e rtcp.mcptt.func_alias)
for field in floor_ind rtcp priority duration msg_seq_num perm_to_req_floor loc_type rej_cause.floor_deny \
  rej_cause.floor_revoke queue_pos_inf source msg_type; do
  fields+=(-e "rtcp.app_data.mcptt.$field")
done

# What Ann, then Ben, then Cat received.
decode -T fields -E separator=, "${fields[@]}" | diff - <(
  cat <<'EXPECTED'
1,,,32768,1001,3,3600,,,,,,,,
6,,,32768,,,,,,,,4,,,
10,,,,,,,,,,,,,2,4
2,sip:ann@example.org,sip:chief@example.org,32768,1001,,,1,1,0,,,,,
3,,,32768,,,,,,,1,,,,
2,sip:cat@example.org,,32768,1003,,,2,1,0,,,,,
5,,,32768,,,,3,,,,,,,
2,sip:ann@example.org,sip:chief@example.org,33792,1001,,,1,1,0,,,,,
9,,,33792,,,,,,,,,1,,
1,,,33792,1003,7,3600,,,,,,,,
EXPECTED
)
