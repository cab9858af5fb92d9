package chart

import (
	"fmt"
	"image"
	"testing"

	"admmlab/scenarios"
)

// runOf returns a set-up after some iterations.
func runOf(tb testing.TB, setup scenarios.Setup, iterations int) Run {
	tb.Helper()
	e, err := setup.Resolve()
	if err != nil {
		tb.Fatal(err)
	}
	started, err := e.Start(tb.Context(), nil, nil)
	if err == nil {
		err = started.Run.Solve(tb.Context(), iterations, nil)
	}
	if err != nil {
		tb.Fatal(err)
	}
	return Run{Snapshot: started.Run.Snapshot(), Method: e.Solver.Info, View: started.View}
}

// BenchmarkPanels shows that the cost of a frame does not grow with the run.
func BenchmarkPanels(b *testing.B) {
	for _, scenario := range scenarios.All() {
		for _, iterations := range []int{1000, 100_000} {
			if iterations > 20*scenario.Iterations {
				continue
			}
			run := runOf(b, scenarios.Setup{Scenario: scenario.ID, Preset: scenario.Presets[0].ID}, iterations)
			for panel := range Panels {
				b.Run(fmt.Sprintf("%s/%d/panel %d", scenario.ID, iterations, panel+1), func(b *testing.B) {
					painter, img := Painter{Panel: panel}, image.NewRGBA(image.Rect(0, 0, 480, 300))
					for b.Loop() {
						painter.Paint(img, 1, Light(), run)
					}
				})
			}
		}
	}
}
