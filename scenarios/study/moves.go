package study

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"admmlab/engine"
	"admmlab/engine/prox"
)

// This file chooses the settings that a tuning tries next.

// furtherAfield is for while no run is sound. It samples more, and looks between each run that froze and the nearest
// one that did not come to rest, since the settings that work may be a narrow strip between the two kinds.
// And it steps past each end of each slider, further at each stage.
func (s *search) furtherAfield(stage int) []engine.Settings {
	batch := s.scattered(stage * scatterStep)
	s.overshoot += firstReach
	for _, p := range s.params {
		batch = append(batch, movedPast(moved(s.e.Settings, p, 0), p, -s.overshoot),
			movedPast(moved(s.e.Settings, p, 1), p, s.overshoot))
	}
	restless := slices.DeleteFunc(slices.Clone(s.met), func(c candidate) bool {
		return c.Status == engine.Converged || c.Refusal != nil
	})
	for _, c := range slices.Backward(s.met) {
		if !c.isFrozen || len(restless) == 0 || len(batch) >= 4*scatterStep+2*len(s.params) {
			continue
		}
		nearest := slices.MinFunc(restless, func(a, b candidate) int {
			return cmp.Compare(s.distance(a, c), s.distance(b, c))
		})
		midway := c.Settings
		for _, p := range s.params {
			midway = moved(midway, p, (position(c.Settings, p)+position(nearest.Settings, p))/2)
		}
		batch = append(batch, midway)
	}
	return batch
}

// distance counts lengths of a slider.
func (s *search) distance(a, b candidate) (sum float64) {
	for _, p := range s.params {
		sum += math.Abs(position(a.Settings, p) - position(b.Settings, p))
	}
	return sum
}

func position(s engine.Settings, p engine.Param) float64 { return p.Slider.Position(s.Get(p.Key)) }

// scattered returns some points of Halton's sequence. It is stretched past both
// ends of each slider, since an end such as α = 0 or β = 1 is a method of its own.
func (s *search) scattered(first int) (batch []engine.Settings) {
	bases := [...]int{2, 3, 5, 7, 11, 13}
	for n := first + 1; n <= first+scatterStep; n++ {
		settings := s.e.Settings
		for i, p := range s.params {
			base, share, weight := bases[i%len(bases)], 0.0, 1.0
			for digits := n; digits > 0; digits /= base {
				weight /= float64(base)
				share += weight * float64(digits%base)
			}
			settings = moved(settings, p, 1.3*share-0.2)
		}
		batch = append(batch, settings)
	}
	return batch
}

// around moves each slider both ways, and each neighbouring pair together.
func (s *search) around(centre engine.Settings, reach float64) (batch []engine.Settings) {
	for i, p := range s.params {
		for _, by := range [...]float64{-reach, reach} {
			batch = append(batch, movedPast(centre, p, by))
			if len(s.params) > 1 {
				batch = append(batch, movedPast(movedPast(centre, p, by), s.params[(i+1)%len(s.params)], by))
			}
		}
	}
	return batch
}

func moved(s engine.Settings, p engine.Param, to float64) engine.Settings {
	s, _ = s.With(p.Key, p.Slider.Value(to)) // a refusal leaves it as it was
	return s
}

// movedPast shifts a setting by a share of its slider. From an end, or beyond one, it goes on outwards.
func movedPast(s engine.Settings, p engine.Param, by float64) engine.Settings {
	value, scale := s.Get(p.Key), p.Slider
	isInside := value > scale.Low && value < scale.High || value == scale.Low && by > 0 || value == scale.High && by < 0
	if isInside || scale.Zero && value <= scale.Low {
		return moved(s, p, position(s, p)+by)
	}
	next, digits := value+by*(scale.High-scale.Low), 3
	if scale.Log {
		next, digits = value*math.Pow(scale.High/scale.Low, by), 2
	}
	next, _ = strconv.ParseFloat(strconv.FormatFloat(next, 'g', digits, 64), 64)
	s, _ = s.With(p.Key, prox.Clip(next, p.Valid.Min, p.Valid.Max)) // a refusal leaves it as it was
	return s
}
