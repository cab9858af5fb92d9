package testrun

import (
	"os"
	"path/filepath"
	"testing"

	"admmlab/scenarios"
)

// Imported returns a set-up on a user's files.
func Imported(t testing.TB, request scenarios.Request, setup scenarios.Setup) scenarios.Setup {
	t.Helper()
	files, err := request.Read()
	if err == nil {
		setup, err = files.Into(t.Context(), setup)
	}
	if err != nil {
		t.Fatal(err)
	}
	return setup
}

// FileOf writes a temporary file, and returns its path.
func FileOf(t testing.TB, content string) string {
	path := filepath.Join(t.TempDir(), "data.csv")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// PublicData returns the path of a file that may not be redistributed, from the folder that ADMMLAB_DATA names.
// Without that variable, the test is skipped.
func PublicData(t testing.TB, name string) string {
	folder := os.Getenv("ADMMLAB_DATA")
	if folder == "" {
		t.Skipf("set ADMMLAB_DATA to a folder that holds %s", name)
	}
	return filepath.Join(folder, name)
}
