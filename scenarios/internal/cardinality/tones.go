package cardinality

import (
	"math"
	"slices"

	"admmlab/scenarios/internal/suggest"
)

// levels is how many shades are told apart between black and white.
const levels = 256

// A palette knows a picture's tones: the shades that are far commoner than those next to them, as ink and paper are.
// Random shades seldom hit one.
type palette struct {
	levelOf []uint8 // by pixel
	// peak is how many times commoner a level is than one that is no tone could be, or 1 if it is none.
	peak [levels]float64
	// density is that of the picture's shades at a level, on a range of 1.
	density [levels]float64
}

func (s shades) palette() *palette {
	const (
		reach   = 8 // levels to either side
		fewest  = 3 // pixels that any level may have by chance
		wavered = 3 // the factor by which a smooth histogram may stray from its median
	)
	p := &palette{levelOf: make([]uint8, len(s.values))}
	low, high := s.extremes()
	var counts [levels]float64
	for i, shade := range s.values {
		p.levelOf[i] = uint8(math.Round((shade - low) / (high - low) * (levels - 1)))
		counts[p.levelOf[i]]++
	}
	for level, count := range counts {
		usual := suggest.Median(slices.Clone(counts[max(level-reach, 0):min(level+reach+1, levels)]))
		p.peak[level] = max(count/(wavered*(usual+fewest)), 1)
		p.density[level] = levels * count / float64(len(s.values))
	}
	return p
}

func (p *palette) isTone(i int) bool { return p.peak[p.levelOf[i]] > 1 }

// otherShades is 1 if true pixels take shades that are no tones, and falls to 0 in a picture of tones alone.
// It looks at edges and texture, since even a photograph can be mostly one flat tone.
func (p *palette) otherShades(textures, chances []float64) float64 {
	const plenty = 0.2
	others, all := 1.0, 1.0
	for i, chance := range chances {
		if textures[i] > smoothTexture {
			all += 1 - chance
			if !p.isTone(i) {
				others += 1 - chance
			}
		}
	}
	return min(others/all/plenty, 1)
}

// reweigh corrects the density of a true pixel's shade. A tone may also turn up unforetold, as a dot of ink does.
func (p *palette) reweigh(i int, density, otherShades float64) float64 {
	const unforetold = 0.002
	if level := p.levelOf[i]; p.isTone(i) {
		return density*p.peak[level] + unforetold*p.density[level]
	}
	return density * otherShades
}
