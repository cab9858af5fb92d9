package chart

import (
	"slices"

	"gonum.org/v1/plot/vg/draw"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/study"
)

// A Cost is the quantity on a race's x axis.
type Cost int

// The costs.
const (
	Iterations Cost = iota
	Seconds
	Gradients
)

// A Race is several runs on one problem. It has the first two panels.
type Race struct {
	Runners []study.Runner
	Against Cost
	Log     bool // for the cost
	// Reference, if not nil, puts the distance from it in place of the objective.
	Reference *experiment.Reference
	Legend    bool // names the runners; the window has a table for that
}

func (r Race) cost(lap study.Lap) float64 {
	return [...]float64{lap.Iteration, lap.Seconds, lap.Gradients}[r.Against]
}

func (r Race) costAxis() axis {
	extent, label := nothing, [...]string{"iterations", "seconds", "gradient evaluations"}[r.Against]
	for _, runner := range r.Runners {
		if first := r.cost(runner.Spent(1)); first > 0 {
			extent = extent.Union(spanOf(first, r.cost(runner.Laps[len(runner.Laps)-1])))
		}
	}
	if extent == nothing {
		extent = engine.Span{Min: 1, Max: 10}
	}
	if finish := r.lastFinish(); !r.Log && finish > 0 && extent.Max > 2*finish {
		extent.Max, label = 1.3*finish, "the first "+label
	}
	extent.Max *= 1.02
	if r.Log {
		return logAxis(extent, label)
	}
	return linearAxis(engine.Span{Max: extent.Max}, label)
}

// lastFinish returns what the slowest run that converged has cost, or 0. A run that never settles must not squash
// the others against the axis.
func (r Race) lastFinish() (cost float64) {
	for _, runner := range r.Runners {
		if runner.Verdict.Status == engine.Converged {
			cost = max(cost, r.cost(runner.Laps[len(runner.Laps)-1]))
		}
	}
	return cost
}

func (r Race) draw(p *Painter, c draw.Canvas, scale float64, style Style) {
	f := figure{title: "Objective", x: r.costAxis(), layers: []layer{grid}}
	switch {
	case p.Panel == Feasibility:
		f.title = "Feasibility"
		f.y = decadeAxis(r.addRunners(&f, style, true, func(runner study.Runner) measure {
			if runner.Solver.Feasibility != "" {
				return logSize(feasibilityOf)
			}
			f.legend = []key{{"for a run that is always feasible, its step", style.Ghost, lineSymbol}}
			return logSize(stepOf)
		}))
	case r.Reference != nil && len(r.Runners) > 0:
		f.title = "Suboptimality |f − f*|"
		f.y = decadeAxis(r.addRunners(&f, style, true, func(study.Runner) measure { return logDistance(r.Reference) }))
		f.addKey(describeReference(r.Reference, r.Runners[0].Stated), style.Background, lineSymbol)
	default:
		extent := r.addRunners(&f, style, false, func(r study.Runner) measure { return signed(r.Stated, objectiveOf) })
		f.y = steadyAxis(extent.Union(r.addOptimum(&f, style)))
	}
	for i, runner := range r.Runners {
		if r.Legend && p.Panel != Feasibility {
			f.addKey(runner.Label, style.Colour(i), lineSymbol)
		}
	}
	p.show(f, c, scale, style)
}

// addRunners returns the extent to show.
func (r Race) addRunners(f *figure, style Style, isLog bool, measureOf func(study.Runner) measure) engine.Span {
	extent, order := nothing, linalg.Places(len(r.Runners))
	// The shortest run lies on top, or a long oscillation would bury it.
	slices.SortStableFunc(order, func(i, j int) int { return r.Runners[i].Iteration - r.Runners[j].Iteration })
	for _, i := range order {
		runner := r.Runners[i]
		if r.Against == Gradients && runner.Gradients == 0 {
			continue
		}
		costAt := func(iteration float64) float64 { return r.cost(runner.Spent(iteration)) }
		f.bands = runner.Verdict.Status == engine.Oscillating && len(r.Runners) > 1
		own := f.addAgainst(costAt, measureOf(runner), key{color: style.Colour(i)}, runner.Early, &runner.Whole)
		switch {
		case isLog:
			extent = extent.Union(own)
		case runner.Verdict.Status != engine.Diverged || len(r.Runners) == 1: // or it would flatten the rest
			extent = extent.Union(withoutOpeningSpike(own, &runner.Whole))
		}
	}
	return extent
}

func (r Race) addOptimum(f *figure, style Style) engine.Span {
	if _, groups := study.Standings(r.Runners); groups != 1 || r.Runners[0].Assessment.Optimum == nil {
		return nothing
	}
	return f.addLevel(r.Runners[0].Assessment.Optimum.Objective, "exact optimum", style.Text)
}
