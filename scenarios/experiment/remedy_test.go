package experiment

import (
	"testing"

	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
	"admmlab/engine/complementarity"
)

func TestNoOfferIsForbidden(t *testing.T) {
	problem, err := complementarity.NewRegression(t.Context(), mat.NewDense(1, 1, []float64{1}), []float64{1})
	if err != nil {
		t.Fatal(err)
	}
	task := complementarity.Perturbed.On(problem)
	settings, _ := task.Settings("alpha=2")
	if offer := offerOf(task, settings, Raise(engine.Rho, 1)); offer != nil {
		t.Errorf("%v would make ρα = 2", offer)
	}
	if offerOf(task, settings, Raise(engine.Rho, 0.4)) == nil {
		t.Error("ρα = 0.8 is allowed")
	}
}
