// Which pixels have been replaced by a random shade? We fit a mixture by expectation-maximisation. A true pixel is
// the mean of its four neighbours plus a Laplace error, whose scale is that of the true pixels around it. A
// speckle is uniform between black and white. So a small deviation counts in a smooth sky, and not in grass.

package yuanghanem

import (
	"math"
	"slices"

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
	predicted, misses := make([]float64, len(clean)), make([]float64, len(clean))
	for range mixtureRounds {
		for i, shade := range s.values {
			j := s.beside(i)
			predicted[i] = (clean[j[0]] + clean[j[1]] + clean[j[2]] + clean[j[3]]) / 4
			misses[i] = math.Abs(shade-predicted[i]) / (high - low)
		}
		share := max(stat.Mean(chances, nil), 1/float64(len(chances)))
		for i, scale := range s.textures(misses, chances) {
			chances[i] = share / (share + (1-share)*math.Exp(-misses[i]/scale)/(2*scale))
			clean[i] = s.values[i] + chances[i]*(predicted[i]-s.values[i])
		}
	}
	return chances
}

// firstGuess takes for a speckle each pixel that is much further from its median than those around it are.
func (s shades) firstGuess(contrast float64) (chances, clean []float64) {
	medians, misses := s.medians(s.values, 1), make([]float64, len(s.values))
	for i, median := range medians {
		misses[i] = math.Abs(s.values[i]-median) / contrast
	}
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
	scales := make([]float64, len(misses))
	for i := range scales {
		sum, count := 0.0, 1e-3 // in case none is true
		for j := range s.around(i, textureReach) {
			weight := (1 - chances[j]) * tent(j/s.Cols-i/s.Cols) * tent(j%s.Cols-i%s.Cols)
			sum += weight * misses[j]
			count += weight
		}
		scales[i] = sum/count + leastTexture
	}
	return scales
}

func tent(offset int) float64 { return float64(textureReach + 1 - max(offset, -offset)) }
