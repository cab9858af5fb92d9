package scenarios_test

import (
	"encoding/json"
	"fmt"
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/stat"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/scenarios"
	"admmlab/scenarios/internal/testrun"
)

// The settings are ones that converge, since no two programs can agree on a chaotic run.
var workloads = []struct {
	line       string
	iterations int
}{
	{"l0-regression p=40 n=100 beta=0.1", 40_000},
	{"l0-regression p=256 n=1024 k=20 beta=0.1", 12_000},
	{"box-qp n=500 m=100 beta=0.001", 30_000},
	{"violations m=500 n=1000 k=100", 6000},
	{"sparse-recovery p=500 n=2000 k=50", 2500},
	{"piecewise-constant n=10000 k=49 rho=200", 10_000},
	{"concave-ball p=1000 n=3000", 1000},
	{"feature-selection p=100 n=7000", 150},
	{"segmentation mpec-epm size=128", 60},
	{"impulse-denoising size=256", 30},
	{"impulse-denoising mpec-adm size=256", 30},
	{"impulse-denoising size=251", 30},
	{"robust-pca m=100 d=100", 1000},
	{"robust-pca m=1000 d=1000", 5},
	{"pv-placement feeder=large", 4000},
}

type timedRun struct {
	Seconds, Objective float64
	X                  []float64
}

// inGo times what admmlab run does, history included, once the data exist.
func inGo(b *testing.B, e scenarios.Experiment, iterations int) (timedRun, engine.Settings) {
	runtime.GC()
	began := time.Now()
	started, err := e.Start(b.Context(), nil, nil)
	if err == nil {
		err = started.Run.Solve(b.Context(), iterations, nil)
	}
	seconds := time.Since(began).Seconds()
	if err != nil || started.Run.Iteration() != iterations {
		b.Fatalf("the run stopped early: %v", err)
	}
	end := started.Run.Snapshot()
	return timedRun{seconds, end.Objective, end.X}, end.Initial
}

func inNumPy(
	b *testing.B, e scenarios.Experiment, path string, settings engine.Settings, iterations int,
) (run timedRun) {
	values := map[string]float64{}
	for _, p := range settings.Params() {
		values[p.Key] = settings.Get(p.Key)
	}
	text, _ := json.Marshal(values)
	text = testrun.Python(b, "baseline.py", e.Scenario.ID, path, fmt.Sprint(iterations), string(text))
	if err := json.Unmarshal(text, &run); err != nil {
		b.Fatal(err)
	}
	return run
}

// BenchmarkAgainstNumPy takes the quickest of three runs on each side, and fails if their results differ.
func BenchmarkAgainstNumPy(b *testing.B) {
	var ratios []float64
	for _, w := range workloads {
		b.Run(w.line, func(b *testing.B) {
			words := strings.Fields(w.line)
			setup := scenarios.Setup{Scenario: words[0], Set: append(words[1:], "tol=0")}
			if !strings.Contains(words[1], "=") {
				setup.Solver, setup.Set = words[1], setup.Set[1:]
			}
			e, err := setup.Resolve()
			if err != nil {
				b.Fatal(err)
			}
			generated := e.Scenario.Generate(e.Problem)
			e.Data = scenarios.Data{}
			for _, name := range e.Scenario.Missing(nil) {
				e.Data[name] = generated[name]
			}
			path, ours, theirs, apart := testrun.FileOfArrays(b, e.Data), math.Inf(1), math.Inf(1), 0.0
			for range 3 {
				own, settings := inGo(b, e, w.iterations)
				other := inNumPy(b, e, path, settings, w.iterations)
				ours, theirs = min(ours, own.Seconds), min(theirs, other.Seconds)
				if apart = max(linalg.Distance(own.X, other.X)/linalg.Norm(other.X),
					math.Abs(own.Objective/other.Objective-1)); !(apart < 1e-6) {
					b.Fatalf("the results differ by %g of their size", apart)
				}
			}
			ratios = append(ratios, theirs/ours)
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(ours, "Go-s")
			b.ReportMetric(theirs, "NumPy-s")
			b.ReportMetric(theirs/ours, "times-faster")
			b.ReportMetric(math.Log10(apart+1e-17), "log10-difference")
		})
	}
	if ratios != nil {
		fmt.Printf("against NumPy: geometric mean %.2f times faster, and %.2f at worst\n",
			stat.GeometricMean(ratios, nil), slices.Min(ratios))
	}
}
