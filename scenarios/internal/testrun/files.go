package testrun

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"admmlab/scenarios"
)

// Imported returns a set-up on a user's files.
func Imported(t testing.TB, request scenarios.Request, setup scenarios.Setup) scenarios.Setup {
	t.Helper()
	files, err := request.Read()
	must(t, err)
	setup, err = files.Into(t.Context(), setup)
	must(t, err)
	return setup
}

// FileOf writes a temporary file, and returns its path.
func FileOf(t testing.TB, content string) string {
	path := filepath.Join(t.TempDir(), "data.csv")
	must(t, os.WriteFile(path, []byte(content), 0o600))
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

// FromArrays completes a set-up with its data written to files and read again, so that they get a suggestion.
func FromArrays(t testing.TB, setup scenarios.Setup) scenarios.Setup {
	t.Helper()
	var request scenarios.Request
	for name, array := range setup.Data {
		request.Sources = append(request.Sources, name+"="+FileOfMatrix(t, array))
	}
	return Imported(t, request, setup)
}

// FileOfMatrix returns the path of a new CSV file that holds a matrix.
func FileOfMatrix(t testing.TB, m *mat.Dense) string {
	var text strings.Builder
	for i := range m.RawMatrix().Rows {
		fmt.Fprintln(&text, strings.Trim(fmt.Sprint(m.RawRowView(i)), "[]"))
	}
	return FileOf(t, strings.ReplaceAll(text.String(), " ", ","))
}

// OnNamedData begins a scenario on inputs that it reads from files, as a user would give them.
func OnNamedData(t testing.TB, scenario string, data scenarios.Data, set ...string) Trial {
	t.Helper()
	return Begin(t, FromArrays(t, scenarios.Setup{Scenario: scenario, Data: data, Set: set}))
}

// Outcome runs to the end, and returns the answer and whether the lab calls it solved.
func (tr Trial) Outcome() (scenarios.Solution, bool) {
	end := tr.Until(tr.Iterations)
	a := tr.Assessment()
	return a.Answer(end), tr.IsSolved(a)
}

// EachPublicSeries begins a scenario on each table in the public folder series, with no setting touched.
func EachPublicSeries(t *testing.T, scenario string, test func(t *testing.T, tr Trial)) {
	paths, _ := filepath.Glob(filepath.Join(PublicData(t, "series"), "*.csv"))
	if paths == nil {
		t.Skip("the folder series holds no CSV file")
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			request := scenarios.Request{Sources: []string{path}}
			test(t, Begin(t, Imported(t, request, scenarios.Setup{Scenario: scenario})))
		})
	}
}
