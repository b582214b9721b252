package soundfile

import (
	"os"

	"golang.org/x/sys/unix"
)

// startWriteback has the disk begin on part of a file, so that the final sync finds little left to do.
// It is only a hint: the sync reports any failure.
func startWriteback(file *os.File, from, length int64) {
	if raw, err := file.SyscallConn(); err == nil {
		_ = raw.Control(func(fd uintptr) { _ = unix.SyncFileRange(int(fd), from, length, unix.SYNC_FILE_RANGE_WRITE) })
	}
}
