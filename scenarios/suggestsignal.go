package scenarios

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"admmlab/engine"
	"admmlab/engine/composite"
	"admmlab/engine/linalg"
)

// This file has the suggesters for series, pictures and clips.

func median(values []float64) float64 {
	slices.Sort(values)
	return values[len(values)/2]
}

// deviation estimates the spread of normal noise from values of which a few are far out. It overwrites them.
func deviation(values []float64) float64 {
	for i, value := range values {
		values[i] = math.Abs(value)
	}
	return median(values) / 0.6745
}

// budgetOf returns the k that the user has given, or else the suggestion.
func budgetOf(setup Setup, suggested int) int {
	if e, err := setup.Resolve(); err == nil && slices.ContainsFunc(setup.Set, func(a string) bool { return keyOf(a) == keyK }) {
		return max(e.Settings.Int(keyK), 1)
	}
	return suggested
}

func suggestTrend(ctx context.Context, setup Setup) error {
	y := setup.Data.vector("y")
	k := budgetOf(setup, max(min(10, len(y)/8), 1))
	// A kink in a piece of length ℓ is held back by a weight of about the deviation times ℓ², and ρ starts well below that.
	piece := float64(len(y)) / float64(k+1)
	rho := 1e-3 * max(stat.PopStdDev(y, nil), 1e-100) * piece * piece
	setup.Origin.Start = map[string][]string{allSolvers: {setCount(keyK, k)}, "mpec-epm": {set(engine.Rho, rho)}}
	if setup.Origin.Scaling != nil && len(y) >= 4 {
		setup.Origin.Start["mpec-adm"] = []string{set(engine.Rho, math.Pow(piece, 3)/20), set("eta", rho)}
		return pilot(ctx, setup, 500*float64(len(y)), "mpec-epm", "mpec-adm", "l1-sweep")
	}
	return nil
}

func suggestSteps(ctx context.Context, setup Setup) error {
	y := setup.Data.vector("y")
	k := budgetOf(setup, stepsIn(ctx, y))
	piece := float64(len(y)) / float64(k+1)
	setup.Origin.Start = map[string][]string{allSolvers: {setCount(keyK, k), set(engine.Rho, max(piece/2, 5))}}
	return ctx.Err()
}

// stepsIn counts the jumps, up to 20, that are worth their price by the BIC, on a series cut down to a few hundred points.
func stepsIn(ctx context.Context, y []float64) (steps int) {
	var coarse []float64
	for block := range slices.Chunk(y, len(y)/400+1) {
		coarse = append(coarse, stat.Mean(block, nil))
	}
	n, least := float64(len(coarse)), math.Inf(1)
	for k := 1; k <= min(20, len(coarse)/4); k++ {
		fit, err := composite.BestSegments(ctx, coarse, k)
		if err != nil {
			break
		}
		if score := 2*n*math.Log(linalg.Distance(fit, coarse)+1e-9*linalg.Norm(coarse)) + 3*float64(k)*math.Log(n); score < least {
			least, steps = score, k-lonePoints(fit) // a jump inside a block shows as two
		}
	}
	return max(steps, 1)
}

func lonePoints(fit []float64) (count int) {
	for i := 1; i < len(fit)-1; i++ {
		if (fit[i]-fit[i-1])*(fit[i+1]-fit[i]) > 0 {
			count++
		}
	}
	return count
}

// speckles returns the share of pixels that are far from the median of those around them.
func speckles(image *mat.Dense) float64 {
	if image == nil {
		return 0
	}
	rows, cols := image.Dims()
	far, around := 0.0, make([]float64, 9)
	for i := range rows {
		for j := range cols {
			for k := range around {
				around[k] = image.At(min(max(i+k/3-1, 0), rows-1), min(max(j+k%3-1, 0), cols-1))
			}
			if math.Abs(image.At(i, j)-median(around)) > 0.15 {
				far++
			}
		}
	}
	return far / float64(rows*cols)
}

func suggestDenoising(_ context.Context, setup Setup) error {
	// About three in ten random shades land too near the true one to be counted.
	rows, cols := setup.Data["image"].Dims()
	share := min(1.35*speckles(setup.Data["image"])+0.002, 0.8)
	setup.Origin.Start = map[string][]string{allSolvers: {setCount(keyK, max(int(share*float64(rows*cols)), 1))}}
	return nil
}

// suggestSegmentation leaves the settings alone. The problem divides the shades
// at ½, so a picture that lies all on one side has its levels moved.
func suggestSegmentation(_ context.Context, setup Setup) error {
	image := setup.Data["image"]
	shades := setup.Data.vector("image")
	light := float64(floats.Count(func(shade float64) bool { return shade > 0.5 }, shades)) / float64(len(shades))
	low, high := floats.Min(shades), floats.Max(shades)
	if light > 0.02 && light < 0.98 || low == high || low < 0 || high > 1 {
		return nil
	}
	middle := (low + high) / 2
	for range 20 { // it ends halfway between the means of the two sides
		var sums, counts [2]float64
		for _, shade := range shades {
			side := when(shade > middle, 1)
			sums[side], counts[side] = sums[side]+shade, counts[side]+1
		}
		middle = (sums[0]/counts[0] + sums[1]/counts[1]) / 2
	}
	var levelled mat.Dense
	reach := 2 * stat.PopStdDev(shades, nil)
	levelled.Apply(func(_, _ int, shade float64) float64 { return min(max(0.5+(shade-middle)/reach/2, 0), 1) }, image)
	setup.Data["image"] = &levelled
	setup.Origin.Notes = append(setup.Origin.Notes, fmt.Sprintf("nearly every shade lay on one side of ½, so the levels were stretched about %.2f", middle))
	return nil
}

// suggestSplit sets γ so that the threshold on S stands clear of the noise. That
// is judged from what is left of M when its large singular values are taken out.
func suggestSplit(_ context.Context, setup Setup) error {
	rows, cols := setup.Data["M"].Dims()
	m := setup.Data.entries("M")
	if linalg.CheckMatrix("M", setup.Data["M"]) != nil {
		return nil // the run proper will say why
	}
	shrinker, low := linalg.NewShrinker(rows, cols), make([]float64, len(m))
	shrinker.Shrink(low, m, 0)
	shrinker.Shrink(low, m, 2*shrinker.Values[len(shrinker.Values)/2])
	noise := max(deviation(floats.SubTo(low, m, low))/2, 0.01*linalg.Norm(m)/math.Sqrt(float64(len(m))), 1e-10)
	gamma := 1 / (3 * noise * math.Sqrt(float64(max(rows, cols))))
	setup.Origin.Start = map[string][]string{allSolvers: {set(engine.Gamma, gamma), set(engine.Rho, 2.02*gamma), set(engine.Mu, gamma/100)}}
	return nil
}
