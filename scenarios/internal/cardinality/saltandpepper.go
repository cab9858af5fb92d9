package cardinality

import (
	"math"

	"admmlab/engine/prox"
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
	return at >= fewest && 2*at > near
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

// worthFreeing is the chance of being wrong above which a black or white pixel may change. Were the true ones free
// too, a region of their shade would be painted over from its edge.
const worthFreeing = 0.3

// A significanceTest is what it takes to trust a context: that its count would seldom come about, were only some
// share of its pixels truly of the shade.
type significanceTest struct{ truly, seldom float64 }

// A speckle that is left in a photograph costs far more than a true pixel that is freed. In print they cost the same.
var (
	photographProof = significanceTest{truly: 0.1, seldom: 0.001}
	printProof      = significanceTest{seldom: 0.01}
)

// saltAndPepper returns the chance that each pixel is black or white through noise alone, or 0 if that is too slight.
func (s shades) saltAndPepper() []float64 {
	low, high := s.extremes()
	black, pepper := s.study(low)
	white, salt := s.study(high)
	proof := photographProof
	if black.isGround(pepper) || white.isGround(salt) || pepper+salt > 0.9 {
		// Paper with thin lines has no place that is surely not white, in which to count its salt.
		// So we assume as much salt as pepper.
		pepper = min(pepper, salt, 0.45)
		salt = pepper
		if black.occurs(pepper) && white.occurs(salt) {
			proof = printProof
		}
	}
	spared := 1 - pepper - salt
	wrongBlack, wrongWhite := black.chancesOfNoise(pepper, spared, proof), white.chancesOfNoise(salt, spared, proof)
	chances := make([]float64, len(s.values))
	for i, shade := range s.values {
		switch shade {
		case low:
			chances[i] = wrongBlack[black.contextOf[i]]
		case high:
			chances[i] = wrongWhite[white.contextOf[i]]
		}
		if chances[i] <= worthFreeing {
			chances[i] = 0
		}
	}
	return chances
}

// chancesOfNoise returns, by context, the chance that a pixel with the shade should have another. Noise gives
// the shade to a share of all pixels, and spares another share of them.
func (t *tally) chancesOfNoise(share, spared float64, proof significanceTest) (chances [contextCount]float64) {
	for context, all := range t.pixels {
		truly := 0.0
		if t.exceeds(context, share+proof.truly*spared, proof.seldom) {
			truly = prox.Clip(((t.hits[context]-1)/max(all-1, 1)-share)/spared, 0, 1)
		}
		chances[context] = share * (1 - truly) / (share + spared*truly)
	}
	return chances
}
