package study

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"admmlab/engine"
	"admmlab/engine/speedup"
)

// An Axis is the values of one setting that a map tries.
type Axis struct {
	engine.Param
	Values []float64
}

// SliderAxis has up to n of the values that a slider can give, evenly along it. That of a choice has them all.
func SliderAxis(p engine.Param, n int) Axis {
	a := Axis{Param: p}
	if p.Choices != nil {
		return choiceAxis(p)
	}
	for i := range n {
		a.add(p.Slider.Value(float64(i) / float64(n-1)))
	}
	return a
}

func choiceAxis(p engine.Param) Axis {
	a := Axis{Param: p}
	for i, choice := range p.Choices {
		if choice != speedup.Auto {
			a.add(float64(i))
		}
	}
	return a
}

// Through returns the axis with its nearest value replaced by this one, if that lies within it.
func (a Axis) Through(value float64) Axis {
	a.Values = slices.Clone(a.Values)
	if a.Choices == nil && value > a.Values[0] && value < a.Values[len(a.Values)-1] {
		a.Values[min(max(int(math.Round(a.Place(value))), 1), len(a.Values)-2)] = value
	}
	return a
}

func (a *Axis) add(value float64) {
	if a.Integer {
		value = math.Round(value)
	}
	if !slices.Contains(a.Values, value) {
		a.Values = append(a.Values, value)
	}
}

const maxAxis = 1000

// ParseAxis reads KEY=LO:HI:N, for a key of any of the settings. The values are
// spaced as the slider is; on a logarithmic one, a 0 is followed by its lowest other value.
// An end such as 0.5x counts the setting's unit, which the task measures. A choice takes KEY=A,B,C, or KEY for all.
func ParseAxis(text string, task engine.Task, among ...engine.Settings) (Axis, error) {
	key, span, _ := strings.Cut(text, "=")
	for _, s := range among {
		if p, _ := s.Param(strings.TrimSpace(key)); p.Choices != nil && !strings.Contains(span, ":") {
			return parseChoices(p, span)
		}
	}
	return parseRange(text, task, among)
}

func parseChoices(p engine.Param, list string) (Axis, error) {
	if list == "" {
		return choiceAxis(p), nil
	}
	a := Axis{Param: p}
	for choice := range strings.SplitSeq(list, ",") {
		value, err := p.Parse(choice)
		if err != nil {
			return Axis{}, err
		}
		a.add(value)
	}
	slices.Sort(a.Values)
	return a, nil
}

func parseRange(text string, task engine.Task, among []engine.Settings) (Axis, error) {
	key, span, _ := strings.Cut(text, "=")
	parts := strings.Split(span, ":")
	if len(parts) != 3 {
		return Axis{}, fmt.Errorf("%q is not of the form KEY=LO:HI:N, such as beta=0.01:1:20", text)
	}
	p, err := findParam(strings.TrimSpace(key), among)
	if err != nil {
		return Axis{}, err
	}
	n, err := strconv.Atoi(strings.TrimSpace(parts[2]))
	if err != nil || n < 1 || n > maxAxis {
		return Axis{}, fmt.Errorf("the number of values of %s must be from 1 to %d, not %q", p.Key, maxAxis, parts[2])
	}
	parse := func(text string) (float64, error) {
		if multiple, relative := strings.CutSuffix(text, "x"); relative && p.Unit != "" {
			value, err := engine.Param{Key: p.Key, Valid: engine.Positive()}.Parse(multiple)
			return value * task.Measure(p.Unit), err
		}
		return p.Parse(text)
	}
	low, err := parse(parts[0])
	if err != nil {
		return Axis{}, err
	}
	high, err := parse(parts[1])
	if err != nil {
		return Axis{}, err
	}
	if high < low {
		return Axis{}, fmt.Errorf("%s runs from LO up to HI, so write %s=%s:%s:%d", p.Key, p.Key, parts[1], parts[0], n)
	}
	return spaced(p, low, high, n), nil
}

func findParam(key string, among []engine.Settings) (engine.Param, error) {
	unknown := &engine.UnknownError{Kind: "numeric setting", Name: key}
	for _, s := range among {
		for _, p := range s.Params() {
			if p.Choices != nil {
				continue
			}
			unknown.Known = append(unknown.Known, p.Key)
			if p.Key == key {
				return p, nil
			}
		}
	}
	return engine.Param{}, unknown
}

func spaced(p engine.Param, low, high float64, n int) Axis {
	a := Axis{Param: p, Values: []float64{low}}
	if p.Slider.Log && low == 0 && high > 0 && n > 1 {
		low, n = min(p.Slider.Low, high/10), n-1
		if n > 1 {
			a.add(low)
		}
	}
	for i := 1; i < n-1; i++ {
		share := float64(i) / float64(n-1)
		value := low + share*(high-low)
		if p.Slider.Log && low > 0 {
			value = low * math.Pow(high/low, share)
		}
		value, _ = strconv.ParseFloat(strconv.FormatFloat(value, 'g', 12, 64), 64) // 0.1, not 0.10000000000000002
		a.add(value)
	}
	if n > 1 || a.Values[0] != low {
		a.add(high)
	}
	return a
}

// Place returns a value's position on the axis, in cells, where the centre of the first cell is 0.
func (a Axis) Place(value float64) float64 {
	i, found := slices.BinarySearch(a.Values, value)
	if found || i == 0 || i == len(a.Values) {
		return float64(min(i, len(a.Values)-1))
	}
	low, high := a.Values[i-1], a.Values[i]
	if a.Slider.Log && low > 0 {
		low, high, value = math.Log(low), math.Log(high), math.Log(value)
	}
	return float64(i-1) + (value-low)/(high-low)
}
