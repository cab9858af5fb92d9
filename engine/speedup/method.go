// Package speedup gives any method two settings: rule, which moves ρ during the run, and accelerate, which
// extrapolates its steps. Both are a layer in front of the method's own solver, and with both off it changes nothing.
package speedup

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"admmlab/engine"
)

// The choices of rule, and of accelerate.
const (
	Fixed, Residuals, Relative, Spectral = "fixed", "residuals", "relative", "spectral"
	Off, Momentum, Anderson, Halpern     = "off", "momentum", "anderson", "halpern"
	// Auto leaves either choice to the lab.
	Auto = "auto"
)

var (
	ruleParam = engine.Param{
		Key: engine.Rule, Name: "rule for ρ", Choices: []string{Fixed, Residuals, Relative, Spectral, Auto},
		Added: true,
		Hint: "Moves ρ during the run. residuals and relative balance the primal and dual residuals, as they are or " +
			"against their own scales; spectral estimates each block's curvature. auto lets the lab choose.",
	}
	accelerateParam = engine.Param{
		Key: engine.Accelerate, Name: "acceleration", Choices: []string{Off, Momentum, Anderson, Halpern, Auto},
		Added: true,
		Hint: "Extrapolates each step: momentum along the last one, anderson by a fit to the last ten, and halpern " +
			"towards an anchor. On a nonconvex problem it may lead to another solution. auto lets the lab choose.",
	}
)

// A Kind is what the lab knows of a problem when it chooses a rule and an accelerator.
type Kind int

// The kinds of problem.
const (
	// Nonconvex includes any that is not known to be convex. A speed-up could change its answer, so it gets none.
	Nonconvex Kind = iota
	Convex
	// ConvexProgram is a linear or quadratic program, on which ADMM spirals for long at any ρ.
	ConvexProgram
)

// Over returns a method with the settings rule and accelerate, or with the reason in Absent why one cannot apply.
// kindOf may be nil. A method that already has a setting of either name is returned as it is.
func Over[P any](inner engine.Method[P], kindOf func(engine.Settings) Kind) engine.Method[P] {
	has := func(key string) bool {
		return slices.ContainsFunc(inner.Params, func(p engine.Param) bool { return p.Key == key })
	}
	if has(engine.Rule) || has(engine.Accelerate) || !has(engine.Tol) {
		return inner
	}
	m := declare(inner, has(engine.Rho))
	if m.Absent[engine.Accelerate] != "" {
		return m
	}
	m.Choose = func(problem P, s engine.Settings) engine.Settings {
		if inner.Choose != nil {
			s = inner.Choose(problem, s)
		}
		return choose(s, inner.Info, kindOf)
	}
	m.Check = func(problem P, s engine.Settings) error {
		if choiceOf(s, ruleParam) == Spectral && !inner.TwoBlocks {
			return fmt.Errorf("the rule spectral needs the two blocks of ADMM, which %s lacks; try relative", inner.ID)
		}
		if inner.Check == nil {
			return nil
		}
		return inner.Check(problem, withoutRivals(s, inner.TwoBlocks))
	}
	m.Theory = func(problem P, s engine.Settings) engine.Theory { return theoryOf(inner.On(problem).Theory(s), s) }
	m.New = func(ctx context.Context, problem P, s engine.Settings) engine.Solver {
		admits := func(s engine.Settings) bool { return inner.Check == nil || inner.Check(problem, s) == nil }
		return newLayer(inner.New(ctx, problem, withoutRivals(s, inner.TwoBlocks)), s, admits)
	}
	return m
}

func declare[P any](inner engine.Method[P], hasRho bool) engine.Method[P] {
	isTunable := func(p engine.Param) bool { return p.Slider != engine.Scale{} && !p.Defines && !p.AtStart }
	absent := map[string]string{}
	var params []engine.Param
	switch {
	case !hasRho:
		absent[engine.Rule] = "it has no ρ for a rule to move"
	case inner.DualResidual == "" || inner.Feasibility == "":
		absent[engine.Rule] = "it lacks the primal and dual residuals that a rule weighs"
	default:
		params = append(params, ruleParam)
	}
	if slices.ContainsFunc(inner.Params, isTunable) {
		params = append(params, accelerateParam)
	} else {
		absent[engine.Accelerate] = "it has no repeated step to extrapolate"
	}
	m := inner.With(params...)
	maps.Copy(absent, m.Absent)
	m.Absent = absent
	for i, p := range m.Params {
		m.Params[i].Idle = idleUnderRivals(p, inner.TwoBlocks)
	}
	return m
}

// choiceOf returns the choice of rule or of accelerate. If the settings lack it, that is the first.
func choiceOf(s engine.Settings, p engine.Param) string {
	if declared, _ := s.Param(p.Key); !slices.Equal(declared.Choices, p.Choices) { // a method's own, of the same name
		return p.Choices[0]
	}
	return s.Text(p.Key)
}

// With returns the settings after some assignments. It passes over any whose setting or choice they lack.
func With(s engine.Settings, assignments ...string) engine.Settings {
	for _, assignment := range assignments {
		if key, value, err := s.Parse(assignment); err == nil {
			s, _ = s.With(key, value)
		}
	}
	return s
}

// choose replaces auto. Only the one ADMM is known to gain.
func choose(s engine.Settings, method engine.Info, kindOf func(engine.Settings) Kind) engine.Settings {
	rule, accelerator := choiceOf(s, ruleParam), choiceOf(s, accelerateParam)
	if rule != Auto && accelerator != Auto {
		return s
	}
	kind := Nonconvex
	if kindOf != nil && method.TwoBlocks {
		kind = kindOf(s)
	}
	switch {
	case accelerator != Auto:
	case kind == Nonconvex:
		accelerator = Off
	case kind == ConvexProgram && rule == Auto:
		accelerator = Halpern
	default:
		accelerator = Anderson
	}
	switch {
	case rule != Auto:
	case kind == Nonconvex || accelerator == Halpern:
		rule = Fixed
	default:
		rule = Relative
	}
	return With(s, engine.Rule+"="+rule, engine.Accelerate+"="+accelerator)
}

// theoryOf adds that the theorems are about the iteration itself.
func theoryOf(theory engine.Theory, s engine.Settings) engine.Theory {
	if len(theory.Conditions) > 0 && !s.Equal(s.WithoutSpeedups()) {
		theory.Conditions = append(slices.Clip(theory.Conditions),
			engine.Exactly("no rule and no accelerator is on", 1, 0))
	}
	return theory
}

// Describe names the rule and the accelerator that are on, as in "relative rule + Anderson", or returns "".
func Describe(s engine.Settings) string {
	var parts []string
	if rule := choiceOf(s, ruleParam); rule != Fixed && s.Idle(engine.Rule) == "" {
		parts = append(parts, rule+" rule")
	}
	if accelerator := choiceOf(s, accelerateParam); accelerator != Off {
		names := map[string]string{Anderson: "Anderson", Halpern: "Halpern"}
		parts = append(parts, cmp.Or(names[accelerator], accelerator))
	}
	return strings.Join(parts, " + ")
}
