//go:build !windows

package desktop

func startedByExplorer() bool { return false }

// ShowIfUnseen does nothing but on Windows.
func ShowIfUnseen(error) {}
