package stability

import (
	"context"
	"math"

	"admmlab/engine"
)

// A Boundary is the value of a slider at which a rest point's fate changes.
type Boundary struct {
	Value        float64
	Below, Above Fate
}

const (
	stops      = 16 // along a slider, at which a change of fate is looked for
	bisections = 12
)

// Boundary returns the nearest value of one slider at which an unstable rest point becomes stable, a stable one
// ceases to be, or a restless one comes to rest.
func (p *Probe) Boundary(ctx context.Context, s engine.Settings, param engine.Param, now Fate) (_ Boundary, ok bool) {
	findingAt := func(value float64) Finding {
		moved, err := s.With(param.Key, value)
		if err != nil {
			return Finding{Reason: err}
		}
		return p.Examine(ctx, moved, ForRadius)
	}
	present := s.Get(param.Key)
	scale := param.Slider.Reaching(present).Reaching(p.settings.Get(param.Key))
	inside := [2]float64{present, present} // the furthest values, down and up, that are not yet beyond it
	for i := 1; i <= stops && ctx.Err() == nil; i++ {
		for side, direction := range [2]float64{-1, 1} {
			value := scale.Value(scale.Position(present) + direction*float64(i)/stops)
			if !(direction*(value-inside[side]) > 0) {
				continue
			}
			switch found := findingAt(value); {
			case found.Reason == errKink: // its sides disagree, so the boundary may be near
			case found.Fate == Lost:
				inside[side] = math.NaN()
			case isBeyond(now, found.Fate):
				return bisect(findingAt, end{inside[side], now}, end{value, found.Fate}), ctx.Err() == nil
			default:
				inside[side] = value
			}
		}
	}
	return Boundary{}, false
}

func isBeyond(now, other Fate) bool {
	if now == Unstable {
		return other == Stable
	}
	return other != now
}

// An end is one of an interval that holds a boundary.
type end struct {
	value float64
	fate  Fate
}

func bisect(findingAt func(float64) Finding, near, far end) Boundary {
	now := near.fate
	for range bisections {
		middle := (near.value + far.value) / 2
		fate := findingAt(middle).Fate
		if fate == Lost { // as on the very kink at which a point ceases to rest
			break
		}
		if isBeyond(now, fate) {
			far = end{middle, fate}
		} else {
			near = end{middle, fate}
		}
	}
	if far.value < near.value {
		near, far = far, near
	}
	return Boundary{(near.value + far.value) / 2, near.fate, far.fate}
}
