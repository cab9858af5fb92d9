package difference

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
	"admmlab/engine/bregman/rpca"
	"admmlab/engine/linalg"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/suggest"
)

// suggestSplit chooses the settings from a rough split that needs none. All are in the units of M.
func suggestSplit(ctx context.Context, user experiment.UserData) experiment.Suggestion {
	if user.Data[frameKey] != nil {
		return suggestForClip(user.Data)
	}
	rough, err := splitRoughly(ctx, user.Data["M"])
	if err != nil {
		return experiment.Suggestion{} // the run proper will say why
	}
	gamma, tau, fades := rough.weights()
	gamma = suggest.ChosenOr(user, engine.Gamma, gamma)
	// Each iteration takes about 1/ρ off the singular values that the spikes give L. So the theory's ρ ≥ 2γ is
	// kept only if that clears them in a hundred or so.
	spikes := linalg.NewTopPair(rough.rows, rough.cols).Find(rough.rest)
	rho := min(2.02*gamma, 100/spikes)
	size := linalg.Norm(entries(user.Data, "M"))
	// The spring holds back a share μ/ρ of M from the first L. Of an offset, that must be too little to enter S.
	mu := min(rho/200, 1/size)
	// The stopping test divides by 1 + ‖(L, S, T)‖, which tiny units or an offset would make too easy.
	tol := 1e-6 * max(linalg.Norm(rough.centred), rough.spread()) / (1 + size)
	start := []string{
		suggest.Set(engine.Gamma, gamma), suggest.Set(engine.Rho, rho), suggest.Set(engine.Mu, mu),
		suggest.Set(engine.Tol, tol), "polish=on",
	}
	if tau > rough.usualTau() {
		start = append(start, suggest.Set("tau", tau))
	}
	if rho*size > 1e5 { // the threshold 1/ρ is too far below the largest singular value for one Gram matrix
		start = append(start, "staged=on")
	}
	suggestion := experiment.Suggestion{Start: map[string][]string{
		experiment.AllSolvers: start, rpca.BPL.ID: {startsFor(user.Data["M"])},
	}}
	if fades && !slices.Contains(user.Chosen, engine.Mu) {
		// S then holds a smooth remainder of the signal too, which −τ‖S‖₂ would reward.
		suggestion.Solvers = []string{rpca.Convex.ID}
	}
	return suggestion
}

// suggestForClip wants a clean foreground more than an exact background, so it sets γ for the threshold on S to
// stand clear of the noise. That is judged from what is left of M when its large singular values are taken out.
func suggestForClip(data experiment.Data) experiment.Suggestion {
	rows, cols := data["M"].Dims()
	m := entries(data, "M")
	if linalg.CheckMatrix("M", data["M"]) != nil {
		return experiment.Suggestion{} // the run proper will say why
	}
	shrinker, low := linalg.NewShrinker(rows, cols), make([]float64, len(m))
	shrinker.Shrink(low, m, 0)
	shrinker.Shrink(low, m, 2*shrinker.Values[len(shrinker.Values)/2])
	noise := max(suggest.Deviation(floats.SubTo(low, m, low))/2, 0.01*linalg.Norm(m)/math.Sqrt(float64(len(m))), 1e-10)
	gamma := 1 / (3 * noise * math.Sqrt(float64(max(rows, cols))))
	return experiment.Suggestion{Start: map[string][]string{
		experiment.AllSolvers: {
			suggest.Set(engine.Gamma, gamma), suggest.Set(engine.Rho, 2.02*gamma), suggest.Set(engine.Mu, gamma/100),
			"polish=on",
		},
		rpca.BPL.ID: {startsFor(data["M"])},
	}}
}

// startsFor allows up to five starts. Each costs about as much as the run, so a large matrix gets fewer.
func startsFor(m *mat.Dense) string {
	rows, cols := m.Dims()
	return suggest.SetCount(experiment.Starts.Key, min(1+10_000_000/(rows*cols*(min(rows, cols)+30)), 5))
}

// A roughSplit is M less its median, and what principal component pursuit leaves out of that matrix's L.
type roughSplit struct {
	rows, cols    int
	centred, rest []float64
	median        float64
}

func splitRoughly(ctx context.Context, m *mat.Dense) (*roughSplit, error) {
	centred := mat.DenseCopyOf(m)
	r := &roughSplit{centred: centred.RawMatrix().Data}
	r.rows, r.cols = m.Dims()
	r.median = suggest.Median(slices.Clone(r.centred))
	floats.AddConst(-r.median, r.centred)
	problem, err := rpca.NewProblem(centred)
	if err != nil {
		return nil, err
	}
	low, err := problem.Pursue(ctx)
	r.rest = linalg.SubTo(low, r.centred, low)
	return r, err
}

// weights returns γ and τ. Each singular value of L is shrunk by 1/γ. If the signal's stand well clear of the
// noise's, that removes the noise. If they fade into it, as those of spectra do, it would remove signal too, so γ is
// higher. The floors are where more accuracy would cost many iterations and gain little.
func (r *roughSplit) weights() (gamma, tau float64, fades bool) {
	const gap, higher = 12, 15
	values, noise := r.spectrum()
	noise = max(noise, 1e-4*r.spread())
	if slices.ContainsFunc(values, func(value float64) bool { return value > 2*noise && value < gap*noise }) {
		return 1 / max(noise/higher, 2e-3*r.spread()), r.usualTau(), true
	}
	if rank := floats.Count(func(value float64) bool { return value > noise }, values); 10*rank > len(values) {
		return 1 / noise, r.usualTau(), false
	}
	return 1 / noise, r.dearestTau(2 * noise * r.usualTau()), false
}

func (r *roughSplit) usualTau() float64 { return 1 / math.Sqrt(float64(max(r.rows, r.cols))) }

// dearestTau raises τ if the spikes, which are the entries above a size, are few: that keeps false ones out of S.
// Beside an L of very low rank, the true ones stay there while τ‖sign S‖₂ is well below 1.
func (r *roughSplit) dearestTau(size float64) float64 {
	signs := make([]float64, len(r.rest))
	for i, value := range r.rest {
		if math.Abs(value) > size {
			signs[i] = math.Copysign(1, value)
		}
	}
	return min(0.65/linalg.NewTopPair(r.rows, r.cols).Find(signs), 1.5*r.usualTau())
}

// spectrum returns the singular values with the spikes clipped, and a bound on those of the noise.
func (r *roughSplit) spectrum() (values []float64, noise float64) {
	// Pursuit puts much of the noise into L: what it leaves has an eighth or more of the noise's deviation.
	deviation := 8 * suggest.Deviation(slices.Clone(r.rest))
	clipped := linalg.Clamp(make([]float64, len(r.rest)), r.rest, -deviation, deviation)
	floats.Add(clipped, r.centred)
	floats.Sub(clipped, r.rest)
	centreColumns(clipped, r.cols) // or what the median has left of an offset would pass for faint signal
	shrinker := linalg.NewShrinker(r.rows, r.cols)
	shrinker.Shrink(make([]float64, len(clipped)), clipped, 0)

	// The second bound is Gavish and Donoho's threshold, which fails if the rank is more than half of full.
	short, long := float64(min(r.rows, r.cols)), float64(max(r.rows, r.cols))
	ratio, middle := short/long, shrinker.Values[len(shrinker.Values)/2]
	byMedian := middle * (((0.56*ratio-0.95)*ratio+1.82)*ratio + 1.43)
	return shrinker.Values, min(deviation*(math.Sqrt(short)+math.Sqrt(long)), byMedian)
}

func centreColumns(m []float64, cols int) {
	sums := make([]float64, cols)
	for row := range slices.Chunk(m, cols) {
		floats.Add(sums, row)
	}
	for row := range slices.Chunk(m, cols) {
		linalg.AddScaled(row, -float64(cols)/float64(len(m)), sums)
	}
}

// spread returns how much the entries of L vary, within a row or within a column, whichever is less.
// If they do not vary, it is the size of whatever else M holds.
func (r *roughSplit) spread() float64 {
	low := mat.NewDense(r.rows, r.cols, linalg.SubTo(make([]float64, len(r.rest)), r.centred, r.rest))
	size := linalg.Norm(r.centred) / math.Sqrt(float64(len(r.centred)))
	if size == 0 {
		return max(math.Abs(r.median), 1e-8)
	}
	return max(min(spreadInRows(low), spreadInRows(low.T())), 0.01*size)
}

func spreadInRows(m mat.Matrix) float64 {
	var deviations []float64
	for rows, _ := m.Dims(); rows > 0; rows-- {
		row := mat.Row(nil, rows-1, m)
		floats.AddConst(-suggest.Median(row), row)
		deviations = append(deviations, row...)
	}
	return suggest.Deviation(deviations)
}
