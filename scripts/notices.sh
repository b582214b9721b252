#!/usr/bin/env bash
# Prints the licences of all that goes into the program, for the system that GOOS names.
set -euo pipefail

notice() {
	printf '\n==== %s ====\n\n' "$1"
	cat "$2"
}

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
