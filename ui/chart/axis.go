package chart

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/plot"

	"admmlab/engine"
	"admmlab/engine/linalg"
)

// An axis is a range with its ticks. We choose both, because gonum/plot's own
// panic on a logarithmic axis that touches 0 and go astray on a nearly flat range.
// Its Min may exceed its Max, to make it run backwards.
type axis struct {
	engine.Span
	ticks []plot.Tick
	label string
	log   bool // its Span and ticks are the logarithms of the data
}

// place returns where a datum lies on the axis, and value is its inverse.
func (a axis) place(value float64) float64 {
	if a.log {
		return math.Log10(max(value, 1e-300))
	}
	return value
}

func (a axis) value(place float64) float64 {
	if a.log {
		return math.Pow(10, place)
	}
	return place
}

// nothing is the empty span: its union with any span is that span.
var nothing = engine.Span{Min: math.Inf(1), Max: math.Inf(-1)}

func spanOf(values ...float64) engine.Span {
	s := nothing
	for _, v := range values {
		if !math.IsInf(v, 0) {
			s = s.Union(engine.Span{Min: v, Max: v})
		}
	}
	return s
}

// at returns the value that lies a share of the way through s.
func at(s engine.Span, share float64) float64 { return s.Min + share*(s.Max-s.Min) }

func padded(s engine.Span, share float64) engine.Span {
	return engine.Span{Min: at(s, -share), Max: at(s, 1+share)}
}

// drawable returns s, changed as little as need be to have a finite, visible width.
func drawable(s engine.Span) engine.Span {
	if !(s.Min <= s.Max) {
		return engine.Span{Max: 1}
	}
	const limit = 1e300
	s = engine.Span{Min: min(max(s.Min, -limit), limit), Max: min(max(s.Max, -limit), limit)}
	size := max(-s.Min, s.Max)
	switch {
	case size < 1/limit:
		return engine.Span{Min: -1, Max: 1}
	case s.Max-s.Min < 1e-3*size:
		middle := at(s, 0.5)
		return engine.Span{Min: middle - 2e-3*size, Max: middle + 2e-3*size}
	}
	return s
}

// roundStep returns the least of 1, 2 or 5 times a power of ten that is at least x.
func roundStep(x float64) float64 { return roundUp(x, 1, 2, 5) }

func roundUp(x float64, mantissas ...float64) float64 {
	power := math.Pow10(int(math.Floor(math.Log10(x))))
	for _, m := range mantissas {
		if m*power >= x {
			return m * power
		}
	}
	return 10 * power
}

// linearAxis covers s exactly.
func linearAxis(s engine.Span, label string) axis {
	s = drawable(s)
	return tickEvery(s, roundStep((s.Max-s.Min)/6), label)
}

// countAxis is a linearAxis with ticks on whole numbers only.
func countAxis(s engine.Span, label string) axis {
	return tickEvery(s, max(roundStep((s.Max-s.Min)/6), 1), label)
}

// steadyAxis covers s and ends on round values, so that it holds still while the data move.
func steadyAxis(s engine.Span) axis {
	s = drawable(s)
	step := roundStep((s.Max - s.Min) / 6)
	grain := step / 2
	s = engine.Span{Min: math.Floor(s.Min/grain) * grain, Max: math.Ceil(s.Max/grain) * grain}
	return tickEvery(padded(s, 0.03), step, "")
}

// orKeep returns the previous axis if it would still do, so that a value which
// hovers at a round number cannot make the axis jump to and fro.
func (a axis) orKeep(previous axis) axis {
	if previous.Union(a.Span) == previous.Span && a.Max-a.Min > 0.7*(previous.Max-previous.Min) {
		return previous
	}
	return a
}

func tickEvery(s engine.Span, step float64, label string) axis {
	var values []float64
	for i := math.Ceil(s.Min / step); i*step <= s.Max; i++ {
		values = append(values, i*step)
	}
	a := axis{Span: s, label: label}
	for i, text := range tickLabels(values, step) {
		a.ticks = append(a.ticks, plot.Tick{Value: values[i], Label: text})
	}
	return a
}

// tickLabels writes all of an axis's ticks in one format. They are multiples of a step; with a step of 0, each has
// only the decimals that it needs.
func tickLabels(values []float64, step float64) (labels []string) {
	greatest, least := linalg.Largest(values), step
	for _, value := range values {
		if step == 0 && value != 0 {
			least = min(cmp.Or(least, greatest), math.Abs(value))
		}
	}
	isScientific := greatest >= 1e7 && (step == 0 || step > 100) || greatest < 1e-3 || step == 0 && least < 1e-4
	for _, value := range values {
		value, _ = strconv.ParseFloat(strconv.FormatFloat(value, 'g', 10, 64), 64)
		label := strconv.FormatFloat(value, 'f', -1, 64)
		switch {
		case value == 0:
			label = "0"
		case isScientific:
			mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(value, 'e', -1, 64), "e")
			power, _ := strconv.Atoi(exponent)
			label = mantissa + "e" + strconv.Itoa(power)
		case step > 0:
			label = strconv.FormatFloat(value, 'f', max(0, -int(math.Floor(math.Log10(step)+1e-9))), 64)
		}
		labels = append(labels, strings.ReplaceAll(label, "-", "−"))
	}
	return labels
}

// maxDecades keeps rounding noise from squashing everything above it.
const maxDecades = 18

var superscripts = strings.NewReplacer(
	"-", "⁻", "0", "⁰", "1", "¹", "2", "²", "3", "³", "4", "⁴", "5", "⁵", "6", "⁶", "7", "⁷", "8", "⁸", "9", "⁹")

// decadeAxis covers a span of logarithms to base 10 with whole decades.
func decadeAxis(s engine.Span) axis {
	if !(s.Min <= s.Max) {
		s = engine.Span{}
	}
	top := math.Ceil(s.Max)
	bottom := min(max(math.Floor(s.Min), min(top, 0)-maxDecades), top-2)
	a := axis{Span: padded(engine.Span{Min: bottom, Max: top}, 0.03)}
	step := math.Ceil((top - bottom) / 6)
	for exponent := math.Ceil(bottom/step) * step; exponent <= top; exponent += step {
		label := "10" + superscripts.Replace(strconv.Itoa(int(exponent)))
		a.ticks = append(a.ticks, plot.Tick{Value: exponent, Label: label})
	}
	return a
}

// logAxis covers positive values exactly.
func logAxis(s engine.Span, label string) axis {
	s.Max = max(s.Max, 2*s.Min)
	a := axis{Span: logarithm(s), label: label, log: true}
	mantissas := []float64{1}
	if a.Max-a.Min < 2.5 {
		mantissas = []float64{1, 2, 5}
	}
	var values []float64
	for exponent := math.Floor(a.Min); exponent <= a.Max; exponent++ {
		for _, m := range mantissas {
			if value := m * math.Pow10(int(exponent)); value >= s.Min && value <= s.Max {
				values = append(values, value)
			}
		}
	}
	for i, text := range tickLabels(values, 0) {
		a.ticks = append(a.ticks, plot.Tick{Value: math.Log10(values[i]), Label: text})
	}
	if len(a.ticks) < 2 {
		a.ticks = linearAxis(s, "").ticks
		for i := range a.ticks {
			a.ticks[i].Value = a.place(a.ticks[i].Value)
		}
	}
	return a
}

// iterationAxis covers the history on show, and grows by jumps rather than on every frame.
func iterationAxis(run Run) axis {
	s := run.iterations()
	if run.LogIterations {
		return logAxis(engine.Span{Min: max(s.Min, 1), Max: s.Max}, "iteration")
	}
	return countAxis(s, "iteration")
}
