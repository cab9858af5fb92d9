package mpec

import "admmlab/engine"

const (
	paper     = "Yuan and Ghanem"
	keyPeriod = "period"
	keyEta    = "eta"

	noGamma = "this objective has no weight"
	// slack is generous because the gap is a sum over all of r, and because Finish removes it.
	slack = 1e-2
)

func rhoParam(name string, value float64, hint string) engine.Param {
	return engine.Slider(engine.Param{
		Key: engine.Rho, Name: name, Hint: hint,
		Default: value, Slider: engine.Scale{Low: 1e-3, High: 1e4, Log: true},
	})
}

func periodParam(value float64, hint string) engine.Param {
	return engine.Param{
		Key: keyPeriod, Name: keyPeriod, Hint: hint,
		Default: value, Integer: true, Valid: engine.Range{Min: 1, Max: 1e9},
	}
}

var (
	muParam = engine.Slider(engine.Param{
		Key: engine.Mu,
		Hint: "The spring that ties x to the centre z, and any selector to its last value (the paper's μ). " +
			"A large one slows every choice.",
		Default: 0.01, Valid: engine.Positive(), Slider: engine.Scale{Low: 1e-4, High: 10, Log: true},
	})
	betaParam = engine.Slider(engine.Param{
		Key: engine.Beta, Added: true, Default: 1,
		Hint: "Our extension: how far the centre z moves towards x in each iteration. The paper's method is β = 1.",
	})
	tolParam = engine.Tolerance(1e-5, "the larger of the relative gap and the relative step")

	absentWithoutMultiplier = map[string]string{engine.Alpha: "there is no multiplier", engine.Gamma: noGamma}
)

const problemFormula = "minimise f(x), with at most {k} nonzeros in r = Bx − c"

var symbols = []engine.Symbol{
	{Letter: "f", Meaning: "the objective"},
	{Letter: "r", Meaning: "what must be sparse"},
	{Letter: "B", Meaning: "a linear map"},
	{Letter: "k", Meaning: "the budget of nonzeros"},
	{Letter: "c", Meaning: "an offset"},
	{Letter: "u", Meaning: "the signed selector", Role: engine.CopyRole},
	{Letter: "v", Meaning: "1 less the selector", Role: engine.CopyRole},
	{Letter: "s", Meaning: "the sparse copy of r", Role: engine.CopyRole},
	{Letter: "C", Meaning: "the charge for nonzeros outside the selector"},
	{Letter: "w", Meaning: "a weight"},
	{Letter: "K", Meaning: "the data"},
	{Letter: "L", Meaning: "a bound on the curvature of f"},
	{Letter: "S", Meaning: "the candidates"},
	{Letter: "p", Meaning: "the best point on them"},
}

// absentFromDirect is for the methods that do not split the problem, and so have none of the five sliders.
func absentFromDirect(rho string) map[string]string {
	return map[string]string{
		engine.Rho: rho, engine.Alpha: "there is no multiplier to tune",
		engine.Beta: "there is no proximal centre to smooth",
		engine.Mu:   "there is no proximal term", engine.Gamma: noGamma,
	}
}

// advanceToEnd takes the pieces of an iteration that the driver has not taken yet.
func advanceToEnd(advance func() bool) {
	for !advance() {
	}
}
