package cardinality_test

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"admmlab/scenarios/internal/generate"
	"admmlab/scenarios/internal/testrun"
)

var impulseDenoisingStories = []testrun.Story{
	{Preset: "exact-penalty", AtLeast: 2, Of: 2, Holds: restores},
	{Preset: "alternating", AtLeast: 1, Of: 1, Holds: restores},
	{Preset: "too-early", AtLeast: 1, Of: 1, Holds: func(tr testrun.Trial) bool { return !restores(tr) }},
}

// restores reports whether nine pixels in ten end within 20/255 of the clean image.
func restores(tr testrun.Trial) bool {
	tr.Until(tr.Iterations)
	misses := tr.Scenario.Generate(tr.Problem).Vector(generate.CleanKey)
	floats.Sub(misses, tr.Assessment().Finished.X)
	return 10*floats.Count(func(miss float64) bool { return math.Abs(miss) <= 20.0/255 }, misses) > 9*len(misses)
}
