package main

import (
	"os"
	"strings"
	"testing"
	"testing/fstest"
)

func TestTheNoticesReachInsideModules(t *testing.T) {
	t.Chdir("../..")
	notices, err := gather("windows", "", nil)
	if err != nil {
		t.Fatal(err)
	}
	text := format(notices)
	for _, want := range []string{
		"\nGo: LICENSE", "github.com/inconshreveable/mousetrap", ": glfw/LICENSE.md", ": licenses/ftl.txt",
		": THIRD_PARTY_LICENSES/Cephes-LICENSE", ": LICENSE-DejaVu", ": LICENSE-SIL", ": theme/font/LICENSE.txt",
		"EmojiOne", "Bigelow & Holmes", "Khronos",
	} {
		if !strings.Contains(text, want) {
			t.Errorf("%q is missing", want)
		}
	}
}

func TestAModuleMustHaveALicenceOfItsOwn(t *testing.T) {
	folder := t.TempDir()
	if err := os.CopyFS(folder, fstest.MapFS{"license.go": {}, "NOTICE": {}, "font/LICENSE": {}}); err != nil {
		t.Fatal(err)
	}
	if notices, err := (&module{folder: folder}).notices(); err == nil {
		t.Errorf("it passes, with %v", notices)
	}
}
