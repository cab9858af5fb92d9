package stability

import (
	"cmp"
	"context"
	"errors"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
	"admmlab/engine/linalg"
)

var errKink = errors.New("the solution lies on a kink of the iteration, or its inner solve is too rough")

// A jacobian is that of an iteration at a point, by central differences.
type jacobian struct {
	f     *engine.StepMap
	point []float64
	h     float64
}

// spectrumAt returns that of the Jacobian at a point. On a kink there is none, as where a bound is just touched. If the
// Jacobians on several sides of it agree on whether it is stable, the first one stands for them.
func spectrumAt(ctx context.Context, f *engine.StepMap, point []float64, effort Effort) (Spectrum, error) {
	size := sizeOf(f, point)
	// A longer difference rises above an inner solve's error, but may cross a threshold.
	for _, share := range [...]float64{1e-7, 1e-5} {
		if j := (jacobian{f, point, share * size}); j.isStraight(ctx) {
			return j.spectrum(ctx, effort)
		}
	}
	var first Spectrum
	for side, distance := range [...]float64{1e-4, -1e-4, 1e-4, -1e-4} {
		beside := randomDirection(len(point), uint64(2+side/2))
		j := jacobian{f, linalg.AddScaledTo(beside, point, distance*size, beside), 1e-8 * size}
		if !j.isStraight(ctx) {
			return first, cmp.Or(ctx.Err(), errKink)
		}
		spectrum, err := j.spectrum(ctx, effort)
		if side == 0 {
			first, effort = spectrum, ForRadius
		}
		if err != nil || spectrum.IsStable() != first.IsStable() {
			return first, cmp.Or(err, errKink)
		}
	}
	first.OneSided = true
	return first, nil
}

// isStraight steps from both sides of the point, along a random direction.
func (j *jacobian) isStraight(ctx context.Context) bool {
	direction := randomDirection(len(j.point), 0)
	ahead, behind, middle := j.image(ctx, j.h, direction), j.image(ctx, -j.h, direction), j.image(ctx, 0, direction)
	slope := linalg.Distance(ahead, behind) / 2
	bend := linalg.Distance(linalg.Combine(ahead, 0.5, ahead, 0.5, behind), middle)
	return bend <= 1e-4*max(slope, j.h)
}

func (j *jacobian) image(ctx context.Context, along float64, direction []float64) []float64 {
	moved := linalg.AddScaledTo(make([]float64, len(j.point)), j.point, along, direction)
	j.f.Apply(ctx, moved, moved)
	return moved
}

// times returns Jv, for a unit v.
func (j *jacobian) times(ctx context.Context, v []float64) []float64 {
	ahead, behind := j.image(ctx, j.h, v), j.image(ctx, -j.h, v)
	return floats.ScaleTo(ahead, 0.5/j.h, linalg.SubTo(ahead, ahead, behind))
}

// randomDirection returns a unit vector, always the same for a seed.
func randomDirection(n int, seed uint64) []float64 {
	random, v := rand.New(rand.NewPCG(seed, 1)), make([]float64, n)
	for i := range v {
		v[i] = random.NormFloat64()
	}
	return linalg.Unit(v)
}
