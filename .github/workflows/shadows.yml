# Benches a pull request against its base, on a runner with no GPU. `./task gate main` does the same anywhere.
# It also runs `doctor` and a quick bench on Windows and macOS.
name: Shadows

on:
  pull_request:

permissions:
  contents: read

jobs:
  gate:
    runs-on: ubuntu-latest
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - name: Install a software Vulkan driver
        run: sudo apt-get update && sudo apt-get install -y --no-install-recommends mesa-vulkan-drivers libvulkan1
      - name: Bench base and head, and gate
        env:
          BASE: ${{ github.event.pull_request.base.sha }}
        run: ./task gate "$BASE"
      - name: Write the job summary
        if: ${{ !cancelled() && hashFiles('out/gate/summary.md') != '' }}
        run: cat out/gate/summary.md >> "$GITHUB_STEP_SUMMARY"
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: shadow-report
          path: out/gate

  platforms:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - name: Check the adapter
        run: ./task doctor
      - name: Run a quick bench
        if: ${{ !cancelled() }}
        run: ./task bench --quick
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: bench-${{ matrix.os }}
          path: out
