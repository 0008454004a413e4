#!/usr/bin/env bash
# Uses the HTML report in headless Chromium.
set -euo pipefail
cd "$(dirname "$0")/../.."

if [ -z "${CHROMIUM:-}" ] && ! command -v chromium chromium-browser google-chrome >/dev/null; then
  bash .ci/apt.sh chromium fonts-dejavu fonts-liberation
fi

bash .ci/js/install.sh
node --test --test-reporter spec .ci/js/report.test.js
