// Which pixels have been replaced by a random shade? We fit a mixture by expectation-maximisation. A true pixel is
// a weighted mean of its four neighbours plus a Laplace error, whose scale is that of the true pixels around it.
// A speckle is uniform between black and white. So a small deviation counts in a smooth sky, and not in grass.

package yuanghanem

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

type speckleGuess struct {
	suspects []bool
	likely   int // how many of those are worth changing
}

const (
	textureReach = 2
	// leastTexture is half a shade of 8 bits, as a share of the range. A flat region still has that much.
	leastTexture  = 0.002
	mixtureRounds = 14
)

func (s shades) outliers() speckleGuess {
	chances := s.speckleChances()
	// A true pixel that is changed is near its neighbours' shade still, whereas a speckle that is left is far
	// off. So well under an even chance is enough, but less so when few neighbours can be trusted.
	worthChanging := min(0.12+stat.Mean(chances, nil), 0.3)
	guess := speckleGuess{suspects: make([]bool, len(chances))}
	for i, chance := range chances {
		guess.suspects[i] = chance > 0.8*worthChanging
		if chance > worthChanging {
			guess.likely++
		}
	}
	return guess
}

// speckleChances returns the probability that each pixel is a speckle.
func (s shades) speckleChances() []float64 {
	low, high := s.extremes()
	if low == high {
		return make([]float64, len(s.values))
	}
	chances, clean := s.firstGuess(high - low)
	for range mixtureRounds {
		predicted := s.predict(clean, chances, high-low)
		misses := s.misses(predicted, high-low)
		share := max(stat.Mean(chances, nil), 1/float64(len(chances)))
		for i, scale := range s.textures(misses, chances) {
			chances[i] = share / (share + (1-share)*math.Exp(-misses[i]/scale)/(2*scale))
			clean[i] = s.values[i] + chances[i]*(predicted[i]-s.values[i])
		}
	}
	return chances
}

// predict gives more weight to the direction that predicts the pixels around better, so that a thin line survives.
func (s shades) predict(clean, chances []float64, contrast float64) []float64 {
	down, across := make([]float64, len(clean)), make([]float64, len(clean))
	for i := range clean {
		j := s.beside(i)
		down[i], across[i] = (clean[j[0]]+clean[j[1]])/2, (clean[j[2]]+clean[j[3]])/2
	}
	errorsDown := s.textures(s.misses(down, contrast), chances)
	errorsAcross := s.textures(s.misses(across, contrast), chances)
	predicted := make([]float64, len(clean))
	for i := range predicted {
		odds := errorsAcross[i] * errorsAcross[i] / (errorsDown[i] * errorsDown[i])
		predicted[i] = (odds*down[i] + across[i]) / (odds + 1)
	}
	return predicted
}

// misses returns how far each pixel is from its prediction, as a share of the range.
func (s shades) misses(predicted []float64, contrast float64) []float64 {
	misses := make([]float64, len(predicted))
	for i, shade := range s.values {
		misses[i] = math.Abs(shade-predicted[i]) / contrast
	}
	return misses
}

// firstGuess takes for a speckle each pixel that is much further from its median than those around it are.
func (s shades) firstGuess(contrast float64) (chances, clean []float64) {
	medians := s.medians(s.values, 1)
	misses := s.misses(medians, contrast)
	chances, clean = make([]float64, len(misses)), slices.Clone(s.values)
	for i, usual := range s.medians(misses, textureReach) {
		if misses[i] > 3*(usual+2*leastTexture) {
			chances[i], clean[i] = 1, medians[i]
		}
	}
	return chances, clean
}

// textures returns the mean miss of the true pixels around each one. The nearest count most, so that a small
// bright object has a texture of its own.
func (s shades) textures(misses, chances []float64) []float64 {
	trust := make([]float64, len(chances))
	for i, chance := range chances {
		trust[i] = 1 - chance
	}
	scales := s.sumsAround(floats.MulTo(make([]float64, len(trust)), trust, misses))
	for i, count := range s.sumsAround(trust) {
		scales[i] = scales[i]/(count+1e-3) + leastTexture // the count is 0 if none is true
	}
	return scales
}

// sumsAround sums the values around each pixel, with weights that fall linearly along rows and along columns.
func (s shades) sumsAround(values []float64) []float64 {
	const peak = textureReach + 1
	alongRows, sums := make([]float64, len(values)), make([]float64, len(values))
	for row := range s.Rows {
		addTent(alongRows[row*s.Cols:][:s.Cols], values[row*s.Cols:][:s.Cols], 1)
	}
	addTent(sums, alongRows, s.Cols)
	floats.AddScaled(sums, -peak*peak, values) // a pixel is not around itself
	return sums
}

// addTent adds to each sum the values up to textureReach strides away.
func addTent(sums, values []float64, stride int) {
	floats.AddScaled(sums, textureReach+1, values)
	for step := 1; step <= textureReach && step*stride < len(values); step++ {
		weight, shift := float64(textureReach+1-step), step*stride
		floats.AddScaled(sums[shift:], weight, values[:len(values)-shift])
		floats.AddScaled(sums[:len(sums)-shift], weight, values[shift:])
	}
}
