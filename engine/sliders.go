package engine

import "cmp"

// sliders are the four settings of a method that keep one role throughout the lab, as they are usually declared.
var sliders = map[string]Param{
	Rho: {Symbol: "ρ", Name: "penalty", Valid: Positive(), Slider: Scale{Low: 0.01, High: 100, Log: true}},
	Alpha: {
		Symbol: "α", Name: "multiplier step", Valid: Positive(), Slider: Scale{Low: 0.05, High: 1.6, Log: true},
		Hint: "The multiplier moves by αρ times the violation. The usual method is α = 1.",
	},
	Beta: {
		Symbol: "β", Name: "smoothing (1 = none)", Valid: Range{Max: 1, OpenMin: true},
		Slider: Scale{Low: 0.01, High: 1, Log: true},
		Hint: "How fast the proximal centre z follows x, after Zhang and Luo. " +
			"It changes the path, never the fixed points.",
	},
	Mu: {
		Symbol: "μ", Name: "proximal weight", Valid: NonNegative(),
		Slider: Scale{Low: 0.01, High: 10, Log: true, Zero: true},
	},
}

// Slider completes a declaration of ρ, α, β or μ. Whatever it leaves out of its symbol, name, hint, valid range and
// slider is as usual for its key.
func Slider(p Param) Param {
	usual := sliders[p.Key]
	p.Symbol, p.Name, p.Hint = cmp.Or(p.Symbol, usual.Symbol), cmp.Or(p.Name, usual.Name), cmp.Or(p.Hint, usual.Hint)
	p.Valid, p.Slider = cmp.Or(p.Valid, usual.Valid), cmp.Or(p.Slider, usual.Slider)
	return p
}
