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

notice() {
	printf '\n==== %s ====\n\n' "$1"
	cat "$2"
}
{
	echo "apzexplorer contains the following software and fonts."
	goroot=$(go env GOROOT)
	for licence in "$goroot/LICENSE" "$goroot/../LICENSE"; do
		[[ ! -f $licence ]] || notice "The Go standard library" "$licence"
	done
	go list -deps -f '{{with .Module}}{{if not .Main}}{{.Path}}@{{.Version}} {{.Dir}}{{end}}{{end}}' ./cmd/apzexplorer | sort -u |
		while read -r module dir; do
			licences=$(cd "$dir" && find . -type f -iregex '.*/\(\(un\)?licen[cs]e\|copying\|notice\)[^/]*' ! -name '*.go' ! -path '*/testdata/*' | sort)
			[[ -n $licences ]] || {
				echo "No licence was found in $module" >&2
				exit 1
			}
			while read -r file; do notice "$module: ${file#./}" "$dir/$file"; done <<<"$licences"
		done
} >"$root/NOTICES.txt"

tar --owner=0 --group=0 -cJf "$stage/final.tar.xz" -C "$stage/unpacked" apzexplorer
mv "$stage/final.tar.xz" "$archive"
echo "Wrote $2"
