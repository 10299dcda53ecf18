#!/usr/bin/env bash
# Checks the layout, the style and the JSDoc types of the console's modules. Needs Node.js 20.19 or later.
set -euo pipefail

npm ci --prefix .ci --no-audit --no-fund --ignore-scripts --silent
PATH=$PWD/.ci/node_modules/.bin:$PATH
pages=bundles/console/src/main/resources

prettier --print-width 120 --log-level warn --check "$pages/**/*.{js,css}" '.ci/console/*.js'
eslint --config .ci/console/eslint.config.js --max-warnings 0 "$pages" .ci/console
tsc --project .ci/console/tsconfig.json
