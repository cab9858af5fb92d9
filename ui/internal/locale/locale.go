// Package locale gives Fyne a language when the locale, such as C.UTF-8, names
// none. Fyne otherwise logs an error as it loads, even for a command that never
// opens a window.
//
// That happens before main runs, so this must too. Go initialises packages in the
// order of their import paths, which puts admmlab before fyne.io.
package locale

import (
	"cmp"
	"os"
	"strings"
)

func init() {
	name, _, _ := strings.Cut(cmp.Or(os.Getenv("LC_ALL"), os.Getenv("LC_MESSAGES"), os.Getenv("LANG")), ".")
	if name == "" || name == "C" || name == "POSIX" {
		os.Setenv("LC_ALL", "en_GB.UTF-8")
	}
}
