package ui

/*
#include <stdlib.h>
#ifdef __GLIBC__
#include <malloc.h>
static void keepFreedMemory(void) {
	mallopt(M_TRIM_THRESHOLD, 16 << 20);
	mallopt(M_MMAP_THRESHOLD, 2 << 20);
}
#else
static void keepFreedMemory(void) {}
#endif
*/
import "C"

// keepFreedMemory stops glibc from handing each frame's old textures back to the system.
// With 1,024 pairs in the Time tab, a drag runs at 53 frames a second with this, and 46 without.
func keepFreedMemory() { C.keepFreedMemory() }
