name: build

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

jobs:
  checks:
    runs-on: ubuntu-24.04
    # The system tests compare with Debian 12's packages. TSan needs to turn ASLR off.
    container:
      image: node:20-bookworm
      options: --init --security-opt seccomp=unconfined
    steps:
      - uses: actions/checkout@v4
        with:
          # The last release is built from the history.
          fetch-depth: 0
      - uses: mamba-org/setup-micromamba@v2
        with:
          init-shell: none
      - run: git config --global --add safe.directory "$PWD" && bash .ci/run

  linux:
    strategy:
      fail-fast: false
      matrix:
        runner: [ubuntu-24.04, ubuntu-24.04-arm]
        libc: [glibc, musl]
        include:
          - libc: glibc
            image: node:20-bookworm
            setup: "true"
          - libc: musl
            image: node:20-alpine
            setup: apk add bash build-base coreutils linux-headers ncurses-terminfo python3
    runs-on: ${{ matrix.runner }}
    steps:
      - uses: actions/checkout@v4
      # By hand, as the runner's own actions do not start in an Alpine container on arm64.
      - run: >
          docker run --init --rm -v "$PWD:/termkey" -w /termkey ${{ matrix.image }}
          sh -c '${{ matrix.setup }} && npm ci && npm test'

  macos:
    strategy:
      fail-fast: false
      matrix:
        runner: [macos-15-intel, macos-15]
    runs-on: ${{ matrix.runner }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: npm ci
      # node-pty is published without the execute bit on its helper.
      - run: find node_modules/node-pty -name spawn-helper -exec chmod +x {} +
      - run: npm test && npm run build:prebuilds
      - uses: actions/upload-artifact@v4
        with:
          name: prebuild-${{ matrix.runner }}
          path: prebuilds
          if-no-files-found: error

  windows:
    strategy:
      fail-fast: false
      matrix:
        runner: [windows-2025, windows-11-arm]
    runs-on: ${{ matrix.runner }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: npm ci
      # With MSVC. The other tests need POSIX's pseudo-terminals.
      - run: npm run build
      - run: npx vitest run --project unit keys.test is.test reports.test recordings.test keymap.test encode.test
      - run: node test/package/conpty.mjs
      - run: npm run build:prebuilds
      - uses: actions/upload-artifact@v4
        with:
          name: prebuild-${{ matrix.runner }}
          path: prebuilds
          if-no-files-found: error

  pack:
    needs: [checks, linux, macos, windows]
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: npm ci
      # Linux's come from zig, for its old glibc. The rest were built on their own platforms.
      - run: npm run build:prebuilds -- linux-x64 linux-arm64
      - uses: actions/download-artifact@v4
        with:
          pattern: prebuild-*
          merge-multiple: true
          path: prebuilds
      # With scripts, packing would replace these prebuilds with cross-compiled ones.
      - run: npm pack --ignore-scripts
      - uses: actions/upload-artifact@v4
        with:
          name: package
          path: "*.tgz"
