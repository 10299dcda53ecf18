#!/usr/bin/env bash
# Plays the SIPp story, the main job first, against stock Apache Felix set up exactly as docs/operating.md says.
# Debian packages: sip-tester
set -euo pipefail

serve() {
  local felix=$work/felix-framework-7.0.5 recipe
  export CALLSIGN=$PWD/run/distribution/target/callsign SITE=$1
  recipe=$(sed -n '/^cd felix-framework/,/^java /p' docs/operating.md)

  # Felix's own launcher and the configuration that comes in its jar, laid out as in its download, less the Gogo shell.
  mkdir -p "$felix"/{bin,bundle,conf}
  cp "$CALLSIGN/bin/felix.jar" "$felix/bin/"
  (cd "$felix/conf" && jar -xf ../bin/felix.jar config.properties)

  cd "$work"
  exec bash -euc "${recipe/$'\n'java /$'\n'exec java }"
}

source .ci/sipp/story.sh
if grep -E 'ERROR|Exception' "$work/server.log"; then
  exit 1
fi
