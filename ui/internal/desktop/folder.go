package desktop

import (
	"os"
	"path/filepath"
	"slices"

	"github.com/adrg/xdg"
	"golang.org/x/term"
)

// Folder is where to look for the user's files at first: the working folder if the user chose it,
// and otherwise their Documents, or else their home.
func Folder() string {
	working, err := os.Getwd()
	fromTerminal := term.IsTerminal(int(os.Stdin.Fd())) && !startedByExplorer()
	if err == nil && (fromTerminal || !isLaunchersFolder(working)) {
		return working
	}
	for _, folder := range []string{xdg.UserDirs.Documents, xdg.Home} {
		if info, err := os.Stat(folder); err == nil && info.IsDir() {
			return folder
		}
	}
	return working
}

// isLaunchersFolder knows where programs are started: the root by the Finder, the home by Linux's desktops,
// and the program's own folder or the system's by Explorer.
func isLaunchersFolder(folder string) bool {
	usual := []string{filepath.VolumeName(folder) + string(filepath.Separator), xdg.Home}
	if program, err := os.Executable(); err == nil {
		usual = append(usual, filepath.Dir(program))
	}
	if system := os.Getenv("SystemRoot"); system != "" {
		usual = append(usual, system, filepath.Join(system, "System32"))
	}
	return slices.ContainsFunc(usual, func(other string) bool { return isSame(folder, other) })
}

// isSame sees through links, and differences of case.
func isSame(a, b string) bool {
	first, errA := os.Stat(a)
	second, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(first, second)
}
