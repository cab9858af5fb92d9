package chart

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot/vg"

	"admmlab/engine"
	"admmlab/scenarios"
)

func TestThePatternNamesEveryRowOrThoseThatAreOn(t *testing.T) {
	for _, n := range []int{12, 600} {
		run := runOf(t, scenarios.Setup{Scenario: "feature-selection", Set: []string{fmt.Sprint("n=", n), "k=4"}}, 200)
		for row := range n {
			run.View.Names = append(run.View.Names, fmt.Sprintf("[gene %d]", row))
		}
		var svg bytes.Buffer
		if err := (Sheet{Subject: run, Panels: []Panel{Pattern}}).WriteSVG(&svg, Light()); err != nil {
			t.Fatal(err)
		}
		for row, name := range run.View.Names {
			if want := n == 12 || run.Pattern[row] != engine.Off; strings.Contains(svg.String(), name) != want {
				t.Errorf("of %d rows, %s is shown: %v", n, name, !want)
			}
		}
	}
}

func TestCrowdedNamesMoveApartWithinThePlot(t *testing.T) {
	got := spread([]vg.Length{100, 99, 50, 2, 1}, 10, 0, 100)
	if want := []vg.Length{95, 85, 50, 15, 5}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
