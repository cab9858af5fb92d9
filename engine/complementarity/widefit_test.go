package complementarity

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func TestTheIterativeRefitAgreesWithQR(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 7))
	for range 20 {
		p, _ := randomRegression(t, random, 30, 40)
		x := make([]float64, 40)
		copy(x[random.IntN(20):], normals(random, 20))
		want, wantSaving := p.leastSquaresStep(t.Context(), x)
		got, saving := p.iterativeStep(t.Context(), x)
		if !floats.EqualApprox(got, want, 1e-8) || !(math.Abs(saving-wantSaving) < 1e-8*wantSaving) {
			t.Errorf("it saves %g by %v, but QR saves %g by %v", saving, got, wantSaving, want)
		}
	}
}
