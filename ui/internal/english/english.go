// Package english tells Fyne that the program speaks English, before Fyne's own start-up looks.
// Under LANG=C.UTF-8, Fyne would otherwise log three lines of error from every subcommand.
// Go initialises packages in order of import path, so this one comes first.
package english

import "os"

func init() { _ = os.Setenv("LANGUAGE", "en") }
