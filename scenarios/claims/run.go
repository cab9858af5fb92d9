package claims

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/scenarios"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/draw"
	"admmlab/scenarios/internal/generate"
	"admmlab/scenarios/picture"
)

// This file makes the runs of a cell.

// figures are those of a run at some iteration, by name.
type figures map[string]float64

// An end is what is kept of a run.
type end struct {
	figures
	setup   scenarios.Setup
	course  []figures       // if the study traces its runs
	picture picture.Picture // if it shows them
}

// A worker makes one run at a time, and keeps the last problem for the next.
type worker struct {
	*Checker
	ctx      context.Context
	last     scenarios.Experiment
	instance *scenarios.Instance
}

// measure returns a cell's figure, and the first of the runs that it comes from.
func (w *worker) measure(r recipe) (value float64, first *end, err error) {
	if r.against != "" {
		rival := r
		rival.solver, rival.against, r.against = r.against, "", ""
		theirs, _, err := w.measure(rival)
		if err != nil {
			return 0, nil, err
		}
		value, first, err = w.measure(r)
		return value/theirs - 1, first, err
	}
	if r.choices == nil {
		return w.overSeeds(r)
	}
	for _, choice := range r.choices {
		own, run, err := w.overSeeds(r.with(choice))
		if err != nil {
			return 0, nil, err
		}
		if first == nil || own < value {
			value, first = own, run
		}
	}
	return value, first, nil
}

func (w *worker) overSeeds(r recipe) (_ float64, first *end, _ error) {
	values, figure := make([]float64, max(r.seeds, 1)), r.figure
	if r.isStretched {
		figure += stretched
	}
	for i := range slices.Backward(values) {
		own := r
		if r.seeds > 0 {
			own = r.with(fmt.Sprint("seed=", i+1))
		}
		var err error
		if first, err = w.run(own); err != nil {
			return 0, nil, err
		}
		values[i] = first.figures[figure]
	}
	if r.isMedian {
		return median(values), first, nil
	}
	return stat.Mean(values, nil), first, nil
}

func median(values []float64) float64 {
	values = slices.Sorted(slices.Values(values))
	return (values[(len(values)-1)/2] + values[len(values)/2]) / 2
}

// run makes a run only once, however many cells need it.
func (w *worker) run(r recipe) (*end, error) {
	if !w.Full && r.QuickIters > 0 {
		r.iterations = r.QuickIters
	}
	w.lock.Lock()
	if w.ends == nil {
		w.ends = map[string]func() (*end, error){}
	}
	if count := len(w.ends) + 1; w.ends[r.key()] == nil {
		w.ends[r.key()] = sync.OnceValues(func() (*end, error) { return w.solve(r, count) })
	}
	made := w.ends[r.key()]
	w.lock.Unlock()
	e, err := made()
	if err != nil { // so that a run which was cancelled can be made again
		w.lock.Lock()
		delete(w.ends, r.key())
		w.lock.Unlock()
	}
	if errors.Is(err, context.Canceled) && w.ctx.Err() == nil { // it was an earlier caller's
		return w.run(r)
	}
	return e, err
}

func (w *worker) start(setup scenarios.Setup) (*engine.Run, error) {
	e, err := setup.Resolve()
	if err != nil {
		return nil, err
	}
	if w.instance == nil || !e.SameProblem(w.last) {
		w.instance = nil // so that it can be freed before the next is set up
		if w.instance, err = e.Prepare(w.ctx, nil); err != nil {
			return nil, err
		}
	}
	w.last = e
	return w.instance.Task(e.Solver).Quiet().Start(w.ctx, e.Settings)
}

func (w *worker) solve(r recipe, count int) (*end, error) {
	setup, clean, err := w.withData(r)
	if err != nil {
		return nil, err
	}
	run, err := w.start(setup)
	if err != nil {
		return nil, err
	}
	e, peak, began := &end{setup: setup}, 0.0, time.Now()
	watch := func(iteration int, m engine.Measures) {
		if 10*iteration > 9*r.iterations {
			peak = max(peak, m.Feasibility)
		}
		w.report(count, iteration)
	}
	for until := 0; run.Iteration() == until && until < r.iterations; {
		if until = min(until+1+until/100, r.iterations); r.Trace == "" {
			until = r.iterations
		}
		if err := run.Solve(w.ctx, until, watch); err != nil {
			return nil, err
		}
		if r.Trace != "" {
			e.course = append(e.course, tracedFigures(run.Snapshot()))
		}
	}
	pace := time.Since(began).Seconds() / float64(run.Iteration())
	if clean == nil && r.Scenario == denoising {
		clean = w.last.Scenario.Generate(w.last.Problem).Vector(generate.CleanKey)
	}
	err = w.conclude(e, r, run.Conclude(), clean)
	e.figures["peak"], e.figures["pace"] = max(peak, e.figures["feasibility"]), pace // a run may end early
	return e, err
}

func tracedFigures(s *engine.Snapshot) figures {
	f := figures{
		"iteration": float64(s.Iteration), "gradients": s.Gradients, "objective": s.Objective,
		"feasibility": s.Feasibility, "residual": s.Residual,
	}
	if len(s.Centre) == len(s.X) {
		f["stretch"] = linalg.Distance(s.X, s.Centre)
	}
	return f
}

// stretched marks the scores against an original whose shades were stretched to the full range.
const stretched = ", stretched"

func (w *worker) conclude(e *end, r recipe, last *engine.Snapshot, clean []float64) (err error) {
	var assessment experiment.Assessment
	if e.figures = tracedFigures(last); r.finishes() {
		if assessment, err = w.instance.Finish(w.ctx, last); err != nil {
			return err
		}
	}
	for _, name := range experiment.FigureNames {
		e.figures[name] = w.instance.Figure(name, w.last.Solver, last, assessment)
	}
	e.figures["misfit"] = math.Sqrt(2 * e.figures["finished"])
	for i := 1; i < len(last.X); i++ {
		if math.Abs(last.X[i]-last.X[i-1]) > 1e-4 { // as Li and Pong count them
			e.figures["jumps"]++
		}
	}
	if r.Pictures {
		e.picture = w.instance.View.Picture(last, assessment)
	}
	if len(clean) == len(last.X) {
		wide := slices.Clone(clean)
		floats.AddConst(-slices.Min(wide), wide)
		floats.Scale(1/slices.Max(wide), wide)
		for way, original := range map[string][]float64{"": clean, stretched: wide} {
			e.figures["snr0"+way], e.figures["snr1"+way], e.figures["snr2"+way] = draw.Scores(last.X, original)
		}
	}
	return w.ctx.Err()
}
