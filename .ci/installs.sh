#!/usr/bin/env bash
# Installs the `sundial` command from a tarball and from a clone, and runs each outside the checkout.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# Shows a command's output only if it fails.
quietly() {
  "$@" >"$work/log" 2>&1 || { cat "$work/log" && return 1; }
}

install() {
  quietly deno install -g -RWE --allow-run -n sundial --root "$work/$1-home" "${@:2}"
}

# The install has no network permission, so `view` has to start itself again with it.
serves() {
  local url='' server
  mkfifo address
  "$1" view --no-open --port 0 >address 2>"$work/log" &
  server=$!
  read -r url <address || { cat "$work/log" && return 1; }
  deno eval 'Deno.exit(Number(!(await fetch(Deno.args[0])).ok))' "$url" || { kill "$server" && return 1; }
  kill "$server"
  wait "$server" || true
}

try() {
  local sundial=$work/$1-home/bin/sundial
  mkdir "$work/$1 results"
  cd "$work/$1 results"
  quietly "$sundial" render forest --size 320x180 --preset exact --out lit.png
  quietly "$sundial" compare yard --size 320x180 --vary cascades=1,3 --out sheet.png
  quietly "$sundial" bench --size 320x180 --vary split=uniform,log --views 1 --samples 2
  quietly "$sundial" view yard --out-dir site
  for file in site/main.js lit.png sheet.png out/results.json out/report.html out/street-split.png; do
    [ -s "$file" ] || { echo "The install from a $1 wrote no $file." && return 1; }
  done
  serves "$sundial"
  echo "The install from a $1 runs render, compare, bench and view."
}

cd "$root"
quietly deno pack --allow-dirty -o "$work/sundial.tgz"
cd "$work"
tar xzf sundial.tgz
install tarball package/src/cli/main.js
try tarball

git clone --quiet "file://$root" "$work/checkout"
cd "$work/checkout"
install clone --config deno.json src/cli/main.ts
try clone
