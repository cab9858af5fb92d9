package solve

import (
	"fmt"
	"slices"

	"admmlab/engine"
	"admmlab/engine/admm"
	"admmlab/engine/speedup"
)

// The settings count these figures, so that their defaults and their sliders follow the problem.
const (
	chosenRho   engine.Unit = "ρ₀"
	chosenAlpha engine.Unit = "α₀"
	chosenMu    engine.Unit = "μ₀"
	typedGamma  engine.Unit = "γ₀"
)

const (
	usualBeta = 0.5
	almBeta   = 0.3
	tolerance = 1e-9
)

var (
	// anySize is the range of a setting that is in the units of the user's objective.
	anySize      = engine.Range{Max: 1e110, OpenMin: true}
	aroundChosen = engine.Scale{Low: 0.01, High: 100, Log: true}

	rhoParam = engine.Slider(engine.Param{
		Key: engine.Rho, Unit: chosenRho, Default: 1, Valid: anySize, Slider: aroundChosen,
		Hint: "The penalty on Mx − c = v. It starts at ρ₀, which the lab chose for your problem.",
	})
	alphaParam    = engine.Slider(engine.Param{Key: engine.Alpha, Default: 1})
	almAlphaParam = engine.Slider(engine.Param{
		Key: engine.Alpha, Unit: chosenAlpha, Default: 1, Valid: anySize, Slider: aroundChosen,
		Hint: "How far the multiplier moves for each unit of violation. It starts at α₀, a third of ρ₀.",
	})
	muParam = engine.Slider(engine.Param{
		Key: engine.Mu, Unit: chosenMu, Default: 1, Valid: engine.Range{Max: anySize.Max},
		Hint:   "The strength of the spring that ties x to the centre z. It starts at μ₀, which was chosen with ρ₀.",
		Slider: engine.Scale{Low: 0.01, High: 1000, Log: true, Zero: true},
	})
	gammaParam = engine.Param{
		Key: engine.Gamma, Symbol: "γ", Name: "weight", Defines: true,
		Hint: "What gamma stands for in the text. It starts at γ₀: 0.1, unless the text says gamma = …",
		Unit: typedGamma, Default: 1, Valid: anySize, Slider: aroundChosen,
	}
)

// The settings that the lab may be left to choose, and the choices of stop.
const (
	keyScaling, keyStop          = "scaling", "stop"
	onResiduals, onGap, onPolish = 0, 1, 2
)

var (
	scalingParam = engine.Param{
		Key: keyScaling, Name: "scaling", Choices: []string{"off", "rows", speedup.Auto},
		Hint: "rows gives each row a multiple of ρ that makes up for its units, and an equation a larger one. " +
			"auto lets the lab choose.",
	}
	stopParam = engine.Param{
		Key: keyStop, Name: "stopping test", Choices: []string{"residuals", "gap", "polish", speedup.Auto},
		Hint: "residuals waits until the steps are tiny. gap also stops once the run's own point passes the check. " +
			"polish tries the polish now and then too, and stops as soon as that reaches the solution.",
	}
)

var (
	admmParams = params(alphaParam, usualBeta, append(admm.Extras(), admm.EqualitiesParam, scalingParam, stopParam)...)
	almParams  = params(almAlphaParam, almBeta)
)

func params(alpha engine.Param, beta float64, extras ...engine.Param) []engine.Param {
	for i := range extras {
		extras[i].Added = true
	}
	return slices.Concat([]engine.Param{rhoParam, alpha, engine.Slider(engine.Param{
		Key: engine.Beta, Default: beta,
		Idle: engine.IdleWhile(engine.Mu, "0"),
	}), muParam, gammaParam}, extras, []engine.Param{engine.Tolerance(tolerance, "the relative change of the iterate")})
}

var symbols = []engine.Symbol{
	{Letter: "h", Meaning: "the smooth terms"},
	{Letter: "P", Meaning: "the penalties and the constraints"},
	{Letter: "M", Meaning: "their rows"},
	{Letter: "c", Meaning: "their offsets"},
	{Letter: "v", Meaning: "the copy of those rows that P acts on", Role: engine.CopyRole},
	{Letter: "κ", Meaning: "the curvature that stands in for that of h"},
	{Letter: "p", Meaning: "the pull of the constraint"},
}

// describe completes what the three methods say of themselves alike.
func describe(info engine.Info) engine.Info {
	info.Added, info.NegatesMultiplier, info.Slack = true, true, 1e-5
	info.Feasibility, info.Step = "‖Mx − c − v‖", "‖Δx‖"
	w := engine.Symbol{Letter: "w", Meaning: "v, relaxed", Role: engine.CopyRole}
	if info.DualResidual = "‖(ρMΔx, ∇h + Mᵀλ)‖"; info.ID == almID {
		info.DualResidual = "‖∇h + Mᵀλ‖"
		w = engine.Symbol{Letter: "w", Meaning: "the centre of v"}
	}
	info.Symbols = append(slices.Clip(symbols), w)
	info.Lagrangian = "h(x) + P(v) + λᵀ(Mx − c − v) + ({rho}/2)‖Mx − c − v‖²"
	info.Problem = "minimise h(x) + P(v) subject to Mx − c − v = 0"
	return info
}

// textUnits are where a text puts the sliders of its own method, by their keys.
var textUnits = map[string]engine.Unit{engine.Rho: "ρ₁", engine.Alpha: "α₁", engine.Beta: "β₁", engine.Mu: "μ₁"}

// measureText is the Measure of such a method. The sliders that the text does not place start at 1, but for μ.
func measureText(usualMu float64) func(*Problem, engine.Unit) float64 {
	return func(p *Problem, unit engine.Unit) float64 {
		for key, start := range p.Starts {
			if textUnits[key] == unit {
				return start
			}
		}
		return map[engine.Unit]float64{
			typedGamma: p.Gamma, textUnits[engine.Rho]: 1, textUnits[engine.Alpha]: 1, textUnits[engine.Beta]: 1,
			textUnits[engine.Mu]: usualMu,
		}[unit]
	}
}

// paramsOfText completes the four sliders of such a method.
func paramsOfText(sliders ...engine.Param) (params []engine.Param) {
	for _, p := range sliders {
		p.Unit, p.Default = textUnits[p.Key], 1
		p.Hint = fmt.Sprintf("%s It starts at %s, which the text can set by %s = …", p.Hint, p.Unit, p.Key)
		params = append(params, engine.Slider(p))
	}
	return append(params, gammaParam, engine.Tolerance(tolerance, "the relative change of the iterate"))
}

func ownParam(key string) engine.Param {
	return engine.Param{
		Key: key, Name: key + " in the text", Hint: "What " + key + " stands for in your method.",
		Valid: engine.Range{Max: anySize.Max}, Slider: aroundChosen,
	}
}

var (
	ownParams = paramsOfText(ownParam(engine.Rho), ownParam(engine.Alpha), ownParam(engine.Beta),
		ownParam(engine.Mu))
	blocksParams = paramsOfText(
		engine.Param{
			Key: engine.Rho, Valid: anySize,
			Hint: "The penalty on the equations that tie the blocks together.",
		},
		engine.Param{Key: engine.Alpha, Hint: "The multiplier moves by αρ times the violation."},
		engine.Param{
			Key: engine.Beta, Hint: "How fast each block's centre follows it.",
			Idle: engine.IdleWhile(engine.Mu, "0"),
		},
		engine.Param{Key: engine.Mu, Hint: "The strength of the spring that ties each block to its centre."},
	)
)
