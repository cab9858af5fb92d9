package solve

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
	"admmlab/engine/speedup"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/program/system"
)

// This file chooses a method's starting settings. The curvature at the start gives their size, but says little of the
// rest of the way, so several multiples of it are put on trial. Work is counted, never timed, so the choice repeats.

// A choice is a method's starting settings.
type choice struct{ rho, alpha, mu float64 }

// A search is the choices to try for a method, in multiples of the curvature, the likeliest first.
type search struct {
	method     engine.Method[*Problem]
	candidates []choice
	iterations int // that a trial may take
}

var searches = map[string]search{
	admmID:       {ADMM, admmCandidates(), 1000},
	linearizedID: {Linearized, admmCandidates(), 3000},
	almID:        {SmoothedALM, almCandidates(), 5000},
}

var multiples = []float64{1, 10, 0.1, 100, 0.01, 1e3, 1e-3, 1e4, 1e-5}

// admmCandidates leave α at 0, which stands for ADMM's own 1. The weakest spring is for unknowns of very
// different sizes, whose curvatures differ by the square of that.
func admmCandidates() (candidates []choice) {
	for _, rho := range multiples {
		for _, spring := range []float64{0.1, 1e-5, 3, 1e-20} {
			candidates = append(candidates, choice{rho: rho, mu: spring * min(rho, 1)})
		}
	}
	return candidates
}

func almCandidates() (candidates []choice) {
	for _, size := range multiples {
		for _, spring := range []float64{1, 0.1} {
			candidates = append(candidates, choice{rho: 3 * size, alpha: size, mu: spring * size})
		}
	}
	return candidates
}

// The work that all the trials may take: to find settings that solve the problem, and then to find a lower solution.
const searchSeconds, improvingSeconds = 0.15, 0.01

// mostWorkForTrials is that of a sweep through the largest problem on which trials can be afforded.
const mostWorkForTrials = 15_000

// choose returns the first candidate that reaches the lowest solution. If none is solved, it is the one that came
// nearest. The trials outlive the building of the problem, and so its context.
func (p *Problem) choose(s search, judge *experiment.Instance) choice {
	best, lowest, nearest := p.scaled(s.candidates[0]), math.Inf(1), math.Inf(1)
	if p.ByTerms && p.Convex && s.method.ID == admmID { // for which any ρ will do, and a rule will improve it
		return choice{rho: twoDigits(p.naturalRho()), alpha: 1, mu: twoDigits(1e-6 * p.typical)}
	}
	if judge == nil || p.Work() > mostWorkForTrials {
		return best
	}
	s.method.Measure = func(*Problem, engine.Unit) float64 { return 1 } // since these trials are to find the units
	for spent, allowed, i := 0.0, searchSeconds, 0; spent < allowed && i < len(s.candidates); i++ {
		c := p.scaled(s.candidates[i])
		settings, _ := s.method.Settings(fmt.Sprint("rho=", c.rho), fmt.Sprint("alpha=", c.alpha),
			fmt.Sprint("mu=", c.mu), fmt.Sprint("gamma=", p.Gamma)) // twoDigits keeps each within its range
		budget := experiment.Budget{Iterations: s.iterations, Seconds: min(searchSeconds/8, allowed-spent)}
		t, err := judge.TryFresh(context.Background(), s.method.On(p), budget, settings)
		switch spent += t.Seconds; {
		case err != nil:
		case t.IsSolved() && t.Cost < lowest-1e-6*(1+math.Abs(t.Cost)):
			best, lowest, allowed = c, t.Cost, min(allowed, spent+improvingSeconds)
		case shortfall(t) < nearest && math.IsInf(lowest, 1):
			best, nearest = c, shortfall(t)
		}
	}
	return best
}

// shortfall ranks the trials that are not solved. The best has ended where finishing can go on, as at a saddle.
func shortfall(t experiment.Trial) float64 {
	switch {
	case t.Assessment.Check.Holds():
		return 0
	case t.Verdict.Status == engine.Converged || t.Verdict.Status == engine.Diverged:
		return math.Inf(1)
	}
	return t.Residual
}

// scaled returns a candidate in the problem's units, to two digits.
func (p *Problem) scaled(candidate choice) choice {
	// Each idle row drags on x, and only the few active ones need to be stiff; this ρ lies midway between the two.
	unit := p.typical / p.meanSquaredLength() / math.Sqrt(p.Crowding())
	c := choice{rho: twoDigits(candidate.rho * unit), alpha: 1, mu: twoDigits(candidate.mu * p.typical)}
	if candidate.alpha > 0 {
		c.alpha = twoDigits(candidate.alpha * unit)
	}
	return c
}

func twoDigits(value float64) float64 {
	value, _ = strconv.ParseFloat(strconv.FormatFloat(value, 'g', 2, 64), 64)
	return min(max(value, 1e-100), 1e100)
}

// meanSquaredLength is that of the rows of M, or 1 if they have none.
func (p *Problem) meanSquaredLength() (mean float64) {
	for _, s := range p.Slices {
		if !p.IsAffine(s.Affine) {
			mean += float64(s.Rows) / float64(p.Rows)
			continue
		}
		lengths := system.Matrix{Diagonal: make([]float64, p.Unknowns), Blocks: []system.Block{{A: s.Affine, Scale: 1}}}
		mean += floats.Sum(lengths.Sizes()) / float64(p.Rows)
	}
	return cmp.Or(mean, 1)
}

// naturalRho is for rows that have been scaled: the curvature of h in their units. A linear h has the one that would
// stop its slope within the size of the data.
func (p *Problem) naturalRho() float64 {
	s := p.scales()
	if s.Curvature == 0 && s.Force > 0 {
		if length := p.NewJudge(p.Model).DataLength(); length > 0 {
			return s.Force / length
		}
	}
	return cmp.Or(s.Curvature, 1)
}

// stiffness returns each row's multiple of ρ, or nil if all are 1.
func (p *Problem) stiffness(isScaled bool, equalities float64) []float64 {
	const ofScaledEquations = 100
	stiffness := slices.Repeat([]float64{1}, p.Rows)
	if isScaled {
		stiffness = p.scales().Stiffness()
	}
	if isScaled && p.Way != "" && p.Way != system.ByIteration && !p.HasPicture() {
		equalities *= ofScaledEquations
	}
	for _, s := range p.Slices {
		for i, lower := range s.Lower {
			if lower == s.Upper[i] {
				stiffness[s.First+i] *= equalities
			}
		}
	}
	if p.Rows == 0 || slices.Min(stiffness) == 1 && slices.Max(stiffness) == 1 {
		return nil
	}
	return stiffness
}

// largePicture is the pixels beyond which Anderson's memory costs more than the iterations that it saves.
const largePicture = 2500

// resolveAuto makes the choices that are left to the lab. They are for convex problems that are split by terms.
func (p *Problem) resolveAuto(id string, s engine.Settings) engine.Settings {
	isSuited := p.ByTerms && p.Convex && id == admmID
	if s.Text(keyStop) == speedup.Auto {
		s = speedup.With(s, "stop=residuals")
		if isSuited || !p.HasAffineRows() { // ADMM has no theory for curved rows, and the polish does
			s = speedup.With(s, "stop=polish")
		}
		if isSuited && s.Get(engine.Mu) == p.chosen[id]().mu {
			s = speedup.With(s, "mu=0")
		}
	}
	if s.Text(keyScaling) == speedup.Auto {
		s = speedup.With(s, "scaling=off")
		if isSuited && !p.HasPicture() {
			s = speedup.With(s, "scaling=rows")
		}
	}
	if isSuited && p.HasPicture() && p.Unknowns > largePicture && leavesBothToTheLab(s) {
		s = speedup.With(s, "rule=fixed", "accelerate=off", "balance=on", "relax=1.8")
	}
	return s
}

// HasFrozenUnasked reports whether ADMM has come to rest under the lab's own ρ and μ, for which no user is to blame.
func (p *Problem) HasFrozenUnasked(s *engine.Snapshot) bool {
	rho, mu := s.Settings.GetOr(engine.Rho, 0), s.Settings.GetOr(engine.Mu, 0)
	if s.Verdict.Status != engine.Converged || rho == 0 {
		return false
	}
	own := p.chosen[admmID]()
	return rho == own.rho && mu == own.mu
}

func leavesBothToTheLab(s engine.Settings) bool {
	_, declared := s.Param(engine.Accelerate)
	return declared && s.Text(engine.Accelerate) == speedup.Auto && s.Text(engine.Rule) == speedup.Auto
}
