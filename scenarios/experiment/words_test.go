package experiment_test

import (
	"testing"

	"admmlab/scenarios/experiment"
)

func TestNumber(t *testing.T) {
	for value, want := range map[float64]string{
		0: "0", -14.5: "−14.5", 1234.5: "1234", 0.00017: "1.70e−4", -2e25: "−2.00e25", 1e-100: "1.00e−100",
	} {
		if got := experiment.Number(value, 3); got != want {
			t.Errorf("Number(%g) = %s, want %s", value, got, want)
		}
	}
}
