#!/usr/bin/env bash
# Benches a base commit and the working tree on this machine, writes a report of both, and exits 1 on a regression.
# Usage: gate.sh BASE [BENCH FLAGS…]. The flags default to --quick --samples 6. Everything is written under out/gate.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
cd "$root"
if ! base=$(git rev-parse --quiet --verify "${1:-}^{commit}"); then
  echo "error: \"${1:-}\" is not a commit here. Give the one to compare against, as in ./task gate main" >&2
  exit 2
fi
shift
[ $# -gt 0 ] || set -- --quick --samples 6

out=$root/out/gate
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
git clone --quiet --no-checkout --shared "$root" "$work/base"
git -C "$work/base" checkout --quiet --detach "$base"

# Each is benched from its own folder, so that its results name its own commit and use its own copy of a scene.
bench() {
  (cd "$1" && INIT_CWD=$1 deno task --quiet bench "${@:2}" >/dev/null)
}

if [[ $(cd "$work/base" && deno task --quiet bench --help) == *--take-turns* ]]; then
  mkdir "$work/turns"
  # However one ends, the other must not wait for it.
  in_turn() {
    trap 'touch "$work/turns/gone"' EXIT
    bench "$@" --take-turns "$work/turns"
  }
  (in_turn "$work/base" "$@" --out-dir "$out/base" 2>"$work/base.log") &
  status=0
  (in_turn "$root" "$@" --out-dir "$out/head") || status=$?
  wait $! || { status=$? && echo "The base's bench failed:" && cat "$work/base.log"; } >&2
  [ "$status" -eq 0 ] || exit "$status"
else
  echo "warning: the base cannot take turns, so it runs first, and only a large slowdown will show." >&2
  bench "$work/base" "$@" --out-dir "$out/base"
  bench "$root" "$@" --out-dir "$out/head"
fi

export INIT_CWD=$root
deno task --quiet report "$out/base/results.json" "$out/head/results.json" --out "$out/report.html"
deno task --quiet track "$out/base/results.json" "$out/head/results.json" | tee "$out/summary.md"
