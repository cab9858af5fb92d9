package scenarios

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
	"admmlab/engine/linalg"
)

// A suggester fills in a set-up's origin with starting settings that suit its data.
// This file has those for tables of features.
type suggester func(context.Context, Setup) error

// set writes an assignment, to three digits so that rounding in the data cannot show in it.
func set(key string, value float64) string {
	return key + "=" + strconv.FormatFloat(min(max(value, 1e-200), 1e12), 'g', 3, 64)
}

func setCount(key string, value int) string { return key + "=" + strconv.Itoa(value) }

// A sketch is what forward selection finds in a standardised table.
type sketch struct {
	terms    int
	variance float64 // of the noise
	price    float64 // what a column must take off the squared residual, in variances, to be worth having
}

// sketchOf adds the most useful column again and again, and keeps the number with
// the least extended BIC, after Chen and Chen.
func sketchOf(ctx context.Context, a *mat.Dense, b []float64) sketch {
	p, n := a.Dims()
	floats.AddConst(-floats.Sum(b)/float64(p), b)
	lengths, pulls, least := make([]float64, n), make([]float64, n), 1e-5*linalg.Dot(b, b)
	for i := range p {
		for j, value := range a.RawRowView(i) {
			lengths[j] += value * value
		}
	}
	best := sketch{variance: linalg.Dot(b, b) / float64(p), price: math.Log(float64(p)) + 2*math.Log(float64(n))}
	score := func(terms int) float64 {
		return float64(p)*math.Log(max(linalg.Dot(b, b), least)) + float64(terms)*best.price
	}
	var basis [][]float64
	for outside, bestScore := slices.Clone(lengths), score(0); len(basis) < min(n, p/3, best.terms+15, 300) && ctx.Err() == nil; {
		clear(pulls)
		linalg.AddMulTransVec(pulls, 1, a, b)
		for j, pull := range pulls {
			if pulls[j] = pull * pull / outside[j]; !(outside[j] > 1e-9*lengths[j]) {
				pulls[j] = 0
			}
		}
		if floats.Max(pulls) == 0 {
			break
		}
		fresh := mat.Col(nil, floats.MaxIdx(pulls), a)
		for _, q := range basis {
			linalg.AddScaled(fresh, -linalg.Dot(fresh, q), q)
		}
		fresh = linalg.Unit(fresh)
		basis = append(basis, fresh)
		linalg.AddScaled(b, -linalg.Dot(b, fresh), fresh)
		clear(pulls)
		linalg.AddMulTransVec(pulls, 1, a, fresh)
		floats.Sub(outside, floats.MulTo(pulls, pulls, pulls))
		if terms := len(basis); score(terms) < bestScore {
			bestScore, best.terms, best.variance = score(terms), terms, max(linalg.Dot(b, b), least)/float64(p-terms-1)
		}
	}
	return best
}

// pilotWork bounds the multiplications that trying one solver may take.
const pilotWork = 3e9

// pilot tries solvers on the data, if the set-up has not chosen one, and takes
// the one that converges lowest. Of equals it takes the first; if none converges, the last.
func pilot(ctx context.Context, setup Setup, workPerIteration float64, solvers ...string) error {
	setup.Origin.Solver = solvers[len(solvers)-1]
	if setup.Solver != "" || setup.Preset != "" {
		return ctx.Err()
	}
	var instance *Instance
	least := math.Inf(1)
	for _, setup.Solver = range solvers {
		e, err := setup.Resolve()
		if err != nil { // the user has given a setting that this solver lacks
			continue
		}
		started, err := e.Start(ctx, instance, nil)
		if err != nil {
			continue // the run proper will say why
		}
		instance = started.Instance
		if least == math.Inf(1) {
			setup.Origin.Solver = setup.Solver
		}
		limit := int(min(float64(e.Iterations), pilotWork/workPerIteration))
		if limit < 20 || started.Run.Solve(ctx, limit, nil) != nil || !instance.IsSound(started.Run.Snapshot()) {
			continue
		}
		end := started.Run.Snapshot()
		a, err := instance.Finish(ctx, end)
		if err != nil {
			return err
		}
		// Of two that finish alike, the better is the one that needed less finishing.
		objective := cmp.Or(a.Finished, &Solution{Objective: end.Objective}).Objective
		if objective += 0.01 * max(end.Objective-objective, 0); objective < least-1e-5*math.Abs(objective) {
			least, setup.Origin.Solver = objective, setup.Solver
		}
	}
	return ctx.Err()
}

func suggestL0(ctx context.Context, setup Setup) error {
	s := sketchOf(ctx, setup.Data["A"], setup.Data.vector("b"))
	setup.Origin.Start = map[string][]string{
		allSolvers:          {set(engine.Gamma, s.price*s.variance), "polish=on", "start=empty"},
		"admm-cf":           {"rho=1"},
		"admm-0":            {"rho=1", "growth=1.01"},
		"admm-cf-perturbed": {"rho=1", "mu=0"},
	}
	p, n := setup.Data["A"].Dims()
	return pilot(ctx, setup, 2*float64(min(p, n)*n), "admm-cf", "admm-0", "iht-warm")
}

func suggestLasso(ctx context.Context, setup Setup) error {
	s := sketchOf(ctx, setup.Data["A"], setup.Data.vector("b"))
	// Each penalty gets the γ at which it drops a lone coefficient below the same size.
	size := math.Sqrt(s.price * s.variance)
	start := []string{set(engine.Gamma, size), "balance=on"}
	if e, err := setup.Resolve(); err == nil && e.Settings.Text(keyPenalty) != "l1" {
		gammas := map[string]float64{"l0": size * size / 2, "l-half": math.Pow(size/1.5, 1.5)}
		start = []string{set(engine.Gamma, cmp.Or(gammas[e.Settings.Text(keyPenalty)], size)), "start=l1"}
	}
	setup.Origin.Start = map[string][]string{allSolvers: start}
	return ctx.Err()
}

func suggestSegmented(ctx context.Context, setup Setup) error {
	p, n := setup.Data["A"].Dims()
	s := sketchOf(ctx, setup.Data["A"], setup.Data.vector("b"))
	// The coefficients grow as √p, and the objective only in step with them.
	setup.Origin.Start = map[string][]string{allSolvers: {setCount(keyK, max(min(s.terms, n-1), 1)), set(engine.Mu, 0.01/math.Sqrt(float64(p)))}}
	return pilot(ctx, setup, 100*float64(min(p, n)*n), "mpec-epm", "mpec-adm", "l1-sweep")
}

func suggestFeatures(ctx context.Context, setup Setup) error {
	p, n := setup.Data["A"].Dims()
	// The loss, and so the penalties that balance it, grow with the number of samples.
	s, samples := sketchOf(ctx, setup.Data["A"], setup.Data.vector("b")), float64(p)/100
	setup.Origin.Start = map[string][]string{
		allSolvers: {setCount(keyK, max(s.terms, 1)), set(engine.Rho, samples)},
		"mpec-epm": {set(engine.Rho, 0.1*samples)},
		"mpec-adm": {set(engine.Rho, 10*samples), set("eta", 0.01*samples)},
	}
	// A sample's logistic prox costs as much as a few hundred multiplications.
	if work := 20 * float64(p) * float64(4*n+300); 100*work < pilotWork {
		return pilot(ctx, setup, work, "mpec-adm", "mpec-epm", "grasp")
	}
	setup.Origin.Solver = "grasp"
	return ctx.Err()
}
