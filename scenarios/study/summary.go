package study

import (
	"fmt"
	"math"
	"slices"

	"admmlab/engine"
	"admmlab/engine/prox"
)

// A Spread is the quartiles of some numbers, with the least and the greatest.
type Spread struct {
	Min    float64 `json:"min"`
	Q1     float64 `json:"q1"`
	Median float64 `json:"median"`
	Q3     float64 `json:"q3"`
	Max    float64 `json:"max"`
}

// SpreadOf interpolates as NumPy and R do by default, which gonum's quantiles do not. It sorts its argument.
func SpreadOf(values []float64) Spread {
	if len(values) == 0 {
		return Spread{}
	}
	slices.Sort(values)
	at := func(share float64) float64 {
		whole, part := math.Modf(share * float64(len(values)-1))
		if part == 0 {
			return values[int(whole)]
		}
		return (1-part)*values[int(whole)] + part*values[int(whole)+1]
	}
	return Spread{at(0), at(0.25), at(0.5), at(0.75), at(1)}
}

// A Summary is of the runs on a family. A member that could not be run is only counted.
type Summary struct {
	Count      int    `json:"count"`
	Converged  int    `json:"converged"`
	Solved     int    `json:"solved"`
	Iterations Spread `json:"iterations"`
	Objective  Spread `json:"objective"`
}

// Counted returns the iterations of a run that converged, and otherwise its limit.
func (o Outcome) Counted() int {
	if o.Status == engine.Converged {
		return o.Iteration
	}
	return o.Limit
}

// Summary sums up the members.
func (o Outcome) Summary() Summary {
	s := Summary{Count: len(o.Members)}
	var iterations, objectives []float64
	for _, m := range o.Members {
		if m.Refusal != nil {
			continue
		}
		iterations, objectives = append(iterations, float64(m.Counted())), append(objectives, m.Objective)
		if m.Status == engine.Converged {
			s.Converged++
		}
		if m.AnswerSolved {
			s.Solved++
		}
	}
	s.Iterations, s.Objective = SpreadOf(iterations), SpreadOf(objectives)
	return s
}

// Refusals say why each member that could not be run was not.
func (o Outcome) Refusals() (sentences []string) {
	for _, m := range o.Members {
		if m.Refusal != nil {
			sentences = append(sentences, fmt.Sprintf("%s was not run: %v", m.Name, m.Refusal))
		}
	}
	return sentences
}

// Share returns that of the members which could be run that converged soundly.
func (o Outcome) Share() float64 {
	var sound, all float64
	for _, m := range o.Members {
		if m.Refusal == nil {
			all++
		}
		if m.Sound {
			sound++
		}
	}
	return sound / max(all, 1)
}

// Worst returns the place of the member that fared worst: one that is not sound, or else the slowest.
func (o Outcome) Worst() (place int) {
	for i, m := range o.Members {
		if m.badness() > o.Members[place].badness() {
			place = i
		}
	}
	return place
}

func (o Outcome) badness() float64 {
	switch {
	case o.Refusal != nil:
		return -1
	case o.Sound:
		return float64(o.Iteration)
	case o.Status == engine.Undecided:
		return 1e12 + prox.Clip(math.Log10(o.Residual), -100, 100)
	}
	return 2e12
}

// summed returns the outcome of a whole family.
func summed(members []Outcome) (whole Outcome) {
	if len(members) > 0 {
		whole = members[Outcome{Members: members}.Worst()]
	}
	whole.Members, whole.Trend = members, nil
	isUnsolved := func(m Outcome) bool { return m.Refusal == nil && !m.AnswerSolved }
	whole.AnswerSolved = !slices.ContainsFunc(members, isUnsolved)
	return whole
}

// TrendSpreads returns the spread of the members' residuals at each of [TrendIterations], until the last has ended. A
// member that has ended keeps its last residual.
func (o Outcome) TrendSpreads() (spreads []Spread) {
	for i, goesOn := 0, true; goesOn; i++ {
		var residuals []float64
		goesOn = false
		for _, m := range o.Members {
			if i < len(m.Trend) {
				residuals, goesOn = append(residuals, m.Trend[i]), goesOn || i+1 < len(m.Trend)
			} else if len(m.Trend) > 0 {
				residuals = append(residuals, m.Residual)
			}
		}
		spreads = append(spreads, SpreadOf(residuals))
	}
	return spreads
}
