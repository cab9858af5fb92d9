package experiment_test

import (
	"flag"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"admmlab/engine"
	"admmlab/engine/stability"
	"admmlab/scenarios"
	"admmlab/scenarios/internal/testrun"
)

var problems = flag.Int("problems", 3, "how many problems of each kind the survey tries")

const (
	settingsPerProblem = 10
	watchedFor         = 4000
)

// calmRuns converge, and each stands for a family of methods.
var calmRuns = []scenarios.Setup{
	{Scenario: "l0-regression", Set: []string{"beta=0.1"}},
	{Scenario: "saddle-2d", Set: []string{"noise=0.2"}},
	{Scenario: "two-block-qp"},
	{Scenario: "sparse-recovery", Set: []string{"penalty=l0"}},
	{Scenario: "trend-filtering", Preset: "no-rest-point", Set: []string{"rho=1e4"}},
	{Scenario: "robust-pca", Set: []string{"m=12", "d=10", "r=1"}},
}

// TestSurveyHowOftenTheEigenvaluesForetellADisturbedRun stops a run just short of its solution, which leaves a
// disturbance, moves the sliders at random, and sees whether the run then stays or leaves.
func TestSurveyHowOftenTheEigenvaluesForetellADisturbedRun(t *testing.T) {
	for _, setup := range calmRuns {
		var tally struct{ stays, leaves, wrong, silent int }
		for seed := range *problems {
			tr := testrun.Begin(t, setup).With("seed="+strconv.Itoa(seed+1), "tol=1e-8")
			probe := probeAtRest(t, tr)
			random := rand.New(rand.NewPCG(uint64(seed), 0))
			for i := 0; i < settingsPerProblem && probe != nil; i++ {
				settings := atRandom(tr, random)
				fate := probe.Examine(t.Context(), settings, stability.ForPicture).Fate
				switch stays := staysUnder(t, tr.Run, settings); {
				case fate == stability.Lost:
					tally.silent++
				case stays != (fate == stability.Stable):
					tally.wrong++
				case stays:
					tally.stays++
				default:
					tally.leaves++
				}
			}
		}
		t.Logf("%-20s %+v", setup.Scenario, tally)
		if right := tally.stays + tally.leaves; right == 0 || 10*tally.wrong > right {
			t.Errorf("%s: %+v", setup.Scenario, tally)
		}
	}
}

// probeAtRest returns nil for a problem on which even the calm settings do not converge.
func probeAtRest(t *testing.T, tr testrun.Trial) *stability.Probe {
	if tr.Until(50000).Verdict.Status != engine.Converged {
		return nil
	}
	rest, err := stability.RestNear(t.Context(), tr.Run)
	if err != nil {
		return nil
	}
	probe, err := rest.Probe(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return probe
}

// atRandom returns settings that the solver accepts, and that never stop.
func atRandom(tr testrun.Trial, random *rand.Rand) engine.Settings {
	for {
		s, _ := tr.Run.Snapshot().Settings.With(engine.Tol, 0)
		for _, key := range []string{engine.Rho, engine.Alpha, engine.Beta, engine.Mu} {
			p, declared := s.Param(key)
			if isDamping := p.Slider.Zero && key == engine.Alpha; declared && !isDamping { // which moves the solution
				s, _ = s.With(key, p.Slider.Value(random.Float64()))
			}
		}
		if tr.Task(tr.Solver).Check(s) == nil {
			return s
		}
	}
}

// staysUnder reports whether the steps end no longer than they began, and never grow a thousandfold on the way, as
// they would in a move to another solution.
func staysUnder(t *testing.T, run *engine.Run, s engine.Settings) bool {
	fork, err := run.Fork(t.Context())
	if err == nil {
		err = fork.Retune(s)
	}
	if err != nil {
		t.Fatal(err)
	}
	var steps []float64
	_ = fork.Solve(t.Context(), run.Iteration()+watchedFor, func(_ int, m engine.Measures) {
		steps = append(steps, m.Step)
	})
	if len(steps) < watchedFor { // it diverged
		return false
	}
	const quarter = watchedFor / 4
	calm := max(run.Snapshot().Step, 1e-8)
	return slices.Max(steps[3*quarter:]) <= max(slices.Max(steps[:quarter]), 1e-12) && slices.Max(steps) < 1000*calm
}
