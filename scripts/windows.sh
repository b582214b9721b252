#!/usr/bin/env bash
# Usage: scripts/windows.sh ZIP
# Cross-builds for 64-bit Windows, and packs the program with the manual and the licence notices.
set -euo pipefail
archive=$(realpath -m "$1")
stage=$(mktemp -d)
resource=cmd/apzexplorer/icon_windows_amd64.syso # the linker takes any such file that it finds beside the source
trap 'rm -rf "$stage" "$resource"' EXIT
root=$stage/apzexplorer
mkdir -p "$root" "$(dirname "$archive")"

# GLFW gives its windows the icon of this name, and Explorer shows the first that it finds.
icotool --create --raw=assets/icon.png --output="$stage/icon.ico"
echo "GLFW_ICON ICON \"$stage/icon.ico\"" >"$stage/icon.rc"
x86_64-w64-mingw32-windres --output-format=coff "$stage/icon.rc" "$resource"

export CGO_ENABLED=1 GOOS=windows GOARCH=amd64 CC=x86_64-w64-mingw32-gcc
go build -trimpath -ldflags '-s -w -H windowsgui' -o "$root/apzexplorer.exe" ./cmd/apzexplorer
cp -r README.md docs "$root"
scripts/notices.sh >"$root/NOTICES.txt"

(cd "$stage" && zip -qr final.zip apzexplorer)
mv "$stage/final.zip" "$archive"
echo "Wrote $1"
