package draw

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"admmlab/engine/linalg"
)

// Scores compares an image with the clean one: the share of its pixels within
// 20/255, and the signal-to-noise ratios in decibels, by the 1-norm and the squared 2-norm.
func Scores(x, clean []float64) (snr0, snr1, snr2 float64) {
	miss, signal := floats.SubTo(make([]float64, len(x)), x, clean), slices.Clone(clean)
	floats.AddConst(-stat.Mean(clean, nil), signal)
	right := floats.Count(func(e float64) bool { return math.Abs(e) <= 20.0/255 }, miss)
	return float64(right) / float64(len(x)),
		10 * math.Log10(floats.Norm(signal, 1)/floats.Norm(miss, 1)),
		20 * math.Log10(linalg.Norm(signal)/linalg.Norm(miss))
}
