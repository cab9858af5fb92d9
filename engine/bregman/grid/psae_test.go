package grid

import (
	"math"
	"testing"
)

func TestTheWeightsAreFISTAsAndRestart(t *testing.T) {
	var m momentum
	for i, want := range []float64{0, 0, 0.281754, 0.434043, 0.531064, 0, 0, 0.281754} {
		if got := m.nextWeight(5); math.Abs(got-want) > 1e-6 {
			t.Errorf("weight %d is %g, not %g", i+1, got, want)
		}
	}
}
