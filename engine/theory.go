package engine

import (
	"math"
	"slices"
)

// A Theory is what a method's theorem says of some settings on one problem. It is
// sufficient, and often far from necessary.
type Theory struct {
	Source     string // such as "Theorem 3.5"
	Conditions []Condition
	// Gist is the promise in a word, such as "descent".
	Gist string
	// Promise completes the sentence "If these hold, …", with any assumptions that cannot be checked.
	Promise string
	// Unknown, if not empty, is a further condition on the settings whose bound
	// cannot be computed. The conditions alone then guarantee nothing.
	Unknown string
}

// Holds reports whether there are conditions, and all of them hold.
func (t Theory) Holds() bool {
	return len(t.Conditions) > 0 && !slices.ContainsFunc(t.Conditions, func(c Condition) bool { return !c.Holds })
}

// A Condition compares two numbers.
type Condition struct {
	Claim       string // such as "ρ > ρ*"
	Left, Right float64
	Relation    string // one of > ≥ < =
	Holds       bool
}

// Above is the condition left > right.
func Above(claim string, left, right float64) Condition {
	return Condition{claim, left, right, ">", left > right}
}

// AtLeast is the condition left ≥ right.
func AtLeast(claim string, left, right float64) Condition {
	return Condition{claim, left, right, "≥", left >= right}
}

// Below is the condition left < right.
func Below(claim string, left, right float64) Condition {
	return Condition{claim, left, right, "<", left < right}
}

// Exactly is the condition left = right, up to rounding.
func Exactly(claim string, left, right float64) Condition {
	return Condition{claim, left, right, "=", math.Abs(left-right) <= 1e-12*math.Abs(right)}
}

// Theory returns what the method's theorem says of resolved settings. It has no
// conditions if the method has no theorem.
func (t Task) Theory(s Settings) Theory { return t.theory(s) }

// A Meritorious solver has a function that its theory says cannot rise.
type Meritorious interface {
	Solver
	// Merit returns that function after the step that gave these measures. It may
	// be costly, so only a run of [Task.WithMerit] asks for it.
	Merit(Measures) float64
}

// meritRose allows for rounding. The theorems compare iterates that were both
// made under one set of settings, so they say nothing of the first two.
func (r *Run) meritRose(m *Measures) bool {
	last := r.measures
	if n := len(r.changes); r.iteration < 2 || n > 0 && r.iteration < r.changes[n-1].Iteration+2 {
		return false
	}
	return m.Penalty == last.Penalty && m.Merit > last.Merit+1e-10*(1+math.Abs(last.Merit))
}
