package parts

import "golang.org/x/sys/windows"

// drives lists the top folder of each drive.
func drives() (roots []string) {
	present, _ := windows.GetLogicalDrives() // on failure there are none to list
	for i := range 26 {
		if present>>i&1 == 1 {
			roots = append(roots, string(rune('A'+i))+`:\`)
		}
	}
	return roots
}
