package state

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// These are as the first release wrote them.
func TestAReleasedStoreOpensAndIsKept(t *testing.T) {
	dir := t.TempDir()
	for name, content := range map[string]string{
		"window.json": `{"dark":true,"largeText":false}`,
		"recent.json": `{"files":["/data/a.csv","/data/b.toml"]}` + "\n",
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	s := OpenStore(dir)
	if s.Preferences() != (Preferences{Dark: true}) ||
		!slices.Equal(s.Recent(), []string{"/data/a.csv", "/data/b.toml"}) {
		t.Fatalf("%+v and %q", s.Preferences(), s.Recent())
	}
	s.SetPreferences(Preferences{LargeText: true})
	for i := range 20 {
		s.AddRecent(fmt.Sprint("/data/", i%15))
	}
	s.Close()
	later := OpenStore(dir)
	if later.Preferences() != s.Preferences() || !slices.Equal(later.Recent(), s.Recent()) ||
		len(s.Recent()) != maxRecent {
		t.Errorf("%+v and %q", later.Preferences(), later.Recent())
	}
}

func TestAFailedWriteIsReported(t *testing.T) {
	notAFolder := filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(notAFolder, nil, 0o600); err != nil {
		t.Fatal(err)
	}
	s := OpenStore(notAFolder)
	s.SetPreferences(Preferences{Dark: true})
	s.Close()
	if err := s.Poll(); err == nil || !strings.Contains(err.Error(), "this look will not be remembered") {
		t.Errorf("got %v", err)
	}
}
