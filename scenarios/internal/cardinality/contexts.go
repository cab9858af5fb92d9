// Where does a picture really have a shade that noise also adds? Noise pays no heed to a pixel's surroundings, and
// the picture does. So we sort the pixels by where the shade lies around them, their context, and count how often
// each context has it at its centre. The least of those frequencies is the noise's; what is above that is real.

package cardinality

import (
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
)

const (
	contextCount = 256
	// byChance is how seldom noise may pass for a part of the picture.
	byChance = 1e-5
)

// A tally counts the pixels in each context, and those of them that have the shade.
type tally struct {
	contextOf    []uint8 // by pixel
	pixels, hits [contextCount]float64
}

func newTally(contextOf []uint8, has []float64) *tally {
	t := &tally{contextOf: contextOf}
	for i, context := range contextOf {
		t.pixels[context]++
		t.hits[context] += has[i]
	}
	return t
}

// surprise is the log loss of foretelling each pixel from the others of its context, and one of the usual frequency.
func (t *tally) surprise() (loss float64) {
	usual := (floats.Sum(t.hits[:]) + 0.5) / float64(len(t.contextOf)+1)
	for context, all := range t.pixels {
		if hits := t.hits[context]; hits > 0 {
			loss -= hits * math.Log((hits-1+usual)/all)
		}
		if others := all - t.hits[context]; others > 0 {
			loss -= others * math.Log((others-usual)/all)
		}
	}
	return loss
}

// leastFrequency takes the upper end of Wilson's interval for each context, lest a rare one be lowest by chance.
func (t *tally) leastFrequency() float64 {
	const z = 4 // standard deviations
	least := 1.0
	for context, all := range t.pixels {
		if hits := t.hits[context]; all > 0 {
			least = min(least, (hits+z*z/2+z*math.Sqrt(hits*(all-hits)/all+z*z/4))/(all+z*z))
		}
	}
	return least
}

// exceeds reports whether a context has the shade so often that noise of some share would seldom match it.
func (t *tally) exceeds(context int, share, seldom float64) bool {
	noise := distuv.Binomial{N: t.pixels[context], P: share}
	return t.hits[context] > 0 && noise.Survival(t.hits[context]-1) <= seldom
}

// occurs reports whether the picture has the shade anywhere, beyond noise of some share.
func (t *tally) occurs(share float64) bool {
	for context := range contextCount {
		if t.exceeds(context, share, byChance) {
			return true
		}
	}
	return false
}

// isGround reports whether most pixels have the shade, and not through noise alone.
func (t *tally) isGround(share float64) bool {
	return 2*floats.Sum(t.hits[:]) > float64(len(t.contextOf)) && t.occurs(share)
}

// study returns the kind of context that foretells a shade best, and the share of pixels that noise has set to it.
// Light noise leaves the exact pattern of the nearest pixels telling; the heavier it is, the wider a count it takes.
func (s shades) study(shade float64) (best *tally, share float64) {
	has := onesWhere(len(s.values), func(i int) bool { return s.values[i] == shade })
	patterns, near := s.patterns(has), s.densities(has, 2)
	kinds := [][]uint8{
		patterns, withNeighbours(near, patterns), near, s.densities(has, 3), s.densities(has, 5), s.densities(has, 8),
	}
	// The pixels of a chance cluster vouch for each other, so a context must do clearly better than none at all.
	best, share = newTally(make([]uint8, len(has)), has), floats.Sum(has)/float64(len(has))
	toBeat := best.surprise() + math.Log(byChance)
	for _, contexts := range kinds {
		t := newTally(contexts, has)
		share = min(share, t.leastFrequency())
		if surprise := t.surprise(); surprise < toBeat {
			best, toBeat = t, surprise
		}
	}
	return best, share
}

// ring lists the steps to a pixel's neighbours, the four nearest first.
var ring = [8][2]int{{-1, 0}, {1, 0}, {0, -1}, {0, 1}, {-1, -1}, {-1, 1}, {1, -1}, {1, 1}}

// patterns gives each pixel a bit for each step of the ring that leads to the shade.
func (s shades) patterns(has []float64) []uint8 {
	patterns := make([]uint8, len(has))
	for i := range patterns {
		for bit, step := range ring {
			if j := s.stepFrom(i, step); j != i && has[j] != 0 {
				patterns[i] |= 1 << bit
			}
		}
	}
	return patterns
}

// stepFrom stops at the border. If that leaves it where it began, the opposite pixel stands in.
func (s shades) stepFrom(i int, step [2]int) int {
	clipped := func(sign int) int {
		row, col := i/s.Cols+sign*step[0], i%s.Cols+sign*step[1]
		return min(max(row, 0), s.Rows-1)*s.Cols + min(max(col, 0), s.Cols-1)
	}
	if j := clipped(1); j != i {
		return j
	}
	return clipped(-1)
}

const densityGrades = 32

// densities grades the share of the pixels within reach that have the shade.
func (s shades) densities(has []float64, reach int) []uint8 {
	grades, all := make([]uint8, len(has)), s.sumsAround(slices.Repeat([]float64{1}, len(has)), reach)
	for i, sum := range s.sumsAround(has, reach) {
		grades[i] = uint8(min(densityGrades*sum/all[i], densityGrades-1))
	}
	return grades
}

// withNeighbours joins a coarser density to the count of a pattern, in which the four nearest count twice.
func withNeighbours(densities, patterns []uint8) []uint8 {
	const coarseGrades, nearest = 8, 0b1111
	joined := make([]uint8, len(patterns))
	for i, pattern := range patterns {
		count := bits.OnesCount8(pattern) + bits.OnesCount8(pattern&nearest)
		joined[i] = uint8(count)*coarseGrades + densities[i]/(densityGrades/coarseGrades)
	}
	return joined
}
