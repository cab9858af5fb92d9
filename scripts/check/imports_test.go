package main

import "testing"

func TestImportsRunOneWay(t *testing.T) {
	for _, c := range []struct {
		path, imported string
		allowed        bool
	}{
		{"engine/alm", "gonum.org/v1/gonum/mat", true},
		{"engine/alm", "admmlab/scenarios/picture", false},
		{"scenarios/experiment", "admmlab/scenarios", false},
		{"scenarios/experiment", "admmlab/scenarios/datafile", false},
		{"scenarios/internal/splitting", "admmlab/scenarios/internal/draw", true},
		{"scenarios/internal/splitting", "admmlab/scenarios/internal/boxqp", false},
		{"scenarios/internal/importing", "admmlab/scenarios/internal/splitting", false},
		{"scenarios/study", "admmlab/ui/chart", false},
		{"scenarios/study", "admmlab/scenarios/internal/testrun", false},
		{"ui/chart", "fyne.io/fyne/v2", false},
		{"ui/internal/state", "fyne.io/fyne/v2/widget", false},
		{"ui/internal/widgets", "admmlab/scenarios", false},
		{"ui/internal/theory", "admmlab/ui/internal/state", true},
		{"ui/internal/theory", "admmlab/ui/internal/plots", false},
		{"ui/internal/theory", "admmlab/ui", false},
		{"ui", "admmlab/ui/internal/plots", true},
		{"elsewhere", "admmlab/engine", false},
	} {
		if mayImport(c.path, c.imported) != c.allowed {
			t.Errorf("%s importing %s: want %v", c.path, c.imported, c.allowed)
		}
	}
}
