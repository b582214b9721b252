#!/usr/bin/env bash
# Usage: scripts/fuzz.sh TIME
# Runs every fuzz target for that long. Go keeps what fails under testdata/fuzz, where it becomes a test.
set -euo pipefail
grep -rEo --include='*_test.go' '^func Fuzz\w+' . | sort | while IFS=: read -r file declaration; do
	go test "$(dirname "$file")" -run '^$' -fuzz "^${declaration#func }\$" -fuzztime "$1" -fuzzminimizetime 5s
done
