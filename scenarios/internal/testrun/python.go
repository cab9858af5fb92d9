package testrun

import (
	"cmp"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"codeberg.org/sbinet/npyio/npz"

	"admmlab/scenarios"
)

// FileOfArrays returns the path of a new .npz file.
func FileOfArrays(t testing.TB, data scenarios.Data) (path string) {
	arrays, path := map[string]any{}, filepath.Join(t.TempDir(), "data.npz")
	for name, m := range data {
		arrays[name] = m
	}
	must(t, npz.Write(path, arrays))
	return path
}

// Python runs one of the project's scripts, with the interpreter that PYTHON names, and returns what it prints.
func Python(t testing.TB, script string, arguments ...string) []byte {
	_, here, _, _ := runtime.Caller(0)
	path := filepath.Join(here, "../../../../scripts", script)
	python := exec.Command(cmp.Or(os.Getenv("PYTHON"), "/usr/bin/python3"), append([]string{path}, arguments...)...)
	python.Env = slices.DeleteFunc(os.Environ(), func(v string) bool {
		return strings.HasPrefix(v, "OPENBLAS_") || strings.HasPrefix(v, "OMP_")
	})
	// Otherwise glibc returns each large temporary to the system, and NumPy pays to have it back.
	python.Env = append(python.Env, "MALLOC_MMAP_THRESHOLD_=33554432", "MALLOC_TRIM_THRESHOLD_=1000000000")
	python.Stderr = os.Stderr
	text, err := python.Output()
	must(t, err)
	return text
}
