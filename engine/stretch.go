package engine

import (
	"math"
	"slices"
)

// A stretch is some consecutive iterations, in four equal quarters, with the figures
// that a verdict rests on.
type stretch struct {
	samples []sample
	seen    Column

	// crossings are the times at which Swing rises through its mean.
	crossings []float64
	// early, middle and late are the amplitudes over three overlapping halves.
	// The length of the steps serves: unlike Swing, it sees every direction.
	early, middle, late float64

	peaks [4]float64 // the largest residual of each quarter
	flips [4]int     // how often the pattern changed in each
	drift float64    // of the mean objective, from the first half to the second
}

func newStretch(samples []sample, noise float64) stretch {
	quarter := len(samples) / 4
	w := stretch{
		samples: samples, seen: columnOf(&samples[0].Measures), crossings: crossings(samples, noise),
		early:  amplitude(samples[:2*quarter]),
		middle: amplitude(samples[quarter : 3*quarter]),
		late:   amplitude(samples[2*quarter:]),
	}
	for i, s := range samples {
		column := columnOf(&s.Measures)
		w.seen.absorb(&column)
		w.peaks[i/quarter] = max(w.peaks[i/quarter], s.Residual)
		if s.flipped {
			w.flips[i/quarter]++
		}
	}
	for i, s := range samples[:2*quarter] {
		w.drift += (samples[2*quarter+i].Objective - s.Objective) / float64(2*quarter)
	}
	return w
}

// amplitude is a root-mean-square step, up to a constant factor. Its weights
// taper at both ends, so it barely depends on where they fall in a cycle, and a
// decay of a thousandth of a per cent an iteration stands out.
func amplitude(samples []sample) float64 {
	sum := 0.0
	for i, s := range samples {
		u := (float64(i) + 0.5) / float64(len(samples))
		tapered := u * (1 - u) * s.Step
		sum += tapered * tapered
	}
	return math.Sqrt(sum)
}

// evidence is what one stretch says about oscillation.
type evidence int

const (
	ruledOut  evidence = iota // no vote can overturn it
	doubtful                  // against, unless earlier stretches are for
	sustained                 // for
)

func (w stretch) evidence() evidence {
	lowest, highest := min(w.early, w.middle, w.late), max(w.early, w.middle, w.late)
	level := highest <= 1.002*lowest
	switch {
	case !w.swings() || w.adapting():
		return ruledOut
	case !w.flickers() && !w.keepsRinging(level) && !w.wanders():
		return ruledOut
	case w.late < 0.6*highest:
		return ruledOut
	case !level && w.progresses():
		return doubtful
	}
	// A flicker's amplitude wanders, so only a marked fall or rise counts against it.
	falling := w.middle < 0.95*w.early && w.late < 0.95*w.middle || w.late < 0.8*highest
	if falling || highest > 1.5*lowest {
		return doubtful
	}
	return sustained
}

// swings reports whether the iterate goes to and fro throughout the stretch.
func (w stretch) swings() bool {
	n, half := len(w.crossings), float64(len(w.samples))/2
	return n >= 4 && w.crossings[0] < half && w.crossings[n-1] > half
}

// adapting reports whether the method is still moving its own penalty, which may yet end the swings.
func (w stretch) adapting() bool {
	return w.samples[len(w.samples)/2].Penalty != w.samples[len(w.samples)-1].Penalty
}

// flickers reports whether the pattern keeps changing, with no sign of letting up.
func (w stretch) flickers() bool {
	return slices.Min(w.flips[:]) > 0 && 2*(w.flips[2]+w.flips[3]) >= w.flips[0]+w.flips[1]
}

// keepsRinging judges an oscillation whose pattern is constant. The iteration is then smooth,
// and the faintest steady decay ends in convergence. So the amplitude must be
// level or growing steadily, over enough cycles to measure it finely.
func (w stretch) keepsRinging(level bool) bool {
	growing := w.middle > w.early && math.Log(w.late/w.middle) > 0.95*math.Log(w.middle/w.early)
	return len(w.crossings) >= 12 && !w.decays() && (level || growing)
}

// wanders reports whether a nearly level amplitude both rises and falls, over so many cycles that this is no
// accident of where they are cut. A steady decay never does that, but swings of several periods do.
func (w stretch) wanders() bool {
	const parts = 7 // each a quarter long, and overlapping by half
	isLevel := max(w.early, w.middle, w.late) <= 1.01*min(w.early, w.middle, w.late)
	if len(w.crossings) < 48 || len(w.samples) < 800 || !isLevel {
		return false
	}
	eighth, rose, fell := len(w.samples)/8, false, false
	last := amplitude(w.samples[:2*eighth])
	for i := 1; i < parts; i++ {
		now := amplitude(w.samples[i*eighth : (i+2)*eighth])
		rose, fell, last = rose || now > 1.0003*last, fell || now < 0.9997*last, now
	}
	return rose && fell
}

// decays reports whether the amplitude is falling by a millionth an iteration or more.
func (w stretch) decays() bool {
	return w.late < (1-1e-6*float64(len(w.samples))/4)*w.middle
}

// progresses reports whether the objective has a trend, apart from its oscillation.
func (w stretch) progresses() bool {
	objective := w.seen.Objective
	return math.Abs(w.drift) > (objective.Max-objective.Min)/4+1e-9*math.Abs(objective.Max)
}

func (w stretch) stalled() bool {
	highest := slices.Max(w.peaks[:])
	return !w.swings() && !w.adapting() && slices.Min(w.peaks[:]) >= 0.999*highest && !w.runsAway()
}

// runsAway reports whether the steps are lengthening, which a relative residual can hide.
func (w stretch) runsAway() bool {
	return w.late > 1.01*w.middle && w.middle > 1.01*w.early && w.seen.Step.Min > 1e-9
}

func (w stretch) shrinking() bool {
	return !w.flickers() && w.late < w.early && max(w.peaks[2], w.peaks[3]) < 0.999*max(w.peaks[0], w.peaks[1])
}
