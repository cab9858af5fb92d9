package scenarios

import (
	"reflect"
	"regexp"
	"testing"
	"time"

	"admmlab/engine"
)

// identical compares bit for bit. Settings hold functions, so they are compared as text.
func identical(a, b *engine.Snapshot) bool {
	x, y := *a, *b
	x.Initial, x.Settings, y.Initial, y.Settings = engine.Settings{}, engine.Settings{}, engine.Settings{}, engine.Settings{}
	return reflect.DeepEqual(x, y) && a.Settings.Equal(b.Settings)
}

func settled(t *testing.T, live *engine.Live) *engine.Frame {
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(200 * time.Microsecond) {
		if frame, current := live.Frame(); current && !frame.Redrawing && (!frame.Playing || frame.Finished) {
			return frame
		}
	}
	t.Fatal("the run never settled")
	return nil
}

func TestEverySolverRewindsBitForBit(t *testing.T) {
	const end = 70
	check := func(t *testing.T, setup Setup, _ *Solver) {
		t.Parallel()
		setup.Set = append(setup.Set, "tol=0")
		for _, p := range begin(t, setup).until(0).Settings.Params() {
			if p.Slider != (engine.Scale{}) {
				setup.At = append(setup.At, "20:"+p.Key+"="+p.Format(float64(int(1e3*p.Slider.Value(0.5)))/1e3))
				if p.Integer {
					setup.At[len(setup.At)-1] = "20:" + p.Key + "=3"
				}
				break
			}
		}
		straight, originals := begin(t, setup), []*engine.Snapshot{}
		for i := range end + 1 {
			originals = append(originals, straight.until(i))
		}
		live := engine.NewLive(begin(t, setup).Run)
		defer live.Close()
		live.PauseAt(end)
		live.Play()
		last := settled(t, live).Iteration
		for _, iteration := range []int{45, 8, 11, 64, 21, 20, 0, 33, end} {
			live.Seek(iteration)
			if frame := settled(t, live); !identical(frame.Snapshot, originals[min(iteration, last)]) {
				t.Fatalf("iteration %d differs: %+v, against %+v", iteration, frame.Measures, originals[iteration].Measures)
			}
		}
	}
	forEachSolver(t, check)
	for _, preset := range []string{"balanced", "l0-doubling", "l0-warm"} {
		t.Run(preset, func(t *testing.T) { check(t, Setup{Scenario: "sparse-recovery", Preset: preset}, nil) })
	}
}

func TestEverySolverStatesItsUpdatesInItsOwnSettings(t *testing.T) {
	forEachSolver(t, func(t *testing.T, setup Setup, solver *Solver) {
		tr := begin(t, setup)
		if s := tr.until(3); len(solver.Updates) == 0 || (solver.Merit != "") != (s.Merit != 0) && s.Objective != 0 {
			t.Errorf("%d updates; the merit %q is %g", len(solver.Updates), solver.Merit, s.Merit)
		}
		for _, update := range solver.Updates {
			for _, key := range regexp.MustCompile(`\{(.*?)\}`).FindAllStringSubmatch(update, -1) {
				if !declares(solver.Params, key[1]) && key[1] != keyK { // which a scenario may fix
					t.Errorf("%s is no setting, in %s", key[0], update)
				}
			}
		}
	})
}

func TestAnOfferIsOnlyEverWhatATrialSawWork(t *testing.T) {
	offers := 0
	for _, setup := range []Setup{
		{Scenario: "saddle-2d", Set: []string{"beta=1", "mu=1"}}, // the usual cure, smoothing, fails at this μ
		{Scenario: "saddle-2d", Set: []string{"alpha=60"}},
		{Scenario: "sparse-recovery", Set: []string{"penalty=l0", "rho=0.05", "mu=0.3"}},
		{Scenario: "three-block", Set: []string{"rho=10"}},
		{Scenario: "pv-placement", Set: []string{"eta=1e4", "rho=1800"}},
		{Scenario: "limit-cycle"},
	} {
		tr := begin(t, setup)
		sick, offer := tr.until(3000), tr.offer()
		if !NeedsCure(sick.Verdict) || !identical(sick, tr.Run.Snapshot()) {
			t.Fatalf("%v: %v, or else the trials moved the run", setup, sick.Verdict.Status)
		}
		if offer == nil {
			continue
		}
		if offers++; is(engine.Diverged, sick) {
			tr = tr.with(offer.Settings.Assignments()...)
		} else {
			tr.accept()
		}
		if !tr.IsSound(tr.until(50_000)) {
			t.Errorf("%v: after %q it is %s", setup, offer.Label, tr.report().Headline)
		}
	}
	if offers != 5 {
		t.Errorf("%d offers; all but limit-cycle have a cure", offers)
	}
}
