package engine

import (
	"fmt"
	"math"
	"strconv"
)

// largest bounds the open-ended ranges, so that products of settings stay finite.
const largest = 1e12

// A Range is an interval of valid values.
type Range struct {
	Min, Max float64
	OpenMin  bool // Min itself is excluded
}

// Positive is the range above 0.
func Positive() Range { return Range{Max: largest, OpenMin: true} }

// NonNegative is the range from 0 upwards.
func NonNegative() Range { return Range{Max: largest} }

func (r Range) contains(v float64) bool {
	return v <= r.Max && (v > r.Min || v == r.Min && !r.OpenMin)
}

// String describes the range in words.
func (r Range) String() string {
	if r.OpenMin {
		return fmt.Sprintf("a number above %g and at most %g", r.Min, r.Max)
	}
	return fmt.Sprintf("a number from %g to %g", r.Min, r.Max)
}

// A Scale maps a slider's position, from 0 to 1, to a value.
type Scale struct {
	Low, High float64
	Log       bool
	// Zero adds a stop for 0 at the left end of a logarithmic scale.
	Zero bool
}

// Reaching returns the scale, extended to a round number if need be, so that it includes a value.
func (s Scale) Reaching(value float64) Scale {
	if value > s.High {
		s.High = min(math.Pow10(int(math.Floor(math.Log10(value)))+1), largest)
	}
	if s.Log && value > 0 && value < s.Low {
		s.Low = max(math.Pow10(int(math.Ceil(math.Log10(value)))-1), 1e-300)
	}
	return s
}

// zeroStop is the share of the track between the stop for 0 and Low.
const zeroStop = 0.06

// Value returns the value at a position, rounded to digits that a person would type.
func (s Scale) Value(position float64) float64 {
	if s.Zero {
		if position < zeroStop/2 {
			return 0
		}
		position = (position - zeroStop) / (1 - zeroStop)
	}
	position = min(max(position, 0), 1)
	value, digits := s.Low+position*(s.High-s.Low), 3
	if s.Log {
		value, digits = s.Low*math.Pow(s.High/s.Low, position), 2
	}
	if position == 0 || position == 1 { // an end that counts a unit may not be round
		return s.Low*(1-position) + s.High*position
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'g', digits, 64), 64)
	return min(max(rounded, s.Low), s.High)
}

// Position returns where a value sits. One beyond the scale sits at its end.
func (s Scale) Position(value float64) float64 {
	if s.Zero && value == 0 {
		return 0
	}
	value = min(max(value, s.Low), s.High)
	position := (value - s.Low) / (s.High - s.Low)
	if s.Log {
		position = math.Log(value/s.Low) / math.Log(s.High/s.Low)
	}
	if s.Zero {
		return zeroStop + position*(1-zeroStop)
	}
	return position
}
