package yuanghanem

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// hasSaltAndPepper reports whether the pixels that stand out pile up at exactly black and white. Random shades
// would be ten times as common in the 4% of the range next to those.
func (s shades) hasSaltAndPepper() bool {
	const fewest = 5
	low, high := s.extremes()
	var at, near int
	for i, median := range s.medians(s.values, 1) {
		shade := s.values[i]
		switch fromEnd := min(shade-low, high-shade); {
		case math.Abs(shade-median) <= 0.15*(high-low):
		case fromEnd == 0:
			at++
		case fromEnd < 0.04*(high-low):
			near++
		}
	}
	return at >= fewest && at > 2*near
}

// saltAndPepper marks the black and the white pixels, except within a region that really has their shade:
// were those free too, the region would be painted over from its edge.
func (s shades) saltAndPepper() []bool {
	low, high := s.extremes()
	marks := make([]bool, len(s.values))
	for _, shade := range []float64{low, high} {
		isRegion := s.regionTest(shade)
		for i, value := range s.values {
			if value == shade {
				marks[i] = !isRegion(i)
			}
		}
	}
	return marks
}

// countAround returns how many of the pixels around one have a shade, and how many there are.
func (s shades) countAround(i, reach int, shade float64) (same, all int) {
	for j := range s.around(i, reach) {
		all++
		if s.values[j] == shade {
			same++
		}
	}
	return same, all
}

// noiseShare estimates the share of pixels that noise has set to a shade, away from the regions that have it.
func (s shades) noiseShare(shade float64) float64 {
	hits, tried := 1.0, 2.0 // so that the share is neither 0 nor 1
	for i, value := range s.values {
		if same, all := s.countAround(i, 1, shade); 2*same <= all {
			tried++
			if value == shade {
				hits++
			}
		}
	}
	return hits / tried
}

// regionTest returns a test of whether a shade fills most of some square about a pixel, beyond what noise would.
// The heavier the noise, the larger the square that it takes to tell.
func (s shades) regionTest(shade float64) func(i int) bool {
	const mostReach, byChance = 5, 1e-5
	share := s.noiseShare(shade)
	enough := make([]int, (2*mostReach+1)*(2*mostReach+1)) // by the number of pixels around
	for all := range enough {
		noise := distuv.Binomial{N: float64(all), P: share}
		enough[all] = all/2 + 1
		for enough[all] <= all && noise.Survival(float64(enough[all]-1)) > byChance {
			enough[all]++
		}
	}
	return func(i int) bool {
		for reach := 1; reach <= mostReach; reach++ {
			// A square of which most could pass by chance is too small, and the next is tried.
			same, all := s.countAround(i, reach, shade)
			if same >= enough[all] {
				return true
			}
			if enough[all] == all/2+1 {
				break
			}
		}
		return false
	}
}
