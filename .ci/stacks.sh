#!/usr/bin/env bash
# The checks that `./task test` cannot make on one adapter, or has no time for. `./task check-stacks` runs this.
set -euo pipefail
cd "$(dirname "$0")/.."

check() {
  deno test -A --no-check "$@"
}

echo "Chromium"
check tests/stacks/chromium_check.ts

echo "Deno on SwiftShader"
manifest=${SWIFTSHADER:-$(deno run -A --no-check tests/stacks/find_swiftshader.ts)}
# Older Vulkan loaders know only the second name.
VK_DRIVER_FILES=$manifest VK_ICD_FILENAMES=$manifest check tests/stacks/{swiftshader,changes}_check.ts \
  tests/render/{animation,reference,roles,smooth}_test.ts \
  tests/shadows/{clusters,deferred,exact/beams,exact/bins,mask,pitfalls}_test.ts \
  tests/engines/draw_test.ts

echo "Every pair of settings, random scenes and random changes, on the default adapter"
check tests/stacks/{pairs,random,changes}_check.ts
