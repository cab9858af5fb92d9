package yuanghanem

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// hasSaltAndPepper reports whether the isolated pixels pile up at exactly black and white. Random shades would be
// far more common in the tenth of the range next to those.
func (s shades) hasSaltAndPepper() bool {
	const fewest = 3
	low, high := s.extremes()
	var at, near int
	for i, shade := range s.values {
		switch fromEnd := min(shade-low, high-shade); {
		case fromEnd > 0.1*(high-low) || !s.isIsolated(i, 0.15*(high-low)):
		case fromEnd == 0:
			at++
		default:
			near++
		}
	}
	return at >= fewest && at > 2*near
}

// isIsolated reports whether at most one neighbour is within a distance of a pixel's shade. A thin line has two.
func (s shades) isIsolated(i int, distance float64) bool {
	alike := 0
	for j := range s.around(i, 1) {
		if math.Abs(s.values[j]-s.values[i]) <= distance {
			alike++
		}
	}
	return alike <= 1
}

// saltAndPepper marks the black and the white pixels, except within a region or a line that really has their
// shade: were those free too, the region would be painted over from its edge.
func (s shades) saltAndPepper() []bool {
	low, high := s.extremes()
	marks := make([]bool, len(s.values))
	for _, shade := range []float64{low, high} {
		share := s.noiseShare(shade)
		isRegion := s.regionTest(shade, share)
		for i, value := range s.values {
			if value == shade {
				marks[i] = !isRegion(i) && !s.isWithinLine(i, share)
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

// byChance is how seldom noise may pass for a region or a line.
const byChance = 1e-5

// isWithinLine reports whether a pixel lies in a run of its shade, along a row or a column, that is too long for
// noise. It must be away from the ends, where a speckle may have joined the run.
func (s shades) isWithinLine(i int, share float64) bool {
	const longestArm = 12
	arm := func(stride, room int) (length int) {
		for length < min(room, longestArm) && s.values[i+(length+1)*stride] == s.values[i] {
			length++
		}
		return length
	}
	isLine := func(stride, at, size int) bool {
		before, after := arm(-stride, at), arm(stride, size-1-at)
		others := float64(before + after)
		return min(before, after) >= 2 && others*math.Pow(share, others) <= byChance
	}
	return isLine(1, i%s.Cols, s.Cols) || isLine(s.Cols, i/s.Cols, s.Rows)
}

// regionTest returns a test of whether a shade fills most of some square about a pixel, beyond what noise would.
// The heavier the noise, the larger the square that it takes to tell.
func (s shades) regionTest(shade, share float64) func(i int) bool {
	const mostReach = 5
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
