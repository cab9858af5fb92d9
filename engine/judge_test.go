package engine

import (
	"fmt"
	"math"
	"testing"
)

func TestSteadyOrbitOscillatesWithItsPeriod(t *testing.T) {
	for _, period := range []float64{3, 8, 12.5, 29.4, 150} {
		v := solve(t, start(t, spiral, "beta=1", fmt.Sprint("period=", period)), 10_000).Verdict
		if v.Status != Oscillating || math.Abs(v.Period-period) > 0.002*period {
			t.Errorf("period %g: %v with period %g", period, v.Status, v.Period)
		}
	}
}

func TestDampedSwingsNeverOscillate(t *testing.T) {
	for _, period := range []float64{2.1, 3, 7.3, 12.5, 29.4, 61, 400} {
		for _, decay := range []float64{1e-2, 1e-3, 1e-4, 1e-5} {
			r := start(t, spiral, fmt.Sprint("beta=", 1-decay), fmt.Sprint("period=", period))
			for iteration := 200; iteration < 10_000; iteration += iteration / 20 {
				if s := solve(t, r, iteration); s.Verdict.Status == Oscillating {
					t.Fatalf("period %g, decay %g: oscillating at iteration %d", period, decay, iteration)
				}
			}
		}
	}
}

func TestVerdictsOnScriptedRuns(t *testing.T) {
	sign := func(t int) float64 { return float64(1 - 2*(t%2)) }
	for _, c := range []struct {
		name   string
		script func(t int) Measures
		want   Verdict
	}{
		{"a two-point cycle under a flat objective", func(t int) Measures {
			return Measures{Objective: 8, Step: 2, Residual: 1, Swing: sign(t)}
		}, Verdict{Status: Oscillating, Period: 2}},
		{"the same while the method raises its penalty", func(t int) Measures {
			return Measures{Objective: 8, Step: 2, Residual: 1, Swing: sign(t), Penalty: float64(t)}
		}, Verdict{}},
		{"a point at rest that is not a solution", func(int) Measures {
			return Measures{Residual: 1, Swing: 1}
		}, Verdict{Status: Stalled}},
		{"the same with rounding noise", func(t int) Measures {
			return Measures{Residual: 1, Step: 1e-15, Swing: 1 + 1e-15*sign(t)}
		}, Verdict{Status: Stalled}},
		{"a sublinear crawl", func(t int) Measures {
			r := 1 / math.Sqrt(float64(t))
			return Measures{Residual: r, Step: r, Swing: r}
		}, Verdict{Shrinking: true}},
	} {
		v := solve(t, start(t, scripted(1, func(t int, _ State) Measures { return c.script(t) })), 1000).Verdict
		if v.Status != c.want.Status || v.Period != c.want.Period || v.Shrinking != c.want.Shrinking {
			t.Errorf("%s: got %+v, want %+v", c.name, v, c.want)
		}
	}
}

func TestAChangeWithdrawsTheVerdict(t *testing.T) {
	r := start(t, spiral, "beta=1")
	before := solve(t, r, 2000).Verdict.Status
	if err := r.Change("period", 9, false); err != nil {
		t.Fatal(err)
	}
	if after := r.Verdict().Status; before != Oscillating || after != Undecided {
		t.Errorf("%v and then %v", before, after)
	}
}
