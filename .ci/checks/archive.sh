#!/usr/bin/env bash
# As a new operator would: unpack the archive elsewhere, make a home, then write, build and deploy a policy,
# and see it deny.
# Debian packages: systemd
set -euo pipefail
source .ci/servers.sh

# Asks, as a peer that names no caller, who holds the fire chief's alias (TS 24.379 9A.2.2.2.8). Prints the response.
resolve_chief() {
  local body='<mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params><mcptt-request-uri type="Normal">'
  body+='<mcpttURI>sip:chief@example.org</mcpttURI></mcptt-request-uri></mcptt-Params></mcpttinfo>'
  sed 's/$/\r/' >request <<EOF
SUBSCRIBE sip:controlling@example.org SIP/2.0
Via: SIP/2.0/UDP 127.0.0.1:$peer_port;rport;branch=z9hG4bKarchive
Max-Forwards: 70
From: <sip:controlling@south.example.org>;tag=1
To: <sip:controlling@example.org>
Call-ID: archive
CSeq: 1 SUBSCRIBE
Contact: <sip:127.0.0.1:$peer_port>
P-Asserted-Identity: <sip:controlling@south.example.org>
P-Asserted-Service: urn:urn-7:3gpp-service.ims.icsi.mcptt
Event: presence
Expires: 0
Accept: application/pidf+xml
Content-Type: application/vnd.3gpp.mcptt-info+xml
Content-Length: ${#body}

EOF
  printf %s "$body" >>request
  { cat request >&3 && timeout 30 dd bs=64k count=1 status=none <&3; } 3<>"/dev/udp/127.0.0.1/$sip_port"
}

install="$work/some where"
unpack_archive "$install"
cd "$work"
ln -s "$install/bin/callsign" callsign

./callsign init home
use_free_ports home
peer_port=$(free_port)
cat >>home/site.yaml <<EOF
peers:
  - address: udp:127.0.0.1:$peer_port
    participating: sip:participating@south.example.org
    controlling: sip:controlling@south.example.org
    serves: ["sip:*@south.example.org"]
EOF
./callsign start home >log 2>&1 &
await_line log 'Callsign is ready'

./callsign policy new night-shift
mvn -B -f night-shift package >build.log || { cat build.log; exit 1; }
grep 'Tests run: 2, Failures: 0, Errors: 0' build.log
cp night-shift/target/night-shift.jar home/deploy/
await_line log 'deploy/night-shift.jar is in force'
resolve_chief >response
grep -F '100 function not allowed due to local policy' response || { cat response >&2; exit 1; }

kill $!
wait $!

for jar in "$install"/bundle/*.jar; do
  grep -qF "\"bundle/${jar##*/}\"" "$install/index.xml" || { echo "index.xml lacks $jar" >&2; exit 1; }
done
grep -q sqlite-jdbc "$install/THIRD-PARTY.txt"

sed "s|/opt/callsign/bin|$work|" "$install/systemd/callsign.service" >callsign.service
systemd-analyze verify --man=no ./callsign.service
