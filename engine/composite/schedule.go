// Two rules by which ADMM may move its own ρ. After iteration t:
//
//	growth (Li and Pong, section 5), if ρ < ρ*:
//	    ρ ← min(growth·ρ, 1.0001ρ*)  if ‖Δx‖ > patience/t or ‖x‖ > 1e10
//	balance, at every 10th t:
//	    ρ ← 2ρ  if ‖Mx − v‖ > 10ρ‖MΔx‖,  and ρ/2  if ρ‖MΔx‖ > 10‖Mx − v‖
//
// λ is not scaled by ρ, so it needs no correction when ρ moves.

package composite

import (
	"admmlab/engine"
	"admmlab/engine/linalg"
)

var scheduleParams = []engine.Param{
	{
		Key: keyGrowth, Name: "growth of ρ", Default: 1, Valid: engine.Range{Min: 1, Max: 10},
		Hint: "The factor by which ρ rises, up to the theorem's threshold, whenever the steps are slow to shrink. " +
			"The paper doubles it; 1 is off.",
	},
	{
		Key: keyPatience, Name: "patience", Default: 1000, Valid: engine.Positive(),
		Hint: "ρ grows when the step at iteration t is longer than patience/t. " +
			"The paper's 1000 is slow to act on small problems.",
		Idle: engine.IdleWhile(keyGrowth, "1"),
	},
	{
		Key: keyBalance, Name: "balancing", Choices: []string{"off", "on"},
		Hint: "Doubles or halves ρ to keep the primal and dual residuals within a factor of 10 of each other. " +
			"It is meant for convex problems.",
	},
}

func balances(s engine.Settings) bool { return s.Text(keyBalance) == "on" }

const (
	balanceEvery, imbalance = 10, 10
	// maxBalances lets ρ come to rest, without which even convex ADMM need not converge.
	maxBalances = 40
	// maxRho is where growth ends on a problem that has no threshold.
	maxRho = 1e8
)

type schedule struct {
	rho, chosen      float64 // in force, and as the settings have it
	growth, patience float64
	threshold        float64 // ρ*
	balancing        bool
	balancesLeft     int

	t     int
	oldMx []float64
}

// tune adopts the settings. ρ keeps what a rule has made it, unless it is what changed.
func (r *schedule) tune(s engine.Settings, changed string) {
	r.growth, r.patience = s.Get(keyGrowth), s.Get(keyPatience)
	r.balancing, r.balancesLeft = balances(s), maxBalances
	if changed == engine.Rho {
		r.chosen = s.Get(engine.Rho)
		r.rho = r.chosen
	}
}

// reportedRho returns ρ if a rule has moved it or may move it, and otherwise 0.
func (r *schedule) reportedRho() float64 {
	if r.growth > 1 || r.balancing || r.rho != r.chosen {
		return r.rho
	}
	return 0
}

// updatePenalty ends an iteration by applying whichever rule is on.
func (r *schedule) updatePenalty(m engine.Measures, x, mx []float64) {
	r.t++
	switch ceiling := min(r.threshold, maxRho); {
	case r.growth > 1 && r.rho < ceiling && (m.Step > r.patience/float64(r.t) || linalg.Norm(x) > 1e10):
		r.rho = min(r.growth*r.rho, 1.0001*ceiling)
	case r.balancing && r.t%balanceEvery == 0 && r.balancesLeft > 0:
		r.balance(m.Feasibility, r.rho*linalg.Distance(mx, r.oldMx))
	}
	if (r.t+1)%balanceEvery == 0 {
		copy(r.oldMx, mx)
	}
}

func (r *schedule) balance(primal, dual float64) {
	switch {
	case primal > imbalance*dual:
		r.rho *= 2
	case dual > imbalance*primal:
		r.rho /= 2
	default:
		return
	}
	r.balancesLeft--
}
