package solve

import (
	"fmt"
	"math"
	"strconv"

	"admmlab/engine"
	"admmlab/scenarios/internal/typed/model"
	"admmlab/scenarios/internal/typed/tape"
)

// This file chooses a method's starting settings. The curvature at the start gives their size, but says little of the
// rest of the way, so several multiples of it are put on trial. Work is counted, never timed, so the choice repeats.

// A starter makes a method's solver on a new iterate.
type starter func(*iterate, engine.Settings) engine.Solver

// A choice is a method's starting settings.
type choice struct{ rho, alpha, mu float64 }

// A search is the choices to try for a method, in multiples of the curvature, the likeliest first.
type search struct {
	start      starter
	params     []engine.Param
	candidates []choice
	iterations int // that a trial may take
}

var searches = map[string]search{
	admmID:       {newExact, admmParams, admmCandidates(), 1000},
	linearizedID: {newLinearized, admmParams, admmCandidates(), 3000},
	almID:        {newALM, almParams, almCandidates(), 5000},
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
const searchWork, improvingWork = 60_000_000, 4_000_000

// choose returns the first candidate that reaches the lowest solution. If none is solved, it is the one that came
// nearest.
func (p *Problem) choose(method search, judge Judge) choice {
	best, lowest, nearest := p.scaled(method.candidates[0]), math.Inf(1), math.Inf(1)
	if judge == nil || 4000*p.Work > searchWork {
		return best
	}
	for spent, allowed, i := 0, searchWork, 0; spent < allowed && i < len(method.candidates); i++ {
		c := p.scaled(method.candidates[i])
		settings, _ := engine.NewSettings(method.params, fmt.Sprint("rho=", c.rho), fmt.Sprint("alpha=", c.alpha),
			fmt.Sprint("mu=", c.mu), fmt.Sprint("gamma=", p.Gamma)) // twoDigits keeps each within its range
		it := newIterate(p, settings)
		s := method.start(it, settings)
		residual := try(s, it, method.iterations, min(searchWork/8, allowed-spent))
		spent += it.work()
		if residual > tolerance {
			if residual < nearest && math.IsInf(lowest, 1) {
				best, nearest = c, residual
			}
			continue
		}
		objective, solved := judge(s.State().X, p.Gamma)
		if solved && objective < lowest-1e-6*(1+math.Abs(objective)) {
			best, lowest, allowed = c, objective, min(allowed, spent+improvingWork)
		}
	}
	return best
}

// try runs a solver, and returns its last residual, or +Inf if it diverged.
func try(s engine.Solver, it *iterate, iterations, work int) (residual float64) {
	for range iterations {
		m := s.Step()
		if !tape.IsFinite(m.Objective, m.Residual) {
			return math.Inf(1)
		}
		residual = m.Residual
		if residual <= tolerance || it.work() > work {
			break
		}
	}
	return residual
}

// scaled returns a candidate in the problem's units, to two digits.
func (p *Problem) scaled(candidate choice) choice {
	// Each idle row drags on x, and only the few active ones need to be stiff; this ρ lies midway between the two.
	unit := p.curvature / meanSquaredLength(p.Rows) / math.Sqrt(p.Crowding())
	c := choice{rho: twoDigits(candidate.rho * unit), alpha: 1, mu: twoDigits(candidate.mu * p.curvature)}
	if candidate.alpha > 0 {
		c.alpha = twoDigits(candidate.alpha * unit)
	}
	return c
}

func twoDigits(value float64) float64 {
	value, _ = strconv.ParseFloat(strconv.FormatFloat(value, 'g', 2, 64), 64)
	return min(max(value, 1e-100), 1e100)
}

func meanSquaredLength(rows []model.Row) (mean float64) {
	for _, row := range rows {
		for _, t := range row.Terms {
			mean += t.Weight * t.Weight / float64(len(rows))
		}
	}
	if mean == 0 {
		return 1
	}
	return mean
}
