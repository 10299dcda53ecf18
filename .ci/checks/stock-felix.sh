#!/usr/bin/env bash
# Runs the recipe for stock Apache Felix, exactly as docs/operating.md gives it.
set -euo pipefail
source .ci/servers.sh

export CALLSIGN=$PWD/run/distribution/target/callsign SITE=$work/home

# Felix's own launcher and the configuration that comes in its jar, laid out as in its download, less the Gogo shell.
felix=$work/felix-framework-7.0.5
mkdir -p "$felix"/{bin,bundle,conf}
cp "$CALLSIGN/bin/felix.jar" "$felix/bin/"
(cd "$felix/conf" && jar -xf ../bin/felix.jar config.properties)

"$CALLSIGN/bin/callsign" init "$SITE"
use_free_ports "$SITE"

recipe=$(sed -n '/^cd felix-framework/,/^java /p' docs/operating.md)
(cd "$work" && exec bash -euc "${recipe/$'\n'java /$'\n'exec java }") </dev/null >"$work/log" 2>&1 &
await_line "$work/log" 'Callsign is ready'

cp "$CALLSIGN/policies/org.callsign.examples.organisation.jar" "$SITE/deploy/"
await_line "$work/log" 'deploy/org.callsign.examples.organisation.jar is in force'
kill $!
wait $! || (($? == 143))
if grep -E 'ERROR|Exception' "$work/log"; then
  exit 1
fi
