#!/usr/bin/env bash
# As a new operator would: unpack the archive elsewhere, make a home, then write, build and deploy a policy.
# Debian packages: systemd
set -euo pipefail
source .ci/servers.sh

install="$work/some where"
mkdir "$install"
tar -xzf run/distribution/target/callsign-*.tar.gz --strip-components 1 -C "$install"
cd "$work"
ln -s "$install/bin/callsign" callsign

./callsign init home
use_free_ports home
./callsign start home >log 2>&1 &
await_line log 'Callsign is ready'

./callsign policy new night-shift
mvn -B -f night-shift package >build.log || { cat build.log; exit 1; }
grep 'Tests run: 2, Failures: 0, Errors: 0' build.log
cp night-shift/target/night-shift.jar home/deploy/
await_line log 'deploy/night-shift.jar is in force'

kill $!
wait $!

for jar in "$install"/bundle/*.jar; do
  grep -qF "\"bundle/${jar##*/}\"" "$install/index.xml" || { echo "index.xml lacks $jar" >&2; exit 1; }
done
grep -q sqlite-jdbc "$install/THIRD-PARTY.txt"

sed "s|/opt/callsign/bin|$work|" "$install/systemd/callsign.service" >callsign.service
systemd-analyze verify --man=no ./callsign.service
