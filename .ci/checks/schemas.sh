#!/usr/bin/env bash
# Validates the mcptt-info and conference-info bodies that a running server sends to SIPp.
# The standards' schemas are not ours to ship. SCHEMAS names a folder whose all.xsd imports them.
# Debian packages: sip-tester libxml2-utils
set -euo pipefail
schemas=${SCHEMAS:-../shared/schemas}
if [[ ! -d $schemas ]]; then
  echo "Skipped: there is no folder $schemas"
  exit 0
fi
source .ci/sipp/story.sh >/dev/null

# A body or a part runs from the blank line after its Content-Type to a boundary, or to SIPp's next rule.
awk -v work="$work" '
  /^UDP message / { received = /received/ }
  /^--/ { if (file) close(file); file = kind = ""; next }
  file { print > file; next }
  received && /^Content-Type: application\/vnd\.3gpp\.mcptt-info\+xml/ { kind = "mcpttinfo" }
  received && /^Content-Type: application\/conference-info\+xml/ { kind = "conference-info" }
  kind && /^\r?$/ { file = work "/" kind "-" ++count ".xml" }
' "$work"/*.sip

# With no body of a kind, the pattern stays as it is, and xmllint fails on it.
for kind in mcpttinfo conference-info; do
  bodies=("$work/$kind"-*.xml)
  xmllint --nonet --noout --quiet --schema "$schemas/all.xsd" "${bodies[@]}"
  echo "${#bodies[@]} $kind bodies are valid"
done
