// What it takes to count iterations as OSQP does: its scaling, its ρ for each row, and its stopping test. They are
// as in Stellato, Banjac, Goulart, Bemporad and Boyd, "OSQP: An Operator Splitting Solver for Quadratic Programs".

package sparseqp

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"admmlab/engine/linalg"
)

var xFirstUpdates = []string{
	"x ← argmin ½xᵀPx + qᵀx + ({rho}/2)‖Ax − (v − λ/{rho})‖² + ({mu}/2)‖x − z‖²",
	"w = {relax}·Ax + (1 − {relax})v",
	"v ← clip(w + λ/{rho})",
	"λ ← λ + {rho}(w − v)",
	"z ← z + {relax}(x − z)",
}

// AsOSQP are the assignments under which [ADMM] takes the iterations that OSQP does with a fixed ρ.
var AsOSQP = []string{
	"order=x-first", "scale=on", "scaling=osqp", "stop=osqp", "equalities=1000", "balance=off", "growth=1",
}

// osqpScaling is ten passes of Ruiz's method, each followed by a scaling of the cost. Both read only the upper
// triangle of P.
func (d Data) osqpScaling() *form {
	limited := func(size float64) float64 {
		if size < 1e-4 {
			return 1
		}
		return min(size, 1e4)
	}
	variables, rows, cost := ones(d.A.Cols), ones(d.A.Rows), 1.0
	for range equilibrationRounds {
		columns, widths := d.curvaturesIn(variables, true), make([]float64, len(rows))
		floats.Scale(cost, columns)
		d.widenByA(columns, widths, variables, rows)
		for j, size := range columns {
			variables[j] /= math.Sqrt(limited(size))
		}
		for i, size := range widths {
			rows[i] /= math.Sqrt(limited(size))
		}
		slope := limited(cost * linalg.Largest(times(d.Q, variables)))
		cost /= limited(max(cost*stat.Mean(d.curvaturesIn(variables, true), nil), slope))
	}
	return d.inUnits(variables, rows, cost)
}

// osqpStiffness counts a narrow row as an equality, and gives a row with no bound a ρ of 1e-6.
func (s *factored) osqpStiffness(row int) float64 {
	switch {
	case s.isFree(row):
		return 1e-6 / s.Rho
	case s.Upper[row]-s.Lower[row] < 1e-4:
		return s.equalities
	}
	return 1
}

// osqpResiduals are in the given units, each over 1 + its scale, so that one tolerance is both of OSQP's. They need px
// to be Px, and aty to be Aᵀλ.
func (s *iterate) osqpResiduals() (primal, dual float64) {
	var values, slopes float64
	for i, unit := range s.rows {
		primal = max(primal, math.Abs(s.Mx[i]-s.V[i])/unit)
		values = max(values, max(math.Abs(s.Mx[i]), math.Abs(s.V[i]))/unit)
	}
	for j, unit := range s.variables {
		dual = max(dual, math.Abs(s.px[j]+s.Q[j]+s.aty[j])/unit)
		slopes = max(slopes, max(math.Abs(s.px[j]), math.Abs(s.aty[j]), math.Abs(s.Q[j]))/unit)
	}
	return primal / (1 + values), dual / (s.cost + slopes)
}
