package study_test

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"math/rand/v2"
	"os"
	"os/exec"
	"runtime"
	"strconv"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/mat"

	"admmlab/scenarios"
	"admmlab/scenarios/internal/testrun"
	"admmlab/scenarios/study"
)

// controlFamily has chains of masses that differ only in where they start.
func controlFamily(b testing.TB, count int) *study.Family {
	const states, steps = 4, 14
	n, dynamics := (steps+1)*states+steps, (steps+1)*states
	p, a := mat.NewDense(n, n, nil), mat.NewDense(dynamics+steps, n, nil)
	for j := range n {
		p.Set(j, j, 1)
		a.Set(j, j, 1)
	}
	step := mat.NewDense(states, states, []float64{1, 0, .3, 0, 0, 1, 0, .3, -.6, .3, .9, 0, .3, -.6, 0, .9})
	for k := range steps {
		a.Slice((k+1)*states, (k+2)*states, k*states, (k+1)*states).(*mat.Dense).Scale(-1, step)
		a.Set((k+1)*states+2, dynamics+k, -0.3)
	}
	members, random := make([]study.Member, count), rand.New(rand.NewPCG(1, 0))
	for i := range members {
		lower, upper := mat.NewDense(n, 1, nil), mat.NewDense(n, 1, nil)
		for row := range n {
			if row < states {
				lower.Set(row, 0, random.NormFloat64())
				upper.Set(row, 0, lower.At(row, 0))
			} else if row >= dynamics {
				lower.Set(row, 0, -0.5)
				upper.Set(row, 0, 0.5)
			}
		}
		data := scenarios.Data{"P": p, "q": mat.NewDense(n, 1, nil), "A": a, "l": lower, "u": upper}
		members[i].Name = strconv.Itoa(i)
		members[i].Experiment, members[i].Err = scenarios.Setup{Scenario: "qp", Preset: "osqp", Data: data}.Resolve()
	}
	family, err := study.NewFamily(members)
	if err != nil {
		b.Fatal(err)
	}
	return family
}

func TestSharingAFactorisationChangesNoResult(t *testing.T) {
	family := controlFamily(t, 6)
	together, err := family.Run(t.Context(), family.Lead, 500, func() {})
	if err != nil {
		t.Fatal(err)
	}
	for i, m := range family.Members {
		alone := testrun.Begin(t, scenarios.Setup{Scenario: "qp", Preset: "osqp", Data: m.Data}).Until(500)
		if got := together.Members[i]; got.Objective != alone.Objective || got.Iteration != alone.Iteration {
			t.Errorf("member %d ends at %g, and alone at %g", i, got.Objective, alone.Objective)
		}
	}
}

func TestAFamilysTuningCanBeCancelled(t *testing.T) {
	family := controlFamily(t, 6)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, instance, _ := family.Prepared(ctx, family.Lead, 0)
	_, err := study.Aim{}.Tune(ctx, family.Lead, instance, family, 4000, func(float64) { cancel() })
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// tuneControl returns the seconds and the bytes that tuning ρ and relax takes.
func tuneControl(b *testing.B, count int) (seconds, memory float64) {
	var before, after runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&before)
	began, family := time.Now(), controlFamily(b, count)
	_, instance, _ := family.Prepared(b.Context(), family.Lead, 0)
	tuning, err := study.Aim{Vary: []string{"rho", "relax"}}.Tune(b.Context(), family.Lead, instance, family, 4000, nil)
	if err != nil || tuning.After == nil {
		b.Fatal(tuning, err)
	}
	seconds = time.Since(began).Seconds()
	runtime.GC()
	runtime.ReadMemStats(&after)
	runtime.KeepAlive(tuning)
	return seconds, float64(after.HeapAlloc) - float64(before.HeapAlloc)
}

// BenchmarkFamilyTenTimesAsLarge should take at most ten times the time and the memory.
func BenchmarkFamilyTenTimesAsLarge(b *testing.B) {
	for b.Loop() {
		seconds, memory := tuneControl(b, 30)
		moreSeconds, moreMemory := tuneControl(b, 300)
		b.ReportMetric(moreSeconds/seconds, "times-as-long")
		b.ReportMetric(moreMemory/memory, "times-the-memory")
	}
}

// BenchmarkFamilyAgainstOSQP needs the Python that PYTHON names, or else python3, to have osqp.
func BenchmarkFamilyAgainstOSQP(b *testing.B) {
	var problems []map[string][]float64
	for _, m := range controlFamily(b, 30).Members {
		problem := map[string][]float64{}
		for name, array := range m.Data {
			problem[name] = array.RawMatrix().Data
		}
		problems = append(problems, problem)
	}
	input, _ := json.Marshal(problems)
	for b.Loop() {
		grid := exec.Command(cmp.Or(os.Getenv("PYTHON"), "python3"), "../../scripts/osqp_grid.py")
		grid.Stdin = bytes.NewReader(input)
		output, err := grid.Output()
		theirs, notANumber := strconv.ParseFloat(strings.TrimSpace(string(output)), 64)
		if err != nil || notANumber != nil {
			b.Skip("OSQP could not be run: ", err)
		}
		ours, _ := tuneControl(b, 30)
		b.ReportMetric(ours/theirs, "ours/grid")
	}
}
