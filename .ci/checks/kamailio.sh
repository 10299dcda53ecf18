#!/usr/bin/env bash
# Behind Kamailio with the shipped configuration: one server with its clients, and then two that are peers.
# Debian packages: kamailio
set -euo pipefail

mvn -B -q -Dquick -pl run/itest -am verify -Dtest=None -Dit.test='Kamailio*Check'
