package desktop

import (
	"strings"

	"github.com/inconshreveable/mousetrap"
	"golang.org/x/sys/windows"
)

func startedByExplorer() bool { return mousetrap.StartedByExplorer() }

// ShowIfUnseen puts an error in a message box if nobody could read it on the standard error: either the program
// has none, or Explorer gave it a console that closes as it exits.
func ShowIfUnseen(failure error) {
	if _, err := windows.GetFileType(windows.Stderr); err == nil && !startedByExplorer() {
		return
	}
	text := windows.StringToUTF16Ptr(strings.ReplaceAll(failure.Error(), "\x00", "")) // it may quote a binary file
	// If this fails too, there is no other way to tell.
	_, _ = windows.MessageBox(0, text, windows.StringToUTF16Ptr("ADMM Lab cannot start"),
		windows.MB_ICONERROR|windows.MB_SETFOREGROUND)
}
