package boxqp_test

import (
	"math"
	"path/filepath"
	"testing"

	"gonum.org/v1/gonum/floats"

	"admmlab/scenarios"
	"admmlab/scenarios/datafile"
	"admmlab/scenarios/internal/testrun"
)

// eachPublicQP runs the .npz files of a folder. Each holds box-qp's inputs, and the known least value as optimum.
func eachPublicQP(t *testing.T, folder string, judge func(name string, o outcome, optimum float64)) (count int) {
	paths, _ := filepath.Glob(filepath.Join(testrun.PublicData(t, folder), "*.npz"))
	if len(paths) == 0 {
		t.Skipf("there is no .npz file in %s", testrun.PublicData(t, folder))
	}
	for _, path := range paths {
		file, err := datafile.Read(path, datafile.Options{})
		if err != nil || file.Array("optimum") == nil {
			t.Fatalf("%s needs an array named optimum; %v", path, err)
		}
		judge(filepath.Base(path), runToEnd(t, fromFile(t, path, scenarios.Setup{})), file.Array("optimum").At(0, 0))
	}
	return len(paths)
}

// isRight is the usual test for Maros and Mészáros's problems. It makes no use of the lab's own check.
func isRight(data scenarios.Data, x []float64, optimum float64) bool {
	for i, b := range data.Vector("b") {
		terms := floats.MulTo(make([]float64, len(x)), data["A"].RawRowView(i), x)
		if math.Abs(floats.Sum(terms)-b) >= 1e-4*(1+floats.Norm(terms, 1)) {
			return false
		}
	}
	return isInBox(data, x) && math.Abs(objectiveOf(data, x)-optimum) < 1e-4*(1+math.Abs(optimum))
}

func isInBox(data scenarios.Data, x []float64) bool {
	lower, upper := data.Vector("lower"), data.Vector("upper")
	for j, value := range x {
		if slack := 1e-12 * math.Abs(value); value < lower[j]-slack || value > upper[j]+slack {
			return false
		}
	}
	return true
}

func TestQualityOfConvexQPs(t *testing.T) {
	var runs, answers int
	count := eachPublicQP(t, "qp", func(name string, o outcome, optimum float64) {
		gap := func(x []float64) float64 { return (objectiveOf(o.Data, x) - optimum) / (1 + math.Abs(optimum)) }
		t.Logf("%-16s n = %4d  %-11v at %5d  gap of the run %8.1e, of the answer %8.1e  solved %v",
			name, len(o.end.X), o.end.Verdict.Status, o.end.Iteration, gap(o.end.X), gap(o.answer.X), o.solved)
		if isRight(o.Data, o.end.X, optimum) {
			runs++
		}
		if isRight(o.Data, o.answer.X, optimum) {
			answers++
		} else if o.solved {
			t.Errorf("%s is called solved, but is wrong", name)
		}
	})
	t.Logf("of %d, %d answers are right, and %d runs as they stand", count, answers, runs)
	if 21*answers < 18*count {
		t.Error("fewer than 18 in 21 are right")
	}
}

func TestQualityOfBoxQPs(t *testing.T) {
	var runs, answers float64
	count := eachPublicQP(t, "boxqp", func(name string, o outcome, optimum float64) {
		gap := func(x []float64) float64 { return 100 * (objectiveOf(o.Data, x) - optimum) / math.Abs(optimum) }
		t.Logf("%-20s gap of the run %.3f%%, of the answer %.3f%%", name, gap(o.end.X), gap(o.answer.X))
		if !o.solved || !isInBox(o.Data, o.answer.X) {
			t.Errorf("%s: %s", name, o.Banner().Text())
		}
		runs, answers = runs+gap(o.end.X), answers+gap(o.answer.X)
	})
	t.Logf("mean gap of %d: the runs %.3f%%, the answers %.3f%%", count, runs/float64(count), answers/float64(count))
	if answers/float64(count) > 0.25 {
		t.Error("that is above 0.25%")
	}
}
