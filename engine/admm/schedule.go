// The rules by which ADMM may move its own ρ. After iteration t:
//
//	growth (Li and Pong, section 5), if ρ < ρ*:
//	    ρ ← min(growth·ρ, 1.0001ρ*)  if ‖Δx‖ > patience/t or ‖x‖ > 1e10
//	balance, unless the problem brings its own rule, at every 10th t:
//	    ρ ← 2ρ  if ‖Mx − v‖ > 10ρ‖MΔx‖,  and ρ/2  if ρ‖MΔx‖ > 10‖Mx − v‖
//
// λ is not scaled by ρ, so it needs no correction when ρ moves.

package admm

import (
	"cmp"
	"slices"

	"admmlab/engine"
	"admmlab/engine/linalg"
)

// Rules are what a problem may say about moving ρ, and about extrapolating. The zero value will do.
type Rules struct {
	// Curvature is a typical one of h, if the x-update linearises h at the last x. That x is then extrapolated too.
	Curvature float64
	// XFirst takes the x-update before the v-update. Such a solver has no [Cycle].
	XFirst bool
	// Threshold is the ρ* at which growth ends, or 0 if the problem has none.
	Threshold float64
	// Balancer replaces the usual rule for the setting balance.
	Balancer Balancer
}

// A Balancer moves the ρ of its iterate so that the primal and dual residuals fall together.
type Balancer interface {
	// Tune is told of every change of settings, and whether balancing is now on.
	Tune(s engine.Settings, changed string, isOn bool)
	// Update is called after every iteration t, counted from 1.
	Update(t int, m engine.Measures)
	Keep(*engine.Memory)
}

// maxRho is where growth ends on a problem that has no threshold.
const maxRho = 1e8

type schedule struct {
	it               *Iterate
	chosen           float64 // ρ as the settings have it
	growth, patience float64
	ceiling          float64
	balances         bool
	balancer         Balancer
	t                int
}

func newSchedule(it *Iterate, rules Rules) schedule {
	if rules.Balancer == nil {
		rules.Balancer = &doubling{it: it, oldMx: slices.Clone(it.Mx)}
	}
	return schedule{it: it, ceiling: min(cmp.Or(rules.Threshold, maxRho), maxRho), balancer: rules.Balancer}
}

func (r *schedule) tune(s engine.Settings, changed string) {
	r.growth, r.patience, r.balances = s.GetOr(Growth, 1), s.GetOr(patienceParam.Key, 0), Balances(s)
	if changed == engine.Rho {
		r.chosen = s.Get(engine.Rho)
		r.it.Rho = r.chosen
	}
	r.balancer.Tune(s, changed, r.balances)
}

// reportedRho returns ρ if a rule has moved it or may move it, and otherwise 0.
func (r *schedule) reportedRho() float64 {
	if r.growth > 1 || r.balances || r.it.Rho != r.chosen {
		return r.it.Rho
	}
	return 0
}

func (r *schedule) update(m engine.Measures) {
	r.t++
	it := r.it
	if r.growth > 1 && it.Rho < r.ceiling && (m.Step > r.patience/float64(r.t) || linalg.Norm(it.X) > 1e10) {
		it.Rho = min(r.growth*it.Rho, 1.0001*r.ceiling)
	}
	r.balancer.Update(r.t, m)
}

func (r *schedule) keep(m *engine.Memory) {
	engine.Keep(m, &r.it.Rho, &r.chosen)
	engine.Keep(m, &r.t)
	r.balancer.Keep(m)
}

const (
	balanceEvery, imbalance = 10, 10
	// maxBalances lets ρ come to rest, without which even convex ADMM need not converge.
	maxBalances = 40
)

// doubling is the usual Balancer.
type doubling struct {
	it    *Iterate
	isOn  bool
	left  int // moves of ρ
	oldMx []float64
}

func (r *doubling) Tune(_ engine.Settings, _ string, isOn bool) { r.isOn, r.left = isOn, maxBalances }

func (r *doubling) Update(t int, m engine.Measures) {
	it := r.it
	if r.isOn && t%balanceEvery == 0 && r.left > 0 {
		switch primal, dual := m.Feasibility, it.Rho*linalg.Distance(it.Mx, r.oldMx); {
		case primal > imbalance*dual:
			it.Rho, r.left = 2*it.Rho, r.left-1
		case dual > imbalance*primal:
			it.Rho, r.left = it.Rho/2, r.left-1
		}
	}
	if (t+1)%balanceEvery == 0 {
		copy(r.oldMx, it.Mx)
	}
}

func (r *doubling) Keep(m *engine.Memory) {
	engine.KeepDerived(m, nil, r.oldMx)
	engine.Keep(m, &r.left)
}
