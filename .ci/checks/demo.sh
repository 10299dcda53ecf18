#!/usr/bin/env bash
# The demo from the archive, on a Java runtime without a compiler. clone.sh runs it from the source.
set -euo pipefail
source .ci/servers.sh

unpack_archive "$work/unpacked"
modules=java.se,jdk.crypto.ec,jdk.httpserver,jdk.management,jdk.net,jdk.unsupported,jdk.zipfs
"${JAVA_HOME:+$JAVA_HOME/bin/}jlink" --add-modules "$modules" --output "$work/jre"
cd "$work"
JAVA_HOME=$work/jre unpacked/bin/callsign demo | tee story
grep -q '^All went as told' story
