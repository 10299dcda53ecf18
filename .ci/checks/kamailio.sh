#!/usr/bin/env bash
# Behind Kamailio with the shipped configuration: the main job, and a group call with its roster.
# Debian packages: kamailio
set -euo pipefail

mvn -B -q -Dquick -pl run/itest -am verify -Dtest=None -Dit.test=KamailioCheck
