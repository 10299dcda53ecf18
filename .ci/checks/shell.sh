#!/usr/bin/env bash
# Lints every shell script in the project.
# Debian packages: shellcheck
set -euo pipefail

git grep -lzE --untracked '^#!(/usr/bin/env |/bin/)(ba)?sh' -- ':!*.md' ':!*.java' | xargs -0 shellcheck --external-sources
