// Which pixels have been replaced by a random shade? We fit a mixture by expectation-maximisation. A true pixel is
// a weighted mean of its four neighbours plus a Laplace error, whose scale is that of the true pixels around it.
// A speckle is uniform between black and white. So a small deviation counts in a smooth sky, and not in grass.
// Salt and pepper, if there is any, is found first, and the picture's tones correct the odds.

package cardinality

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

const (
	textureReach = 2
	// leastTexture is half a shade of 8 bits, as a share of the range. A flat region still has that much.
	leastTexture  = 0.002
	smoothTexture = 0.02
	busyTexture   = 0.1
	mixtureRounds = 14
)

// A mixture is the model as far as it has been fitted. Each list has an entry for each pixel.
type mixture struct {
	shades
	low, high float64
	// salt holds the chances of salt and pepper, which are not fitted here. It is nil if there is none.
	salt           []float64
	chances, clean []float64
	missed, scales []float64 // of the last prediction, as shares of the range
}

func (s shades) fitMixture() *mixture {
	m := &mixture{shades: s, chances: make([]float64, len(s.values))}
	m.low, m.high = s.extremes()
	if m.low == m.high {
		return m
	}
	if s.hasSaltAndPepper() {
		m.salt = s.saltAndPepper()
	}
	m.chances, m.clean = shades{m.Gradient, m.paintedOver(m.isSalt)}.firstGuess(m.high - m.low)
	for _, i := range placesWhere(len(m.chances), m.isSettled) {
		m.chances[i] = m.salt[i]
	}
	tones := s.palette()
	for range mixtureRounds {
		predicted := s.predict(m.clean, m.chances, m.high-m.low)
		m.missed = s.misses(predicted, m.high-m.low)
		m.scales = s.textures(m.missed, m.chances)
		m.updateChances(tones)
		for i, shade := range s.values {
			m.clean[i] = shade + m.chances[i]*(predicted[i]-shade)
		}
	}
	return m
}

// isSettled reports whether a pixel's chance is that of salt and pepper.
func (m *mixture) isSettled(i int) bool {
	return m.salt != nil && (m.values[i] == m.low || m.values[i] == m.high)
}

func (m *mixture) isSalt(i int) bool { return m.salt != nil && m.salt[i] > 0 }

// share estimates that of the random shades, among the pixels that are not salt or pepper.
func (m *mixture) share() float64 {
	speckles, all := 1.0, 100.0 // so that it is neither 0 nor 1, and is small if there is nothing to go by
	for i, chance := range m.chances {
		if !m.isSalt(i) {
			all++
		}
		if !m.isSettled(i) {
			speckles += chance
		}
	}
	return speckles / all
}

func (m *mixture) updateChances(tones *palette) {
	share, otherShades := m.share(), tones.otherShades(m.scales, m.chances)
	for i, scale := range m.scales {
		if !m.isSettled(i) {
			density := tones.reweigh(i, densityOfMiss(m.missed[i], scale), otherShades)
			m.chances[i] = share / (share + (1-share)*density)
		}
	}
}

// densityOfMiss is Laplace's, with a part twice as wide for small details such as stars.
func densityOfMiss(miss, scale float64) float64 {
	const details = 0.1
	wide := math.Exp(-miss / (2 * scale))
	return ((1-details)*wide*wide + details*wide/2) / (2 * scale)
}

// trusted returns the pixels that are no suspects.
func (m *mixture) trusted() []int { return atMost(m.chances, 0.8*m.worthChanging()) }

// likelySpeckles counts the suspects that are worth changing.
func (m *mixture) likelySpeckles() int {
	return len(m.chances) - len(atMost(m.chances, m.worthChanging()))
}

// worthChanging is the chance of being a speckle above which a pixel should change. A true pixel that is changed is
// near its neighbours' shade still, whereas a speckle that is left is far off, so well under an even chance is enough.
// It takes more when few neighbours can be trusted, and most in a busy picture, whose detail they cannot replace.
func (m *mixture) worthChanging() float64 {
	share, busy := m.share(), 0.0
	if m.scales != nil {
		busy = min(stat.Mean(m.scales, nil)/busyTexture, 1)
	}
	return min(0.08+share, 0.25) + 0.7*min(share, 0.4)*busy*busy
}

// isSaltAlone reports whether there is salt and pepper, and no good evidence of random shades as well.
func (m *mixture) isSaltAlone() bool {
	if m.salt == nil {
		return false
	}
	// The more salt, the fewer neighbours are left, and the more true pixels seem to stand out.
	salt := stat.Mean(m.salt, nil)
	doubt := 1 + 10*salt*salt
	isSmooth := func(i int) bool { return m.scales[i] < smoothTexture }
	if m.standsOut(isSmooth, 0.25, 0.003*doubt) {
		return false
	}
	// A picture that is all texture has no smooth place. But only noise puts both very dark and very light dots in it.
	isDark := func(i int) bool { return m.values[i] < m.low+0.15*(m.high-m.low) }
	isLight := func(i int) bool { return m.values[i] > m.high-0.15*(m.high-m.low) }
	return !m.standsOut(isDark, 0.3, 0.2*doubt) || !m.standsOut(isLight, 0.3, 0.2*doubt)
}

// standsOut reports whether, of the pixels of some kind, more than a share are grey and far from their prediction.
func (m *mixture) standsOut(isOfKind func(i int) bool, far, share float64) bool {
	const fewest = 10
	var all, standing float64
	for i, miss := range m.missed {
		if isOfKind(i) && !m.isSalt(i) {
			all++
			if miss > far && !m.isSettled(i) {
				standing++
			}
		}
	}
	return standing >= fewest && standing > share*all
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
	scales := s.sumsAround(floats.MulTo(make([]float64, len(trust)), trust, misses), textureReach)
	for i, count := range s.sumsAround(trust, textureReach) {
		scales[i] = scales[i]/(count+1e-3) + leastTexture // the count is 0 if none is true
	}
	return scales
}
