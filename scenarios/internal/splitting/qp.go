package splitting

import (
	"context"
	"slices"
	"sync"

	"admmlab/engine"
	"admmlab/engine/sparseqp"
	"admmlab/engine/speedup"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/draw"
	"admmlab/scenarios/internal/program"
	"admmlab/scenarios/internal/setting"
	"admmlab/scenarios/picture"
)

const qpIterations = 20_000

// QP is the scenario qp.
func QP() *experiment.Scenario {
	polish := setting.Polish("solve exactly on the active set, and correct that set until the KKT conditions hold")
	polish.Default = 1
	remedies := []experiment.Remedy{
		experiment.Try(engine.Oscillating, "Smoothing can damp it.", experiment.Lower(engine.Beta, 0.1)),
		experiment.Advise(engine.Diverged, "If P is indefinite, μ must outweigh its negative curvature."),
		experiment.Advise(engine.Stalled, "Try another ρ, or start again with equilibration on."),
	}
	type solver = experiment.SolverOf[*sparseqp.Problem]
	return experiment.Define(experiment.Scenario{
		ID: "qp", Title: "Sparse quadratic program", Formula: "minimise ½xᵀPx + qᵀx + r, l ≤ Ax ≤ u",
		Problem: cartParams, Generate: cartData, Presets: qpPresets,
		Inputs: qpInputs, Intake: experiment.Intake{Complete: completeQP, Suggest: suggestQP},
		Speed: 30, Iterations: qpIterations,
	}, buildQP,
		solver{Method: sparseqp.ADMM.With(polish, experiment.Starts), Remedies: remedies},
		solver{
			Method:   sparseqp.Smoothed.With(polish, experiment.Starts),
			Defaults: []string{"rho=1", "alpha=0.1"}, Remedies: remedies,
		},
	)
}

var qpPresets = []*experiment.Preset{
	{
		ID: "cart", Title: "steering a cart", Solver: "admm", Speed: 10,
		Notice: "The motor pushes at its limit, and then brakes at its limit: those rows are the active set. " +
			"Turn balancing off, and see how much ρ matters.",
	},
	{
		ID: "badly-scaled", Title: "the same, badly scaled", Solver: "admm", Speed: 1000,
		Set: []string{"units=mixed", "scale=off"},
		Notice: "The same cart, in millimetres and kilonewtons. No one ρ suits all its rows, so the run crawls. " +
			"Turn equilibration on, under More settings.",
	},
	{
		ID: "infeasible", Title: "too weak a motor", Solver: "admm", Speed: 100, Set: []string{"force=0.3"},
		Notice: "The cart cannot arrive in time. x comes to rest while the multipliers grow steadily, " +
			"and the direction in which they grow is the proof.",
	},
	{
		ID: "nonconvex", Title: "a concave cost, then smoothing", Solver: "admm", Speed: 100,
		Set: []string{"effort=-1", "balance=off", "relax=1", "rho=10", "mu=3"},
		Notice: "This motor runs best at full power, so its cost is concave, and the force keeps flipping. " +
			"Lower β to 0.1 and it settles.",
	},
	{
		ID: "osqp", Title: "as OSQP counts", Solver: "admm", Speed: 30,
		Set: append(slices.Clip(sparseqp.AsOSQP), "tol=0.001"),
		Notice: "OSQP's own scaling, order and stopping test, so it takes the iterations that OSQP would. " +
			"Tune ρ and relax, and then choose File ▸ Copy as OSQP settings.",
	},
}

func buildQP(ctx context.Context, given experiment.Given) (*sparseqp.Problem, experiment.Description, error) {
	problem, err := qpOf(ctx, given.Data)
	if err != nil {
		return nil, experiment.Description{}, err
	}
	found, kind := experiment.StationaryPoint, speedup.Nonconvex
	if problem.IsConvex() {
		found, kind = experiment.ConvexMinimum, speedup.ConvexProgram
	}
	answers := &qpAnswers{problem: problem, data: given.Data, nameRows: numberRows, negated: given.Negated}
	answers.general = sync.OnceValue(func() *program.Program {
		return program.OfQP(problem.Given(), problem.IsConvex())
	})
	d := experiment.Description{
		View: experiment.View{Pattern: "Active set", Bounds: true},
		Wording: experiment.Wording{
			Found:    draw.Always(found),
			Summary:  func(s *engine.Snapshot) string { return experiment.Count(s.Nonzeros, "active bound") },
			Finished: func(*experiment.Solution) string { return "Polished on the active set" },
		},
		Analysis: experiment.Analysis{
			CheckAnswer: answers.check, Finish: answers.finish, Restart: answers.restart, Disprove: answers.disprove,
			Multipliers: answers.multipliers, Kind: func(engine.Settings) speedup.Kind { return kind },
		},
	}
	if len(given.RowNames) == len(given.Data.Vector("l")) {
		answers.nameRows = byNames(given.RowNames)
	}
	if given.Data[generatedCart] != nil {
		c := cartOf(given.Problem)
		answers.nameRows = c.nameRows
		d.View.Picture = func(s *engine.Snapshot, _ experiment.Assessment) picture.Picture { return c.picture(s.X) }
	} else {
		d.View.StepSeconds = problem.StepWork() / workPerSecond
	}
	return problem, d, nil
}
