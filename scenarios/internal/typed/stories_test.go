package typed_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/internal/testrun"
	"admmlab/scenarios/picture"
)

func TestStories(t *testing.T) {
	allStories := slices.Concat(typedStories, courseStories, methodStories)
	testrun.Stories{
		"typed": allStories,
	}.Tell(t)
}

func TestTheContoursAreThoseOfTheObjectiveItself(t *testing.T) {
	tr := testrun.Begin(t, scenarios.Setup{Scenario: "typed", Preset: "valley"})
	plane := tr.Picture(tr.Until(1), scenarios.Assessment{}).(picture.Plane)
	if got := plane.Field.At(2, 1); got != 5*9+1 {
		t.Errorf("the contour through (2, 1) would be labelled %g", got)
	}
}

// end returns the solution that a run converges to, or nil.
func end(tr testrun.Trial) []float64 {
	if !testrun.Converges(tr) || !tr.IsSolved(tr.Assessment()) {
		return nil
	}
	return tr.Assessment().Finished.X
}

func countNonzeros(x []float64) int { return floats.Count(func(v float64) bool { return v != 0 }, x) }

var typedStories = []testrun.Story{
	{Preset: "valley", Holds: func(tr testrun.Trial) bool {
		x := end(tr)
		return x != nil && math.Abs(x[0]+x[1]-1) < 1e-9 && x[0] > 0
	}},
	{Preset: "orbit", Holds: func(tr testrun.Trial) bool {
		orbits := testrun.Is(engine.Oscillating, tr.Until(3000)) && !tr.IsSolved(tr.Assessment())
		offer := tr.Offer()
		tr.Change(engine.Beta, 0.15)
		return orbits && offer != nil && offer.Settings.Get(engine.Beta) == 0.15 && end(tr) != nil
	}},
	{Preset: "parcel", Holds: func(tr testrun.Trial) bool {
		return floats.EqualApprox(end(tr), []float64{24, 12, 12}, 1e-9) && math.Abs(tr.Until(0).Objective-3456) < 1e-3
	}},
	{Preset: "wells", Holds: func(tr testrun.Trial) bool {
		right, left := end(tr), end(tr.With("from=point", "x1=-0.5"))
		return right != nil && left != nil && right[0] > 0.9 && left[0] < -0.9
	}},
	{Preset: "lasso", Holds: func(tr testrun.Trial) bool {
		x, sparser := end(tr), end(tr.With("gamma=5"))
		return x != nil && sparser != nil && countNonzeros(sparser) < countNonzeros(x)
	}},
	{Preset: "steps", Holds: func(tr testrun.Trial) bool {
		levels := slices.CompactFunc(end(tr), func(a, b float64) bool { return math.Abs(a-b) < 1e-9 })
		return floats.EqualApprox(levels, []float64{1, 9.1 / 3, 2}, 1e-9)
	}},
	{Preset: "entropy", Holds: func(tr testrun.Trial) bool {
		p := end(tr) // the greatest entropy for a given mean is a geometric distribution
		return p != nil && math.Abs(p[1]/p[0]-p[5]/p[4]) < 1e-8 && p[5] > p[0]
	}},
}
