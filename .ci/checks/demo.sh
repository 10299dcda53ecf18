#!/usr/bin/env bash
# What a newcomer does: clones the project and runs the demo. Then the demo from the archive, on a bare Java runtime.
set -euo pipefail
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

git clone -q "file://$PWD" "$work/a clone"
(cd "$work/a clone" && run/callsign demo) | tee "$work/story"
grep -q '^All went as told' "$work/story"

mkdir "$work/unpacked"
tar -xzf run/distribution/target/callsign-*.tar.gz --strip-components 1 -C "$work/unpacked"
"${JAVA_HOME:+$JAVA_HOME/bin/}jlink" --add-modules java.se,jdk.unsupported,jdk.crypto.ec,jdk.httpserver --output "$work/jre"
(cd / && JAVA_HOME=$work/jre PATH=/usr/bin:/bin "$work/unpacked/bin/callsign" demo) | grep '^All went as told'
