package boxqp

import (
	"cmp"
	"context"

	"admmlab/engine"
	"admmlab/engine/alm"
	"admmlab/engine/linalg"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/boxqp/quadprog"
	"admmlab/scenarios/internal/generate"
	"admmlab/scenarios/internal/suggest"
)

// qpIntake is how a scenario takes a user's QP. The settings are tried with the scenario's first method.
func qpIntake(first engine.Method[*alm.Problem]) experiment.Intake {
	return experiment.Intake{
		Aliases:  map[string]string{"lower": "lb", "upper": "ub"},
		Complete: completeQP, Rescales: true,
		Suggest: func(ctx context.Context, user experiment.UserData) experiment.Suggestion {
			suggestion, _ := suggestQP(ctx, user, first) // the run proper will say what is wrong with the data
			return suggestion
		},
	}
}

func suggestQP(
	ctx context.Context, user experiment.UserData, first engine.Method[*alm.Problem],
) (suggestion experiment.Suggestion, err error) {
	if countVariables(user.Data) == 0 { // the scenario's own problem, amended
		return suggestion, nil
	}
	p := programmeOf(user.Data, user.Data.Vector("x0"))
	if p.x0 == nil {
		p.x0 = make([]float64, len(p.R))
	}
	_, f, err := forSolvers(ctx, &p.Problem, p.x0)
	if err != nil {
		return suggestion, err
	}
	s, err := p.scale(ctx)
	if err != nil {
		return suggestion, err
	}
	p.x0, suggestion.Notes = chooseStart(ctx, s, user.Data.Vector("x0"))

	iterated, start := &s.Problem, s.ToScaled(p.x0)
	t := tuner{method: first, least: s.Least, norm: s.Norm, unit: 1, isConvex: s.IsConvex(), hasRows: s.HasRows()}
	if suggest.ChosenOr(user, alm.KeyScale, 1) == 0 {
		sigma2, _ := linalg.SquaredNorm(ctx, p.A)
		t.least, t.norm, t.unit = f.LeastEigenvalue(), f.Lipschitz(), cmp.Or(f.Lipschitz(), 1)/cmp.Or(sigma2, 1)
		iterated, start = &p.Problem, p.x0
	}
	problem, _, err := forSolvers(ctx, iterated, start)
	if err != nil {
		return experiment.Suggestion{}, err
	}
	n, m := len(p.R), len(p.B)
	suggestion.Data = experiment.Data{"x0": generate.Column(p.x0...)}
	suggestion.Start = t.startingSettings(t.choose(ctx, problem, n, m))
	suggestion.Start[experiment.AllSolvers] = []string{
		alm.KeyScale + "=on", polishParam.Key + "=on",
		suggest.SetCount(experiment.Starts.Key, countStarts(s, n, m)), suggest.SetCount("blocks", min(n, 2)),
	}
	return suggestion, nil
}

// chooseStart keeps a user's start, unless a run would never leave it although it is no minimum.
func chooseStart(ctx context.Context, s *quadprog.Scaled, given []float64) (x0 []float64, notes []string) {
	if given == nil {
		return s.Start(), nil
	}
	if at := s.Inspect(ctx, given); firstOrder(at).Holds() {
		if below := s.Leave(ctx, at, 0.05); below != nil {
			return below, []string{"x0 is stationary but no minimum, so the run starts a little way down from it"}
		}
	}
	return given, nil
}

// countStarts allows a nonconvex problem as many starts as a few seconds' work pays for.
func countStarts(s *quadprog.Scaled, n, m int) int {
	if s.IsConvex() {
		return 1
	}
	work, most := 200*float64(n)*float64(n), 500.0
	if s.HasRows() {
		work, most = work+30*float64(n)*float64(n)*float64(n+m), 200
	}
	return int(max(2, min(10*suggest.MaxWork/work, most)))
}
