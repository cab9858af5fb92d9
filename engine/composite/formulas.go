package composite

import (
	"slices"
	"strings"

	"admmlab/engine"
)

// The constraint is written v − Mx = 0, so that the paper's multiplier has the sign of every other method's.
const (
	problemFormula    = "minimise h(x) + P(v) subject to v − Mx = 0"
	lagrangianFormula = "h(x) + P(v) + λᵀ(v − Mx) + ({rho}/2)‖v − Mx‖²"
	vUpdate           = "v ← argmin P(v) + ({rho}/2)‖v − (Mx − λ/{rho})‖²"
)

var symbols = []engine.Symbol{
	{Letter: "v", Meaning: "the copy that P sees", Role: engine.CopyRole},
	{Letter: "w", Meaning: "v, relaxed", Role: engine.CopyRole},
	{Letter: "h", Meaning: "the smooth term"},
	{Letter: "P", Meaning: "the penalty"},
	{Letter: "M", Meaning: "a linear map"},
}

// WithoutExtensions returns an [engine.Info.Simplified] for the updates of [ADMM], or of a method built on it. With
// our extensions off, they are the three lines of a textbook.
func WithoutExtensions(updates []string) func(engine.Settings) []string {
	return func(s engine.Settings) []string {
		lines := slices.Clone(updates)
		leaveOut := func(start string, replacements ...string) {
			lines = slices.DeleteFunc(lines, func(line string) bool { return strings.HasPrefix(line, start) })
			for i := range lines {
				lines[i] = strings.NewReplacer(replacements...).Replace(lines[i])
			}
		}
		if s.Get(keyRelax) == 1 {
			leaveOut("w", "(w ", "(v ")
		}
		if s.Get(engine.Mu) == 0 {
			leaveOut("z", " + ({mu}/2)‖x − z‖²", "", " + ({mu}/2)‖x − zᵢ‖²", "")
		}
		if s.Get(engine.Alpha) == 1 {
			leaveOut("α", "{alpha}", "")
		}
		return lines
	}
}
