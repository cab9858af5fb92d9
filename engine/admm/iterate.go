package admm

import (
	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
	"admmlab/engine/linalg"
)

// An Iterate holds the symbols of the formulas. Other methods on the same splitting use it too.
type Iterate struct {
	X, V, Lambda []float64
	Z            []float64 // the proximal centre
	Mx           []float64 // Mx − c

	Rho, Alpha, Beta, Mu float64
	// Stiffness, if not nil, multiplies ρ row by row.
	Stiffness []float64

	OldX, OldV []float64 // from before this iteration
	Gap        []float64 // the constraint's violation, as last worked out
	Scratch    []float64 // of the length of V; nothing in it outlasts the update that fills it
}

// NewIterate returns one that is all zeros.
func NewIterate(unknowns, rows int) *Iterate {
	likeX := func() []float64 { return make([]float64, unknowns) }
	likeV := func() []float64 { return make([]float64, rows) }
	return &Iterate{
		X: likeX(), Z: likeX(), OldX: likeX(),
		V: likeV(), Lambda: likeV(), Mx: likeV(), OldV: likeV(), Gap: likeV(), Scratch: likeV(),
	}
}

// ReadSliders sets ρ, α, β and μ.
func (it *Iterate) ReadSliders(s engine.Settings) {
	it.Rho, it.Alpha, it.Beta, it.Mu = s.Get(engine.Rho), s.Get(engine.Alpha), s.Get(engine.Beta), s.Get(engine.Mu)
}

// RhoOf returns the penalty on one row.
func (it *Iterate) RhoOf(row int) float64 {
	if it.Stiffness == nil {
		return it.Rho
	}
	return it.Rho * it.Stiffness[row]
}

// SavePrevious keeps x and v, so that the iteration's steps can be measured.
func (it *Iterate) SavePrevious() {
	copy(it.OldX, it.X)
	copy(it.OldV, it.V)
}

// Anchor returns Mx + λ/ρ, in Scratch.
func (it *Iterate) Anchor() []float64 { return it.anchorAt(it.Mx) }

func (it *Iterate) anchorAt(mx []float64) []float64 {
	if it.Stiffness == nil {
		return linalg.AddScaledTo(it.Scratch, mx, 1/it.Rho, it.Lambda)
	}
	for i, lambda := range it.Lambda {
		it.Scratch[i] = mx[i] + lambda/it.RhoOf(i)
	}
	return it.Scratch
}

// UpdateMultiplier sets Gap to Mx − w, and λ to λ + step·Gap, with each row's stiffness.
func (it *Iterate) UpdateMultiplier(step float64, w []float64) { it.moveMultiplier(step, it.Mx, w) }

func (it *Iterate) moveMultiplier(step float64, mx, w []float64) {
	linalg.SubTo(it.Gap, mx, w)
	if it.Stiffness == nil {
		linalg.AddScaled(it.Lambda, step, it.Gap)
		return
	}
	for i, gap := range it.Gap {
		it.Lambda[i] += step * it.Stiffness[i] * gap
	}
}

// UpdateCentre moves z a share β of the way to x.
func (it *Iterate) UpdateCentre() { linalg.Smooth(it.Z, it.X, it.Beta) }

// Coupling returns the constraint's terms of the augmented Lagrangian at a penalty, λᵀGap + (ρ/2)‖Gap‖².
func (it *Iterate) Coupling(rho float64) float64 {
	weighted := it.Gap
	if it.Stiffness != nil {
		weighted = floats.MulTo(it.Scratch, it.Gap, it.Stiffness)
	}
	return linalg.Dot(it.Lambda, it.Gap) + rho/2*linalg.Dot(weighted, it.Gap)
}

// KeepVariables keeps x, λ and z, which are all that an iteration of ADMM starts from. applyM must set Mx from X.
func (it *Iterate) KeepVariables(m *engine.Memory, applyM func()) {
	engine.KeepAll(m, it.X, it.Lambda, it.Z)
	engine.KeepDerived(m, applyM, it.V, it.Mx)
}
