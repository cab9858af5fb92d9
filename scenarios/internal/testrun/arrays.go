package testrun

import (
	"fmt"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"admmlab/scenarios"
)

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
