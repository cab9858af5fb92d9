package claims

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/experiment"
)

// A bench makes the runs of one claim. It keeps its first error, after which every figure is 0.
type bench struct {
	*Checker
	ctx  context.Context
	runs int
	err  error
}

// An end holds the figures of a finished run. Its keys are [experiment.FigureNames], latePeak and seconds.
type end map[string]float64

// latePeak is the greatest feasibility in the last tenth of the iterations allowed.
const latePeak = "late peak"

// seconds is the time that the iterations took.
const seconds = "seconds"

func setup(scenario, solver, assignments string) scenarios.Setup {
	return scenarios.Setup{Scenario: scenario, Solver: solver, Set: strings.Fields(assignments)}
}

func with(s scenarios.Setup, format string, args ...any) scenarios.Setup {
	s.Set = slices.Concat(s.Set, strings.Fields(fmt.Sprintf(format, args...)))
	return s
}

func under(s scenarios.Setup, solver string) scenarios.Setup {
	s.Solver = solver
	return s
}

func pick[T any](b *bench, quick, full T) T {
	if b.Full {
		return full
	}
	return quick
}

func (b *bench) run(s scenarios.Setup, limit int) end {
	key := fmt.Sprint(s.Scenario, s.Solver, s.Set, limit)
	if b.ends[key] == nil && b.err == nil {
		if b.ends == nil {
			b.ends = map[string]end{}
		}
		b.runs++
		b.ends[key], b.err = b.solve(s, limit)
	}
	return b.ends[key]
}

func (b *bench) solve(s scenarios.Setup, limit int) (end, error) {
	e, err := s.Resolve()
	if err != nil {
		return nil, err
	}
	if b.instance == nil || !e.SameProblem(b.last) {
		b.instance = nil // so that it can be freed before the next is set up
		if b.instance, err = e.Prepare(b.ctx, nil); err != nil {
			return nil, err
		}
	}
	b.last = e
	run, err := b.instance.Task(e.Solver).Quiet().Start(b.ctx, e.Settings)
	if err != nil {
		return nil, err
	}
	peak, began := 0.0, time.Now()
	if err := run.Solve(b.ctx, limit, func(iteration int, m engine.Measures) {
		if 10*iteration > 9*limit {
			peak = max(peak, m.Feasibility)
		}
		if b.Progress != nil {
			b.Progress(b.runs, iteration)
		}
	}); err != nil {
		return nil, err
	}
	figures := end{latePeak: peak, seconds: time.Since(began).Seconds()}
	last := run.Conclude()
	assessment, err := b.instance.Finish(b.ctx, last)
	if err != nil {
		return nil, err
	}
	for _, name := range experiment.FigureNames {
		figures[name] = b.instance.Figure(name, e.Solver, last, assessment)
	}
	return figures, nil
}

// ends are several runs.
type ends []end

func (b *bench) seeds(s scenarios.Setup, seeds, limit int) (all ends) {
	for seed := 1; seed <= seeds; seed++ {
		all = append(all, b.run(with(s, "seed=%d", seed), limit))
	}
	return all
}

func (all ends) sum(figure string) (sum float64) {
	for _, e := range all {
		sum += e[figure]
	}
	return sum
}

func (all ends) mean(figure string) float64 { return all.sum(figure) / float64(len(all)) }

func (all ends) median(figure string) float64 {
	var values []float64
	for _, e := range all {
		values = append(values, e[figure])
	}
	slices.Sort(values)
	return (values[(len(values)-1)/2] + values[len(values)/2]) / 2
}

func between(value, low, high float64) bool { return value >= low && value <= high }

// near reports whether our figure is within a relative tolerance of the paper's.
func near(ours, paper, share float64) bool { return math.Abs(ours-paper) <= share*math.Abs(paper) }

func withinFactor(ours, paper, factor float64) bool { return between(ours/paper, 1/factor, factor) }

func number(value float64) string { return experiment.Number(value, 3) }

func numbers(values ...float64) string {
	texts := make([]string, len(values))
	for i, value := range values {
		texts[i] = number(value)
	}
	return strings.Join(texts, ", ")
}
