//go:build !linux

package soundfile

import "os"

func startWriteback(*os.File, int64, int64) {}
