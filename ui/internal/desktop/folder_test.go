package desktop

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/adrg/xdg"
)

func TestALaunchersFolderGivesWayToDocumentsOrHome(t *testing.T) {
	home, documents, chosen := t.TempDir(), t.TempDir(), t.TempDir()
	program, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	stdin := os.Stdin
	t.Cleanup(func() {
		os.Stdin = stdin
		xdg.Reload()
	})
	os.Stdin, xdg.Home, xdg.UserDirs.Documents = nil, home, documents // with no terminal
	expect := func(working, want string) {
		t.Helper()
		t.Chdir(working)
		if got := Folder(); !isSame(got, want) {
			t.Errorf("started in %s: %s, not %s", working, got, want)
		}
	}
	root := filepath.VolumeName(home) + string(filepath.Separator)
	expect(chosen, chosen)
	for _, working := range []string{root, home, filepath.Dir(program)} {
		expect(working, documents)
	}
	xdg.UserDirs.Documents = filepath.Join(home, "missing")
	expect(root, home)
}
