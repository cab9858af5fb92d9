package boxqp_test

import (
	"math"

	"admmlab/engine"
	"admmlab/scenarios/internal/testrun"
)

var twoBlockQPStories = []testrun.Story{
	{Preset: "single-loop", AtLeast: 27, Of: testrun.Seeds, Holds: func(tr testrun.Trial) bool {
		s := tr.Until(20000)
		return testrun.Is(engine.Converged, s) && math.Abs(s.Gradients-float64(s.Iteration)) < 1e-6
	}},
	{Preset: "classic", AtLeast: 7, Of: 10, Holds: dearerThanASingleLoop},
	{Preset: "penalty", AtLeast: 7, Of: 10, Holds: func(tr testrun.Trial) bool {
		return dearerThanASingleLoop(tr) && tr.Until(0).Penalty > 1e4
	}},
}

// dearerThanASingleLoop reports whether the run converges, in more gradients than smoothed-admm takes.
func dearerThanASingleLoop(tr testrun.Trial) bool {
	s := tr.Until(20000)
	return testrun.Is(engine.Converged, s) &&
		s.Gradients > 5*tr.Under("smoothed-admm").With("tol=1e-5").Until(20000).Gradients
}
