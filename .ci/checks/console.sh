#!/usr/bin/env bash
# Has headless Chromium use the console, and the commands that ask a running server, during a call on a site of
# 100,000 users. Screenshots go to target/console. Needs Node.js 20.19 or later.
# Debian packages: chromium fonts-liberation
set -euo pipefail
source .ci/servers.sh

[[ -d .ci/node_modules/playwright-core ]] || npm ci --prefix .ci --no-audit --no-fund --ignore-scripts --silent
export INSTALL=$PWD/run/distribution/target/callsign SITE=$work/home CLIENT_SITE=$work/small
export CHROMIUM=${CHROMIUM:-$(command -v chromium)} JAVA_OPTS=-XX:TieredStopAtLevel=1

mkdir -p "$SITE/deploy" "$CLIENT_SITE"
cp "$INSTALL/example/site.yaml" "$CLIENT_SITE/"
use_free_ports "$CLIENT_SITE"
{
  echo '  - {id: "sip:markup@example.org", attributes: {note: "<img src=x onerror=alert(1)>"}}'
  seq -f '  - id: sip:user%06g@example.org' 99994
} >"$work/users"
sed "/^groups:/e cat '$work/users'" "$CLIENT_SITE/site.yaml" >"$SITE/site.yaml"
cp "$INSTALL/policies/org.callsign.examples.organisation.jar" "$SITE/deploy/organisation.jar"

"$INSTALL/bin/callsign" start "$SITE" >"$work/log" 2>&1 &
await_line "$work/log" 'Callsign is ready'

node .ci/console/drive.js || {
  cat "$work/log" >&2
  exit 1
}
for order in 'deactivate sip:chief@' 'de-affiliate sip:ben@' 'end the call' 'cancel the emergency' 'roll back'; do
  grep -q "Order from 127.0.0.1 to $order.*: done" "$work/log"
done
kill $!
wait $!
# The jar was broken on purpose.
if grep -v 'organisation.jar is refused' "$work/log" | grep -F -e ERROR -e "$(cat "$SITE/data/admin.token")"; then
  exit 1
fi
