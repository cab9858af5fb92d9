package cardinality_test

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/mat"

	"admmlab/scenarios"
	"admmlab/scenarios/internal/testrun"
)

// stillLife has a smooth ground, fine stripes, and a square that is really black.
func stillLife() *mat.Dense {
	image := mat.NewDense(40, 40, nil)
	image.Apply(func(i, j int, _ float64) float64 {
		switch {
		case i > 5 && i < 18 && j > 5 && j < 18:
			return 0
		case i > 24:
			return 0.5 + 0.2*math.Sin(1.3*float64(j)+0.4*float64(i))
		}
		return 0.3 + 0.01*float64(j)
	}, image)
	return image
}

// lettering has rings and bars of two tones, from one to three pixels wide.
func lettering(ink, paper float64) *mat.Dense {
	image := mat.NewDense(48, 48, nil)
	image.Apply(func(i, j int, _ float64) float64 {
		radius := math.Hypot(float64(i%24-11), float64(j%16-7))
		if radius > 3.5 && radius < 6.5 || i%24 == 21 {
			return ink
		}
		return paper
	}, image)
	return image
}

// chessboard is busy everywhere: its squares are tilted, five pixels wide, and softened at their edges.
func chessboard() *mat.Dense {
	image := mat.NewDense(48, 48, nil)
	image.Apply(func(i, j int, _ float64) float64 {
		row, col := float64(i), float64(j)
		return 0.5 + 0.4*math.Tanh(4*math.Sin(0.6*row+0.1*col)*math.Sin(0.6*col-0.1*row))
	}, image)
	return image
}

func TestSpecklesAreRemovedBetterThanByAFilter(t *testing.T) {
	for name, c := range map[string]struct {
		clean  *mat.Dense
		noises []noise
	}{
		"still life":      {stillLife(), []noise{{0.05, 0}, {0.3, 0}, {0, 0.05}, {0, 0.3}, {0.15, 0.1}}},
		"chessboard":      {chessboard(), []noise{{0, 0.4}, {0, 0.5}}},
		"black on white":  {lettering(0, 1), []noise{{0.05, 0}, {0, 0.1}, {0.1, 0.05}}},
		"grey on lighter": {lettering(0.2, 0.8), []noise{{0.5, 0}, {0, 0.1}}},
	} {
		for _, noise := range c.noises {
			t.Run(fmt.Sprint(name, ", ", noise), func(t *testing.T) { beatsTheFilters(t, c.clean, noise) })
		}
	}
}

func beatsTheFilters(t *testing.T, clean *mat.Dense, noise noise) {
	noisy := noise.on(clean)
	tr := testrun.OnNamedData(t, "impulse-denoising", scenarios.Data{"image": noisy})
	a := answered(tr)
	filter := max(psnr(medianFilter(noisy), clean), psnr(adaptiveMedianFilter(noisy), clean))
	if got := psnr(a.Finished.X, clean); got < filter || !tr.IsSolved(a) {
		t.Errorf("%.1f dB, where a filter has %.1f; check %+v", got, filter, a.Check)
	}
	for i, shade := range noisy.RawMatrix().Data {
		if noise.random == 0 && shade != 0 && shade != 1 && a.Finished.X[i] != shade {
			t.Fatalf("the grey pixel %d has changed", i)
		}
	}
}

func TestOtherStartsMendARunThatChoseTheWrongPixels(t *testing.T) {
	tr := testrun.Begin(t, scenarios.Setup{
		Scenario: "impulse-denoising", Preset: "too-early", Set: []string{"size=24", "starts=4"},
	})
	a := answered(tr)
	minima := a.Search.Minima
	if len(minima) != 3 || minima[0] == minima[2] || a.Finished.Objective != minima[0] {
		t.Errorf("the run ends at %g, and the other starts at %v", a.Search.Own.Objective, minima)
	}
	if !tr.IsSolved(a) {
		t.Errorf("not solved: %+v", a.Check)
	}
}

func TestAPictureGetsSeveralStartsUnlessItsProblemIsConvex(t *testing.T) {
	for noise, want := range map[noise]int{{0, 0.1}: 4, {0.1, 0}: 1} {
		tr := testrun.OnNamedData(t, "impulse-denoising", scenarios.Data{"image": noise.on(stillLife())})
		if got := tr.Settings.Int("starts"); got != want {
			t.Errorf("%v: %d starts, want %d", noise, got, want)
		}
	}
}

func TestEverySolverLeavesGreyPixelsAlone(t *testing.T) {
	noisy := speckled(mat.DenseCopyOf(stillLife().Slice(20, 32, 0, 12)), 0.1, true)
	for _, solver := range []string{"mpec-epm", "mpec-adm", "qpm", "direct-adm", "mean-adm", "l1-sweep"} {
		tr := testrun.Begin(t, scenarios.Setup{
			Scenario: "impulse-denoising", Solver: solver, Data: scenarios.Data{"image": noisy},
			Set: []string{"k=50", "suspects=black-and-white"},
		})
		tr.Until(3)
		for i, got := range tr.Assessment().Finished.X {
			if shade := noisy.RawMatrix().Data[i]; shade != 0 && shade != 1 && got != shade {
				t.Fatalf("%s has changed the grey pixel %d", solver, i)
			}
		}
	}
}

// With three speckles on a plain ground beside an edge, the least variation is that of the edge.
func TestDenoisingIsSolvedOnlyAtTheAnswerInAnyUnits(t *testing.T) {
	for _, c := range []struct{ scale, offset float64 }{{1, 0}, {1.0 / 16, 0}, {1e-8, 0}, {1e-6, 0.5}} {
		image := mat.NewDense(12, 12, nil)
		image.Apply(func(i, j int, _ float64) float64 {
			shade := 0.4 + 0.2*float64(j/6)
			if i%4 == 2 && j == 2 {
				shade = 1
			}
			return c.offset + c.scale*shade
		}, image)
		data, want := scenarios.Data{"image": image}, 12*0.2*c.scale
		if got, solved := answerAt(testrun.OnNamedData(t, "impulse-denoising", data), 450); !solved ||
			got > want*(1+2e-4) {
			t.Errorf("%+v: %g, want %g; solved %t", c, got, want, solved)
		}
		frozen := testrun.Begin(t,
			scenarios.Setup{Scenario: "impulse-denoising", Data: data, Set: []string{"k=3", "mu=1e12"}})
		if got, solved := answerAt(frozen, 5); solved {
			t.Errorf("%+v: a frozen run is solved at %g", c, got)
		}
	}
}

func TestOnlyTheExactCutIsSolvedAtAnyContrast(t *testing.T) {
	for _, contrast := range []float64{1, 1e-8} {
		image := speckled(stillLife(), 0.2, false)
		image.Apply(func(_, _ int, shade float64) float64 { return 0.5 + 0.9*contrast*(shade-0.45) }, image)
		gamma := 0.2 * contrast
		want, set := leastEnergy(image, gamma), fmt.Sprint("gamma=", gamma)
		data := scenarios.Data{"image": image}
		if got, solved := answerAt(testrun.OnNamedData(t, "segmentation", data, set), 5); !solved ||
			math.Abs(got/want-1) > 1e-6 {
			t.Errorf("contrast %g: %g, want %g; solved %t", contrast, got, want, solved)
		}
		if got, solved := answerAt(testrun.OnNamedData(t, "segmentation", data, set, "exact=off"), 20); solved {
			t.Errorf("contrast %g: solved at %g, above %g", contrast, got, want)
		}
	}
}

func TestClippedDetailIsNotTakenForSaltAndPepper(t *testing.T) {
	clean := stillLife()
	for j := range 40 {
		clean.Set(21, j, 1) // a thin highlight
	}
	tr := testrun.OnNamedData(t, "impulse-denoising", scenarios.Data{"image": speckled(clean, 0.03, false)})
	if got := tr.Settings.Text("suspects"); got != "outliers" {
		t.Errorf("the suspects are %s", got)
	}
}

func TestFlatAndNarrowImagesAreSolved(t *testing.T) {
	for _, image := range []*mat.Dense{
		mat.NewDense(3, 3, nil), testrun.MatrixOf(1, 0.2, 0.2, 1, 0.2, 0.3), testrun.MatrixOf(2, 0, 1),
	} {
		for _, scenario := range []string{"impulse-denoising", "segmentation"} {
			if got, solved := answerAt(testrun.OnNamedData(t, scenario, scenarios.Data{"image": image}), 450); !solved {
				t.Errorf("%s is not solved on %v, at %g", scenario, image.RawMatrix().Data, got)
			}
		}
	}
}
