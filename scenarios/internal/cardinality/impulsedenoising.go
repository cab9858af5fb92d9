package cardinality

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/engine/mpec"
	"admmlab/engine/prox"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/draw"
	"admmlab/scenarios/internal/generate"
	"admmlab/scenarios/internal/setting"
	"admmlab/scenarios/internal/suggest"
	"admmlab/scenarios/picture"
)

// ImpulseDenoising is the scenario impulse-denoising.
func ImpulseDenoising() *experiment.Scenario {
	budget := sparsityParam("pixels changed", 0.3)
	budget.Unit, budget.Slider.Low = mpec.Entries, 1e-9 // which rounds up to one pixel
	spoilt := setting.Noise(0.3, "The share of the pixels that are replaced by a random shade.")
	spoilt.Valid.Max = 1
	params := []engine.Param{budget, suspectsParam, polishParam(polishRefit), experiment.Starts}
	return experiment.Define(experiment.Scenario{
		ID: "impulse-denoising", Title: "Removing speckles", Formula: "min total variation, changing ≤ k pixels",
		Problem: append(slices.Clone(imageParams), spoilt, setting.Seed),
		Inputs:  imageInputs, Presets: impulsePresets,
		Speed: 15, Iterations: mpecIterations,
		Intake: experiment.Intake{
			Suggest:    suggestDenoising,
			Recognises: func(data experiment.Data) bool { return speckles(data["image"]) > 0.01 },
		},
		Generate: speckledImage,
	}, buildImpulseDenoising, mpecSolvers(params, mpecDefaults{
		epm: []string{"rho=1"}, adm: []string{"eta=1"}, splitting: []string{"rho=100"},
	})...)
}

var impulsePresets = []*experiment.Preset{
	{
		ID: "exact-penalty", Title: "an exact penalty", Solver: "mpec-epm", Speed: 5,
		Notice: "Three pixels in ten are noise, and the method must find out which. Lower k and speckles return; " +
			"raise it and the picture flattens.",
	},
	{
		ID: "alternating", Title: "a multiplier for each pixel", Solver: "mpec-adm", Speed: 5,
		Notice: "The alternating method restores the picture about as well. " +
			"The three scores compare it with the clean image; higher is better.",
	},
	{
		ID: "too-early", Title: "committing too early", Solver: "mpec-epm", Set: []string{"rho=0.01"},
		Notice: "From the paper's ρ = 0.01 the first picture is a grey blur, " +
			"and the selector spends its budget on the wrong pixels.",
	},
}

func speckledImage(problem engine.Settings) experiment.Data {
	r, size := generate.NewRandom(problem), problem.Int("size")
	scene := newScene(problem, r)
	clean := paint(size, func(row, col float64) float64 {
		shade, _ := scene(row, col)
		return shade
	})
	image := mat.DenseCopyOf(clean)
	for _, i := range r.Perm(size * size)[:int(math.Round(problem.Get(setting.KeyNoise)*float64(size*size)))] {
		image.Set(i/size, i%size, r.Float64())
	}
	return experiment.Data{"image": image, generate.CleanKey: clean}
}

func buildImpulseDenoising(_ context.Context, given experiment.Given) (*mpec.Problem, experiment.Description, error) {
	image, grid, err := pixelsOf(given.Data)
	if err != nil {
		return nil, experiment.Description{}, err
	}
	photo := shades{grid, image}
	fixed := map[string]func() []int{
		anyPixel:      func() []int { return nil },
		blackAndWhite: sync.OnceValue(func() []int { return atMost(photo.saltAndPepper(), 0) }),
		outliers:      sync.OnceValue(func() []int { return photo.fitMixture().trusted() }),
	}
	problem := &mpec.Problem{
		K: grid, B: linalg.Identity(len(image)), C: image,
		Fixed: func(s engine.Settings) []int { return fixed[s.Text(suspectsParam.Key)]() },
		Weigh: func(s engine.Settings) mpec.Terms {
			return mpec.Terms{
				H: prox.PairNorms{}, Budget: s.Int(setting.KeyK), Threshold: math.Sqrt(8 * float64(len(image))),
			}
		},
	}
	clean := given.Data.Vector(generate.CleanKey)
	view := experiment.View{
		Marked: "changed pixel", PatternPicture: maskAndSelector("Pixels changed", "changed", grid.Rows, grid.Cols),
		Picture: func(s *engine.Snapshot, a experiment.Assessment) picture.Picture {
			restored := s.X
			if s.Settings.GetOr(setting.KeyPolish, 0) != 0 {
				restored = a.Answer(s).X
			}
			title := "Restoration"
			if clean != nil && s.Iteration > 0 {
				title = describeScores(restored, clean)
			}
			return picture.Images{Title: title, Rows: grid.Rows, Cols: grid.Cols, Tiles: []picture.Tile{
				{Name: "noisy", Values: image},
				{Name: "restored", Values: restored, Result: true},
				{Name: "detected noise", Values: photo.misses(restored, 1)},
			}}
		},
	}
	d := describe(view)
	finishOnSupport(&d, problem, func(s engine.Settings) supportProblem {
		return inpainting{photo, problem.Weigh(s).Budget, problem.Fixed(s)}
	})
	if clean != nil {
		d.Analysis.Figures = experiment.Figures{"snr": func(s *engine.Snapshot) float64 {
			_, _, snr := draw.Scores(s.X, clean)
			return snr
		}}
		d.Wording.Summary = func(s *engine.Snapshot) string {
			return experiment.Count(s.Nonzeros, view.Marked) + "; " + describeScores(s.X, clean)
		}
	}
	return problem, d, nil
}

func describeScores(x, clean []float64) string {
	snr0, snr1, snr2 := draw.Scores(x, clean)
	return fmt.Sprintf("SNR₀ %.2f, SNR₁ %.1f, SNR₂ %.1f", snr0, snr1, snr2)
}

// maxDenoisingWork bounds the pixels times the iterations of a run on a user's picture. The refit does the rest.
const maxDenoisingWork = 1e7

// suggestDenoising limits the budget to the pixels that look like noise. Left to itself, it would be spent on
// whatever has the most variation, and in a photograph that is often texture or a thin line.
func suggestDenoising(_ context.Context, user experiment.UserData) experiment.Suggestion {
	image, grid, err := pixelsOf(user.Data)
	if err != nil {
		return experiment.Suggestion{}
	}
	photo := shades{grid, image}
	noise, suspects := photo.fitMixture(), outliers
	if _, valid := user.Settings.Param(suspectsParam.Key); valid && slices.Contains(user.Chosen, suspectsParam.Key) {
		suspects = user.Settings.Text(suspectsParam.Key)
	} else if noise.isSaltAlone() {
		suspects = blackAndWhite
	}
	k, starts := noise.likelySpeckles(), pictureStarts(len(image))
	var notes []string
	if suspects == blackAndWhite {
		k = len(image) - len(atMost(photo.saltAndPepper(), 0))
		if suggest.Budget(user, k) >= k { // then all may change, and the problem is convex
			starts = 1
		}
		notes = []string{"the noise is taken for salt and pepper, so only black and white pixels may change"}
	}
	low, high := photo.extremes()
	contrast := cmp.Or(high-low, 1)
	return experiment.Suggestion{
		Start: map[string][]string{
			experiment.AllSolvers: {
				suggest.SetCount(setting.KeyK, min(max(k, 1), len(image)-1)), suggest.Set(engine.Mu, 0.01/contrast),
				suspectsParam.Key + "=" + suspects, setting.KeyPolish + "=" + polishRefit,
				suggest.SetCount(experiment.Starts.Key, starts),
			},
			"mpec-adm": {suggest.Set(engine.Rho, 10/contrast)},
		},
		Notes: notes, Iterations: iterationsWithin(maxDenoisingWork, len(image)),
	}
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
			if math.Abs(image.At(i, j)-suggest.Median(around)) > 0.15 {
				far++
			}
		}
	}
	return far / float64(rows*cols)
}
