// Package fyneenv sets what Fyne reads from the environment as it starts up.
// Go initialises packages in order of import path, so this one comes before Fyne's.
package fyneenv

import "os"

func init() {
	// The program speaks English. Under LANG=C.UTF-8, Fyne would log three lines of error from every subcommand.
	_ = os.Setenv("LANGUAGE", "en")
	// Fyne keeps a texture for every text that it has shown, for a minute. A drag makes hundreds a second.
	_ = os.Setenv("FYNE_CACHE", "14s")
}
