#!/usr/bin/env bash
# Usage: scripts/package.sh FYNE ARCHIVE
# Has the Fyne tool make the Linux archive, then adds the licence notices and the manual.
set -euo pipefail
fyne=$(realpath "$1") archive=$(realpath -m "$2")
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT

# The tool wants FyneApp.toml beside Go source, and rewrites it, so it works on copies.
go build -ldflags '-s -w' -o "$stage/apzexplorer" ./cmd/apzexplorer
cp --parents FyneApp.toml assets/icon.png "$stage"
cp cmd/apzexplorer/main.go "$stage"
(cd "$stage" && XZ_OPT=-0 "$fyne" package --os linux --executable "$stage/apzexplorer")

mkdir -p "$stage/unpacked" "$(dirname "$archive")"
tar -xf "$stage/apzexplorer.tar.xz" -C "$stage/unpacked"
root=$stage/unpacked/apzexplorer
cp -r README.md docs "$root"
cp scripts/archive.mk "$root/Makefile"

scripts/notices.sh >"$root/NOTICES.txt"

tar --owner=0 --group=0 -cJf "$stage/final.tar.xz" -C "$stage/unpacked" apzexplorer
mv "$stage/final.tar.xz" "$archive"
echo "Wrote $2"
