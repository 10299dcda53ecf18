#!/usr/bin/env bash
# baresip, an ordinary SIP phone, registers by digest with the example site's settings, over UDP and over TCP.
# Debian packages: baresip-core
set -euo pipefail
source .ci/servers.sh

install=run/distribution/target/callsign
mkdir "$work/home"
cp "$install/example/site.yaml" "$work/home/"
use_free_ports "$work/home"
JAVA_OPTS=-XX:TieredStopAtLevel=1 "$install/bin/callsign" start "$work/home" >"$work/server.log" 2>&1 &
server=$!
await_line "$work/server.log" 'Callsign is ready'

# register USER TRANSPORT
register() {
  local folder=$work/$1 phone
  mkdir "$folder"
  cat >"$folder/config" <<CONFIG
sip_listen 127.0.0.1:$(free_port)
net_interface 127.0.0.1
module_path /usr/lib/baresip/modules
module g711.so
module uuid.so
module_app account.so
CONFIG
  echo "<sip:$1@example.org>;auth_pass=$1-secret;outbound=\"sip:127.0.0.1:$sip_port;transport=$2\";regint=600" >"$folder/accounts"
  stdbuf -oL baresip -4 -s -f "$folder" </dev/null >"$folder/log" 2>&1 &
  phone=$!
  await_line "$folder/log" "$1@example.org: {0/${2^^}/v4} 200 OK"
  grep -F '[1 binding]' "$folder/log"
  kill "$phone"
  wait "$phone"
}

register ann udp
register ben tcp

kill "$server"
wait "$server"
