package scenarios_test

import (
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/internal/testrun"
)

func TestRunsAreIdenticalOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, setup := range []scenarios.Setup{
		{Scenario: "l0-regression", Set: []string{"p=200", "n=400"}}, // large enough for parallel products
		{Scenario: "box-qp", Set: []string{"n=200", "m=150"}},
		{Scenario: "violations", Set: []string{"m=150", "n=300"}},
		{Scenario: "robust-pca", Set: []string{"m=200", "d=180"}},
	} {
		runtime.GOMAXPROCS(1)
		one := testrun.Begin(t, setup).Until(200)
		runtime.GOMAXPROCS(4)
		if four := testrun.Begin(t, setup).Until(200); !slices.Equal(one.X, four.X) ||
			!reflect.DeepEqual(one.Whole, four.Whole) {
			t.Errorf("%s depends on the number of cores", setup.Scenario)
		}
	}
}

// These are large enough for their work to be shared between cores.
func TestLargeRunsAreTheSameOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, line := range []string{
		"l0-regression p=200 n=700", "box-qp n=400 m=110", "violations m=210 n=300", "sparse-recovery p=150 n=600",
		"concave-ball p=300 n=500",
		"piecewise-constant n=40000", "feature-selection n=900", "impulse-denoising size=192", "robust-pca m=230 d=200",
	} {
		words := strings.Fields(line)
		on := func(cores int) any {
			runtime.GOMAXPROCS(cores)
			end := testrun.Begin(t, scenarios.Setup{Scenario: words[0], Set: words[1:]}).Until(3)
			return []any{end.State, end.Measures}
		}
		if !reflect.DeepEqual(on(1), on(3)) {
			t.Errorf("%s differs", line)
		}
	}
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
	check := func(t *testing.T, setup scenarios.Setup, _ *scenarios.Solver) {
		t.Parallel()
		setup.Set = append(setup.Set, "tol=0")
		for _, p := range testrun.Begin(t, setup).Until(0).Settings.Params() {
			if p.Slider != (engine.Scale{}) {
				setup.At = append(setup.At, "20:"+p.Key+"="+p.Format(float64(int(1e3*p.Slider.Value(0.5)))/1e3))
				if p.Integer {
					setup.At[len(setup.At)-1] = "20:" + p.Key + "=3"
				}
				break
			}
		}
		straight, originals := testrun.Begin(t, setup), []*engine.Snapshot{}
		for i := range end + 1 {
			originals = append(originals, straight.Until(i))
		}
		live := engine.NewLive(testrun.Begin(t, setup).Run)
		defer live.Close()
		live.PauseAt(end)
		live.Play()
		last := settled(t, live).Iteration
		for _, iteration := range []int{45, 8, 11, 64, 21, 20, 0, 33, end} {
			live.Seek(iteration)
			if frame := settled(t, live); !testrun.Identical(frame.Snapshot, originals[min(iteration, last)]) {
				t.Fatalf("iteration %d differs: %+v, against %+v",
					iteration, frame.Measures, originals[iteration].Measures)
			}
		}
	}
	testrun.EachSolver(t, check)
	for _, preset := range []string{"balanced", "l0-doubling", "l0-warm"} {
		t.Run(preset, func(t *testing.T) {
			check(t, scenarios.Setup{Scenario: "sparse-recovery", Preset: preset}, nil)
		})
	}
}
