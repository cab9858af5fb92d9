package engine

import "math"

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
const maxTurns = 8

// period returns the shortest time after which both the swing and the objective
// repeat, or 0 if there is none.
func (w window) period() float64 {
	gaps := len(w.crossings) - 1
	for turns := 1; turns <= min(maxTurns, gaps/2); turns++ {
		cycles := gaps / turns
		lag := (w.crossings[cycles*turns] - w.crossings[0]) / float64(cycles)
		if whole := math.Round(lag); math.Abs(lag-whole) < 1e-3*lag {
			lag = whole
		}
		// A swing that reverses at every step is a two-point cycle, even while
		// the objective is still settling.
		if w.repeats(lag, func(s sample) float64 { return s.Swing }) &&
			(lag == 2 || w.repeats(lag, func(s sample) float64 { return s.Objective })) {
			return lag
		}
	}
	return 0
}

// repeats reports whether a series differs from itself, lag iterations later,
// by a small part of its variance. One that hardly varies repeats trivially.
func (w window) repeats(lag float64, value func(sample) float64) bool {
	whole, fraction := int(lag), lag-math.Floor(lag)
	n := len(w.samples) - whole - 1
	mean := 0.0
	for _, s := range w.samples[:n] {
		mean += value(s) / float64(n)
	}
	var mismatch, variance float64
	for i, s := range w.samples[:n] {
		later := (1-fraction)*value(w.samples[i+whole]) + fraction*value(w.samples[i+whole+1])
		mismatch += (later - value(s)) * (later - value(s))
		variance += (value(s) - mean) * (value(s) - mean)
	}
	return mismatch <= 0.02*variance+1e-12*mean*mean*float64(n)
}
