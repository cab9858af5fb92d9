package solve

import (
	"context"
	"slices"

	"admmlab/scenarios/internal/program/check"
	"admmlab/scenarios/internal/typed/model"
)

// NewJudge returns one of a model of the problem.
func (p *Problem) NewJudge(m *model.Model) *check.Judge {
	judge := check.NewJudge(m.Program)
	if m.IsQuadratic() { // whose scales are the same at every point
		judge.UseScales(p.scales())
	}
	return judge
}

// A finishing is an answer, and what was made of it.
type finishing struct {
	of       *model.Model
	given    check.Answer
	finished check.Finished
}

// Finish is [check.Judge.Finish]. It remembers the last answer, since a run's end is asked about more than once. Its
// argument and its result must not be modified.
func (p *Problem) Finish(ctx context.Context, m *model.Model, a check.Answer, budget float64) check.Finished {
	if last := p.lastFinishing.Load(); last != nil && last.of == m && slices.Equal(last.given.X, a.X) &&
		slices.Equal(last.given.Y, a.Y) {
		return last.finished
	}
	finished := p.NewJudge(m).Finish(ctx, a, budget)
	if ctx.Err() == nil {
		p.lastFinishing.Store(&finishing{m, a, finished})
	}
	return finished
}
