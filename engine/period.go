package engine

import (
	"math"

	"gonum.org/v1/gonum/stat"
)

// crossings returns the interpolated times at which Swing rises through its
// mean, from further below it than noise.
func crossings(samples []sample, noise float64) []float64 {
	mean := 0.0
	for _, s := range samples {
		mean += s.Swing / float64(len(samples))
	}
	var times []float64
	below := false
	for i, s := range samples {
		switch {
		case s.Swing < mean-noise:
			below = true
		case below && s.Swing >= mean:
			below = false
			times = append(times, float64(i)-(s.Swing-mean)/(s.Swing-samples[i-1].Swing))
		}
	}
	return times
}

// maxTurns is the most crossings that one cycle is allowed to have.
const maxTurns = 48

// period returns the shortest time after which both the swing and the objective
// repeat, or 0 if there is none.
func (w stretch) period() float64 {
	swing := newSignal(w.samples, func(s *sample) float64 { return s.Swing })
	objective := newSignal(w.samples, func(s *sample) float64 { return s.Objective })
	gaps := len(w.crossings) - 1
	for turns := 1; turns <= min(maxTurns, gaps/2); turns++ {
		cycles := gaps / turns
		lag := (w.crossings[cycles*turns] - w.crossings[0]) / float64(cycles)
		if whole := math.Round(lag); math.Abs(lag-whole) < 1e-3*lag {
			lag = whole
		}
		// A swing that reverses at every step is a two-point cycle, even while
		// the objective is still settling.
		if swing.repeatsAfter(lag) && (lag == 2 || objective.repeatsAfter(lag)) {
			return lag
		}
	}
	return 0
}

// A signal is one measure over a stretch.
type signal struct {
	values []float64
	// slack is how much it may differ from a shifted copy of itself, in mean
	// square, and still repeat: a small part of its variance. One that hardly
	// varies repeats trivially.
	slack float64
}

func newSignal(samples []sample, value func(*sample) float64) signal {
	values := make([]float64, len(samples))
	for i := range samples {
		values[i] = value(&samples[i])
	}
	mean, variance := stat.PopMeanVariance(values, nil)
	return signal{values, 0.02*variance + 1e-12*mean*mean}
}

func (s signal) repeatsAfter(lag float64) bool {
	whole, fraction := int(lag), lag-math.Floor(lag)
	n := len(s.values) - whole - 1
	budget := s.slack * float64(n)
	for i := 0; i < n && budget >= 0; i++ {
		later := (1-fraction)*s.values[i+whole] + fraction*s.values[i+whole+1]
		budget -= (later - s.values[i]) * (later - s.values[i])
	}
	return budget >= 0
}
