package composite

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
)

func splitOf(solver engine.Solver) *split {
	splitting := solver.(withMerit).Splitting
	if s, ok := splitting.(*exact); ok {
		return &s.split
	}
	return &splitting.(*linearized).split
}

// fromDefinitions measures each stationarity condition at the new λ. The subgradient of P is the one that the
// v-update found, from the old x and λ.
func fromDefinitions(s *split, oldX, oldLambda []float64, rho float64) []float64 {
	mx, oldMx := make([]float64, len(s.V)), make([]float64, len(s.V))
	slope, pull := make([]float64, len(s.X)), make([]float64, len(s.X))
	s.M.Apply(mx, s.X)
	s.M.Apply(oldMx, oldX)
	s.M.ApplyTranspose(pull, s.Lambda)
	lagrangian := s.H.Eval(slope, s.X) + s.penalty.Value(s.V)
	dual := floats.Norm(floats.AddTo(pull, pull, slope), 2)
	for i, v := range s.V {
		subgradient := rho*(oldMx[i]-v) + oldLambda[i]
		dual = math.Hypot(dual, subgradient-s.Lambda[i])
		lagrangian += (s.Lambda[i] + rho/2*(mx[i]-v)) * (mx[i] - v)
	}
	return []float64{dual, lagrangian}
}

func wantInspection(t *testing.T, got engine.Inspection, want []float64) {
	t.Helper()
	if !floats.EqualApprox([]float64{got.DualResidual, got.Lagrangian}, want, 1e-9) {
		t.Fatalf("%+v, want %g", got, want)
	}
}

func TestTheDualResidualAndTheLagrangianFromTheIterates(t *testing.T) {
	for _, method := range []engine.Method[*Problem]{ADMM, Linearized} {
		for _, beta := range []string{"beta=1", "beta=0.4"} {
			t.Run(method.ID+" "+beta, func(t *testing.T) {
				for _, p := range problems(t, 1) {
					solver := newSolver(t, method, p, "rho=7", "mu=50", beta)
					s := splitOf(solver)
					for range 8 {
						oldX, oldLambda := slices.Clone(s.X), slices.Clone(s.Lambda)
						got := engine.Inspect(solver, solver.Step())
						wantInspection(t, got, fromDefinitions(s, oldX, oldLambda, 7))
					}
				}
			})
		}
	}
}

func TestManyBlocksDualResidualAndLagrangianFromTheIterates(t *testing.T) {
	a := mat.NewDense(2, 3, []float64{1, 1, 1, 1, 2, -3})
	solver := MultiBlock.New(t.Context(), must(NewBlocks(a)), must(MultiBlock.Settings("rho=3", "mu=1", "beta=0.4")))
	for range 8 {
		got, state := engine.Inspect(solver, solver.Step()), solver.State()
		lambda := mat.NewVecDense(2, state.Multiplier)
		var ax, pull mat.VecDense
		ax.MulVec(a, mat.NewVecDense(3, state.X))
		pull.MulVec(a.T(), lambda)
		wantInspection(t, got, []float64{pull.Norm(2), 1.5*mat.Dot(&ax, &ax) - mat.Dot(lambda, &ax)})
	}
}
