package scenarios_test

import (
	"runtime"
	"strings"
	"testing"

	"admmlab/scenarios"
	"admmlab/scenarios/internal/testrun"
)

func benchmarkSteps(b *testing.B, setup scenarios.Setup) {
	e, err := setup.Resolve()
	if err != nil {
		b.Fatal(err)
	}
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	started, err := e.Start(b.Context(), nil, nil)
	if err != nil {
		b.Fatal(err)
	}
	started.Run.Step() // the first may be longer than the rest
	runtime.ReadMemStats(&after)
	for b.Loop() {
		if !started.Run.Step() {
			b.Skip("the run diverges")
		}
	}
	b.ReportMetric(float64(b.N)/b.Elapsed().Seconds(), "iterations/s")
	b.ReportMetric(float64(after.TotalAlloc-before.TotalAlloc)/1e6, "set-up-MB")
}

// BenchmarkStep times an iteration of each scenario's first preset, with its history.
func BenchmarkStep(b *testing.B) {
	for _, scenario := range scenarios.All() {
		b.Run(scenario.ID, func(b *testing.B) {
			benchmarkSteps(b, scenarios.Setup{Scenario: scenario.ID, Preset: scenario.Presets[0].ID})
		})
	}
}

// BenchmarkLarge includes two lengths of series, whose ratio shows that the cost is linear.
func BenchmarkLarge(b *testing.B) {
	for _, line := range []string{
		"impulse-denoising mpec-epm size=256", "impulse-denoising mpec-adm size=256",
		"impulse-denoising mpec-epm size=251",
		"trend-filtering mpec-epm n=10000", "trend-filtering mpec-epm n=100000",
	} {
		words := strings.Fields(line)
		b.Run(line, func(b *testing.B) {
			benchmarkSteps(b, scenarios.Setup{Scenario: words[0], Solver: words[1], Set: words[2:]})
		})
	}
}

// BenchmarkSolve times whole runs, from generating the data to the assessed result.
func BenchmarkSolve(b *testing.B) {
	for _, line := range []string{"pv-placement large", "robust-pca recovery", "robust-pca paper-size"} {
		scenario, preset, _ := strings.Cut(line, " ")
		b.Run(line, func(b *testing.B) {
			var memory runtime.MemStats
			for b.Loop() {
				tr := testrun.Begin(b, scenarios.Setup{Scenario: scenario, Preset: preset})
				b.ReportMetric(float64(tr.Until(tr.Iterations).Iteration), "iterations")
				tr.Assessment()
			}
			runtime.ReadMemStats(&memory)
			b.ReportMetric(float64(memory.Sys)/1e6, "peak-MB")
		})
	}
}
