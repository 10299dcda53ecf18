#!/usr/bin/env bash
# The store's contract, and standby nodes as real processes, on a real PostgreSQL.
# Debian packages: postgresql pgbouncer kamailio
set -euo pipefail

.ci/with-postgres mvn -B -q -Dquick -pl run/itest -am verify -Ditest.forks=1 -Dtest='Postgres*Test' -Dit.test='Postgres*IT'
