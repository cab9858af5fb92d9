// Package typed is the scenario whose problem the user types. The packages below it read the text (syntax), work out
// its arrays (array, functions), split it (model) and solve it (solve).
package typed

import (
	"context"

	"admmlab/engine"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/setting"
	"admmlab/scenarios/internal/typed/functions"
	"admmlab/scenarios/internal/typed/model"
	"admmlab/scenarios/internal/typed/solve"
)

// The settings of the problem. The first three move the start without changing the text.
const keyFrom, keyX1, keyX2, keySplitting = "from", "x1", "x2", "splitting"

func problemSettings() []engine.Param {
	coordinate := func(key, name string) engine.Param {
		return engine.Param{
			Key: key, Name: name, Hint: "Where that unknown starts. Dragging the start in the picture sets it too.",
			Valid: engine.Range{Min: -1e100, Max: 1e100}, Idle: engine.IdleWhile(keyFrom, "text"),
		}
	}
	seed := setting.Seed
	seed.Hint = "The text's random data are drawn from it."
	return []engine.Param{{
		Key: keyFrom, Name: "start from", Choices: []string{"text", "point"},
		Hint: "text starts where the text says. point starts the first two unknowns at x1 and x2.",
	}, coordinate(keyX1, "first unknown"), coordinate(keyX2, "second unknown"), seed, {
		Key: keySplitting, Name: "split off", Choices: []string{"penalties", "terms"}, Added: true,
		Hint: "penalties leaves norms, logarithms and bounds in the x-update. terms splits them off too, so that the " +
			"x-update of a convex problem is a linear system. A text with matrices or cones is always split so.",
	}}
}

// Scenario is the scenario typed.
func Scenario() *experiment.Scenario {
	polish := setting.Polish("take Newton's steps along the active constraints and kinks, to the exact point")
	polish.Default = 1
	solver := func(method engine.Method[*solve.Problem]) experiment.SolverOf[*solve.Problem] {
		return experiment.SolverOf[*solve.Problem]{Method: method.With(polish, experiment.Exact), Remedies: remedies}
	}
	language := &experiment.Language{
		Extension: ".problem", Inputs: model.Inputs, Replaceable: model.Replaceable,
		Solver: askedSolver,
	}
	for _, f := range functions.All() {
		language.Functions = append(language.Functions,
			experiment.Function{Topic: f.Topic, Usage: f.Usage, Formula: f.Formula, Help: f.Help})
	}
	language.Functions = append(language.Functions, model.MethodFunctions()...)
	return experiment.Define(experiment.Scenario{
		ID: "typed", Title: "Type a problem", Formula: "minimise h(x) + P(Mx − c), as you type it",
		Problem: problemSettings(), Language: language, Presets: allExamples(), Speed: 30, Iterations: usualIterations,
	}, build, solver(solve.ADMM), solver(solve.Linearized), solver(solve.SmoothedALM),
		experiment.SolverOf[*solve.Problem]{Method: solve.Blocks, Remedies: blocksRemedies},
		experiment.SolverOf[*solve.Problem]{Method: solve.Own})
}

const usualIterations = 20_000

// askedSolver prefers a text's loop to its blocks.
func askedSolver(text string) string {
	switch hasLoop, hasBlocks := model.MethodOf(text); {
	case hasLoop:
		return solve.Own.ID
	case hasBlocks:
		return solve.Blocks.ID
	}
	return ""
}

var remedies = []experiment.Remedy{
	experiment.Try(engine.Oscillating, "Smoothing can damp it.", experiment.Lower(engine.Beta, 0.15)),
	experiment.Advise(engine.Oscillating, "Try a larger ρ, or a larger μ with a smaller β."),
	experiment.Advise(engine.Diverged,
		"The objective may be unbounded, or may outgrow the penalty outside the feasible set: try a larger ρ or μ."),
	experiment.Advise(engine.Stalled, "Try another ρ, or a smaller μ."),
}

var blocksRemedies = []experiment.Remedy{
	experiment.Advise(engine.Oscillating, "Try a larger ρ, or a spring μ with a smaller β."),
	experiment.Advise(engine.Diverged,
		"ADMM is sure to converge only on two blocks of a convex problem. Join some, as in blocks [x y], z."),
}

// crowdedWork is the rows that a crowded problem's run may visit in all, which takes about a second.
const crowdedWork = 12_000_000

func build(ctx context.Context, given experiment.Given) (*solve.Problem, experiment.Description, error) {
	options := model.Options{
		Data: given.Data, Seed: uint64(given.Problem.Get(setting.KeySeed)),
		ByTerms: given.Problem.Text(keySplitting) == "terms",
	}
	if given.Problem.Text(keyFrom) == "point" {
		options.From = []float64{given.Problem.Get(keyX1), given.Problem.Get(keyX2)}
	}
	source, err := model.Compile(given.Text, options)
	if err != nil {
		return nil, experiment.Description{}, err
	}
	answers := newAnswers(ctx, source)
	judge := experiment.Description{Analysis: answers.analysis(true)}.Instance()
	if answers.known != nil {
		judge = nil // no settings can help
	}
	if answers.problem, err = solve.NewProblem(ctx, source, judge); err != nil {
		return nil, experiment.Description{}, err
	}
	view := viewOf(answers.problem)
	view.StepSeconds = 2e-6 + answers.problem.StepSeconds
	if source.Method == nil {
		view.Updates = func(s engine.Settings) (string, error) { return source.WithUpdates(s.GetOr(engine.Rho, 1)) }
	}
	// ADMM comes near at once, but would take for ever to single out the active rows.
	if source.Crowding() > 1 && source.Starts == nil {
		view.WorthIterating = max(crowdedWork/source.Rows, 1000)
	}
	return answers.problem, experiment.Description{
		View: view, Analysis: answers.analysis(false), Wording: wordingOf(answers.problem), Warnings: source.Warnings,
		Adapt: func(info engine.Info) engine.Info { return adapt(info, answers.problem) },
	}, ctx.Err()
}
