package trial

import (
	"fmt"
	"strings"
	"testing"

	"admmlab/scenarios"
)

// FromArrays completes a set-up with its data written to files and read again, so that they get a suggestion.
func FromArrays(t testing.TB, setup scenarios.Setup) scenarios.Setup {
	t.Helper()
	var request scenarios.Request
	for name, array := range setup.Data {
		var text strings.Builder
		for i := range array.RawMatrix().Rows {
			fmt.Fprintln(&text, strings.Trim(fmt.Sprint(array.RawRowView(i)), "[]"))
		}
		request.Sources = append(request.Sources, name+"="+FileOf(t, strings.ReplaceAll(text.String(), " ", ",")))
	}
	return Imported(t, request, setup)
}
