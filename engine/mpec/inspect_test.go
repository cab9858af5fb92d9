package mpec

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/engine/prox"
)

// A watchedStep is a step on f = ½‖x − target‖², whose gradient the tests can work out for themselves.
type watchedStep struct {
	before, after engine.State
	gradient      []float64
	objective     float64
	found         engine.Inspection
}

func copyOf(s engine.State) engine.State {
	return engine.State{
		X: slices.Clone(s.X), Centre: slices.Clone(s.Centre),
		Multiplier: slices.Clone(s.Multiplier), Selector: slices.Clone(s.Selector),
	}
}

func watchStep(solver engine.Solver, target []float64) (w watchedStep) {
	w.before = copyOf(solver.State())
	w.found = engine.Inspect(solver, solver.Step())
	w.after = copyOf(solver.State())
	w.gradient = floats.SubTo(make([]float64, len(target)), w.after.X, target)
	w.objective = floats.Dot(w.gradient, w.gradient) / 2
	return w
}

// check allows the dual residual what the inner solver leaves undone.
func (w watchedStep) check(t *testing.T, unmet []float64, lagrangian, innerError float64) {
	t.Helper()
	if want := floats.Norm(unmet, 2); math.Abs(w.found.DualResidual-want) > innerError*want {
		t.Errorf("the dual residual is %g, want %g", w.found.DualResidual, want)
	}
	if math.Abs(w.found.Lagrangian-lagrangian) > 1e-12*lagrangian {
		t.Errorf("the Lagrangian is %g, want %g", w.found.Lagrangian, lagrangian)
	}
}

func begin(t *testing.T, method engine.Method[*Problem], p *Problem, assignments ...string) engine.Solver {
	return method.New(t.Context(), p, must(method.Settings(assignments...)))
}

func nearestSparse(target []float64) *Problem {
	return &Problem{
		Centre: target, B: linalg.Identity(len(target)),
		Weigh: func(engine.Settings) Terms { return Terms{Ridge: 1, Budget: 3} },
	}
}

func TestDirectADMReportsTheGradientOfItsLagrangian(t *testing.T) {
	const rho = 2
	target := draws(20, rand.New(rand.NewPCG(24, 24)).NormFloat64)
	p := trend(target, 3)
	solver := begin(t, DirectADM, p, "rho=2", "mu=0.7", "beta=0.4")
	for range 10 {
		w, unmet := watchStep(solver, target), make([]float64, len(target))
		p.B.ApplyTranspose(unmet, w.after.Multiplier)
		floats.Add(unmet, w.gradient)
		lagrangian := w.objective
		for i, y := range w.after.Multiplier {
			violation := (y - w.before.Multiplier[i]) / rho
			lagrangian += y*violation + rho/2*violation*violation
		}
		w.check(t, unmet, lagrangian, 1e-10)
	}
}

// unmetWithKink returns what is left of a gradient beside weight·|x|, which at 0 takes up what it can of a force.
func unmetWithKink(gradient, x, weight, force float64) float64 {
	if math.Abs(x) < 1e-5 {
		return gradient + prox.Clip(force, -weight, weight)
	}
	return gradient + math.Copysign(weight, x)
}

func TestEPMReportsTheGradientOfItsPenalisedObjective(t *testing.T) {
	const rho, mu = 0.3, 0.7
	target := draws(20, rand.New(rand.NewPCG(25, 25)).NormFloat64)
	solver, oldU := begin(t, EPM, nearestSparse(target), "rho=0.3", "mu=0.7", "beta=0.4"), make([]float64, 20)
	for range 5 {
		w := watchStep(solver, target)
		unmet, lagrangian := []float64(nil), w.objective
		for i, x := range w.after.X {
			u := math.Copysign(w.after.Selector[i], x)
			force := rho*oldU[i] - w.gradient[i] - mu*(x-w.before.Centre[i])
			unmet = append(unmet, unmetWithKink(w.gradient[i]-rho*u, x, rho, force), mu*(u-oldU[i]))
			lagrangian += rho * (math.Abs(x) - u*x)
			oldU[i] = u
		}
		w.check(t, unmet, lagrangian, 1e-4)
	}
}

func TestADMReportsTheGradientOfItsLagrangian(t *testing.T) {
	const rho, mu = 0.5, 0.7
	target := draws(20, rand.New(rand.NewPCG(26, 26)).NormFloat64)
	solver := begin(t, ADM, nearestSparse(target), "rho=0.5", "mu=0.7", "beta=0.4", "eta=0.2")
	for range 5 {
		w := watchStep(solver, target)
		unmet, lagrangian := []float64(nil), w.objective
		for i, x := range w.after.X {
			pi, v := w.after.Multiplier[i], 1-w.after.Selector[i]
			force := -w.gradient[i] - mu*(x-w.before.Centre[i])
			unmet = append(unmet, unmetWithKink(w.gradient[i], x, pi*v, force))
			unmet = append(unmet, mu*(w.after.Selector[i]-w.before.Selector[i]))
			lagrangian += pi*v*math.Abs(x) + rho/2*v*v*x*x
		}
		w.check(t, unmet, lagrangian, 1e-4)
	}
}

func TestInspectingChangesNoIterate(t *testing.T) {
	p := trend(draws(20, rand.New(rand.NewPCG(27, 27)).NormFloat64), 3)
	for _, method := range []engine.Method[*Problem]{EPM, ADM, QPM, DirectADM, MeanADM} {
		watched, alone := begin(t, method, p, "beta=0.5"), begin(t, method, p, "beta=0.5")
		for range 40 {
			m := watched.Step()
			if engine.Inspect(watched, m).Lagrangian == 0 || m != alone.Step() {
				t.Fatalf("%s has no Lagrangian, or took another step", method.ID)
			}
		}
	}
}

func TestScalingReportsTheLagrangianInTheObjectivesUnits(t *testing.T) {
	target := draws(6, rand.New(rand.NewPCG(28, 28)).NormFloat64)
	p := &Problem{
		K: linalg.Identity(6), B: linalg.Identity(6), Sizes: Sizes{X: 2, KX: 2, F: 50},
		Weigh: func(engine.Settings) Terms {
			return Terms{Ridge: 1, H: prox.Around(target, prox.MaxNorm{}), Budget: 2}
		},
	}
	for _, method := range []engine.Method[*Problem]{EPM, ADM, DirectADM} {
		outer, inner := begin(t, Scalable(method), p, "scale=on"), begin(t, method, p.scaled())
		got, scaled := engine.Inspect(outer, outer.Step()), engine.Inspect(inner, inner.Step())
		if math.Abs(got.Lagrangian-50*scaled.Lagrangian) > 1e-12 || got.DualResidual != scaled.DualResidual {
			t.Errorf("%s: %+v, from %+v when scaled", method.ID, got, scaled)
		}
		if state := outer.State(); !slices.Equal(state.Centre, state.X) {
			t.Errorf("%s: at β = 1 the centre is %v, and x is %v", method.ID, state.Centre, state.X)
		}
	}
}
