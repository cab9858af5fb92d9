package complementarity

import "admmlab/engine"

const (
	keyStart  = "start"
	keyGrowth = "growth"
	keyRhoMax = "rho_max"
	keyStep   = "step"
)

// The starting points, as indices into the choices of start.
const (
	startDense = iota
	startEmpty
)

const paper = "Xie and Shanbhag"

var gammaParam = engine.Param{
	Key: engine.Gamma, Symbol: "γ", Name: "price of a nonzero",
	Hint: "What each nonzero entry adds to the objective (the paper's γ). It defines the problem: " +
		"a higher price buys a sparser x.",
	Defines: true, Default: 0.3, Slider: engine.Scale{Low: 0.01, High: 3, Log: true},
	Valid: engine.Range{Max: 1e100, OpenMin: true}, // it is in the data's units, squared
}

func rhoParam(value float64) engine.Param {
	return engine.Slider(engine.Param{
		Key: engine.Rho, Default: value, Slider: engine.Scale{Low: 0.02, High: 20, Log: true},
		Hint: "How hard the two copies w and y are pulled together (the paper's ρ). " +
			"A large ρ calms the run, but also freezes the pattern early.",
	})
}

func startParam(value float64) engine.Param {
	return engine.Param{
		Key: keyStart, Name: "starting point", Choices: []string{"dense", "empty"}, Default: value, AtStart: true,
		Hint: "dense starts every entry at 1, as the paper does; empty, our extension, starts them all at 0.",
	}
}

// growingParams declares the parameters of a method that raises its own ρ.
func growingParams(rho engine.Param, rhoMax float64) []engine.Param {
	rho.Name = "starting penalty"
	rho.Hint = "The penalty that pulls w and y together (the paper's ρ₀). The method raises it by the growth factor; " +
		"moving the slider sets it back to this value."
	return []engine.Param{
		rho,
		engine.Slider(engine.Param{
			Key: engine.Alpha, Added: true, Default: 1,
			Hint: "Our extension: the multiplier moves by αρ times the violation. The paper's method is α = 1.",
		}),
		gammaParam,
		{
			Key: keyGrowth, Name: "growth of ρ", Default: 1.01, Valid: engine.Range{Min: 1, Max: 10},
			Hint: "The factor by which the method raises ρ when the copies are slow to agree. 1 keeps ρ fixed.",
		},
		{
			Key: keyRhoMax, Name: "ceiling of ρ", Default: rhoMax, Valid: engine.Positive(),
			Hint: "ρ stops growing once it has passed this.",
			Idle: engine.IdleWhile(keyGrowth, "1"),
		},
		startParam(startDense),
		engine.Tolerance(1e-4, "max(‖w − y‖, ρ‖Δy‖)"),
	}
}

var absentFromPlainADMM = map[string]string{
	engine.Beta: "there is no proximal centre to smooth",
	engine.Mu:   "there is no proximal term",
}

// growing is what the two methods that raise their own ρ share.
type growing struct {
	split
	growingPenalty
	alpha float64
}

type growingPenalty struct {
	rho, initial    float64
	growth, ceiling float64
}

// Tune leaves ρ at what it has grown to, unless it is what changed.
func (s *growing) Tune(settings engine.Settings, changed string) {
	s.gamma, s.alpha = settings.Get(engine.Gamma), settings.Get(engine.Alpha)
	s.growth, s.ceiling = settings.Get(keyGrowth), settings.Get(keyRhoMax)
	if changed == engine.Rho {
		s.initial = settings.Get(engine.Rho)
		s.rho = s.initial
	}
}

func (s *growing) Keep(m *engine.Memory) {
	s.split.Keep(m)
	engine.Keep(m, &s.growingPenalty)
}

// convexifying is a ρ that comfortably outweighs the negative curvature of M.
const convexifying engine.Unit = "−6λmin"

func withFloor(p engine.Param) engine.Param {
	p.Floor = convexifying
	return p
}
