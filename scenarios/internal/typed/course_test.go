package typed_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/testrun"
	"admmlab/scenarios/picture"
)

// Each answer is known in closed form.
var closedForms = []struct {
	name, text string
	objective  float64
	x          []float64
}{
	{"a circle", "variable x, y\nstart x = 1\nminimise 3x + 4y\nsubject to x^2 + y^2 = 1", -5, []float64{-0.6, -0.8}},
	{"a ball", "variable x(2)\nmaximise [3 4]*x\nsubject to norm(x) <= 2", 10, []float64{1.2, 1.6}},
	{"a group", "variable x(2)\nminimise sum_square(x - [3; 4])/2 + norm(x)", 4.5, []float64{2.4, 3.2}},
	{"the midrange", "variable c\nminimise norm([1; 2; 9] - c, inf)", 4, []float64{5}},
	{"a term inside another", "variable c\nminimise max(abs(c - 1), 2*abs(c - 4))", 2, []float64{3}},
	{
		"singular values", "variable X(2, 2)\nminimise norm(X - [0 3; 0.5 0], 'fro')^2/2 + norm_nuc(X)", 2.625,
		[]float64{0, 2, 0, 0},
	},
	{"an eigenvalue", "variable t\nminimise t\nsubject to t*eye(2) - [2 1; 1 2] semidefinite", 3, []float64{3}},
	{
		"the nearest semidefinite", "variable X(2, 2) semidefinite\nminimise sum_square(vec(X - [1 2; 2 1]))", 1,
		[]float64{1.5, 1.5, 1.5, 1.5},
	},
	{"an inverse", "variable X(2, 2) symmetric\nminimise trace([2 1; 1 1]*X) - log_det(X)", 2, []float64{1, -1, -1, 2}},
	{
		"entropy", "variable p(4)\nmaximise sum(entr(p))\nsubject to sum(p) == 1", math.Log(4),
		[]float64{0.25, 0.25, 0.25, 0.25},
	},
	{
		"an edge", "variable X(2, 2)\nminimise sum_square(vec(X - [0 1; 0 1]))/2 + 0.1*tv(X)", 0.18,
		[]float64{0.1, 0.9, 0.1, 0.9},
	},
}

func TestAnswersInClosedForm(t *testing.T) {
	for _, c := range closedForms {
		a := solve(t, scenarios.Setup{Text: c.text})
		if !a.solved || math.Abs(a.Objective-c.objective) > 1e-6 || !floats.EqualApprox(a.X, c.x, 1e-5) {
			t.Errorf("%s: solved is %v with %.9g at %v", c.name, a.solved, a.Objective, a.X)
		}
		if isConvex := c.name != "a circle"; strings.Contains(a.report.Text(), "of this convex problem") != isConvex {
			t.Errorf("%s: %s", c.name, a.report.Text())
		}
	}
}

func TestConesWithNoSolutionAreNamed(t *testing.T) {
	for text, want := range map[string]string{
		"variable x(2)\nminimise x(1)\nsubject to norm(x) <= 1, sum(x) >= " +
			"2": experiment.Infeasible,
		"variable X(2, 2) semidefinite\nminimise X(1, 1)\nsubject to trace(X) == 1, X(1, 2) == " +
			"1": experiment.Infeasible,
		"variable x(2), t\nminimise x(1) - t\nsubject to norm(x) <= t":                   experiment.Unbounded,
		"variable X(2, 2) semidefinite\nmaximise X(1, 2)\nsubject to X(1, 1) == X(2, 2)": experiment.Unbounded,
	} {
		a := solve(t, scenarios.Setup{Text: text})
		if proof := a.Assessment().Proof; a.solved || proof == nil || proof.Kind != want {
			t.Errorf("%s\n%s", text, a.report.Text())
		}
	}
}

// marked counts the cells that are on in a part of the last pattern.
func marked(tr testrun.Trial, from, to int) (count int) {
	for _, cell := range tr.Until(0).Pattern[from:to] {
		if cell != engine.Off {
			count++
		}
	}
	return count
}

// shrinks reports whether a larger γ leaves fewer of some cells on.
func shrinks(gamma string, cells int) func(testrun.Trial) bool {
	return func(tr testrun.Trial) bool {
		other := tr.With("gamma=" + gamma)
		return end(tr) != nil && end(other) != nil && len(tr.Until(0).Pattern) == cells &&
			marked(other, 0, cells) < marked(tr, 0, cells) && marked(tr, 0, cells) < cells
	}
}

// restores reports whether a picture ends nearer to the phantom than its input is, by a way of solving the x-update.
func restores(way string) func(testrun.Trial) bool {
	return func(tr testrun.Trial) bool {
		x := end(tr)
		images := tr.Picture(tr.Until(0), tr.Assessment()).(picture.Images)
		text := "variable X(N, N)\nstart X = phantom(N, N)\nminimise sum_square(X(:))"
		side := mat.NewDense(1, 1, []float64{float64(images.Rows)})
		clean := testrun.Begin(tr.T,
			scenarios.Setup{Scenario: "typed", Text: text, Data: scenarios.Data{"N": side}}).Until(0).X
		return x != nil && floats.Distance(x, clean, 2) < 0.6*floats.Distance(images.Tiles[0].Values, clean, 2) &&
			strings.Contains(tr.Splitting[len(tr.Splitting)-1], way)
	}
}

func rankIn(tr testrun.Trial) int {
	spectrum := tr.Until(0).Spectrum
	return floats.Count(func(v float64) bool { return v > 1e-4*slices.Max(spectrum) }, spectrum)
}

var courseStories = []testrun.Story{
	{Preset: "circle", Holds: func(tr testrun.Trial) bool {
		return floats.EqualApprox(end(tr), []float64{-1 / math.Sqrt(5), -2 / math.Sqrt(5)}, 1e-8)
	}},
	{Preset: "lens", Holds: func(tr testrun.Trial) bool {
		p := end(tr)
		return p != nil && math.Abs(floats.Norm(p, 2)-1) < 1e-6 && math.Abs(floats.Norm(p, 1)-1.25) < 1e-6
	}},
	{Preset: "groups", AtLeast: 9, Of: 10, Holds: shrinks("1", 20)},
	{Preset: "pursuit", AtLeast: 9, Of: 10, Holds: func(tr testrun.Trial) bool {
		x := end(tr)
		return x != nil && countNonzeros(x) <= 40
	}},
	{Preset: "classifier", AtLeast: 10, Of: 10, Holds: func(tr testrun.Trial) bool {
		return end(tr) != nil && len(tr.Until(0).Pattern) == 80 && marked(tr, 0, 80) > 0 && marked(tr, 0, 80) < 60
	}},
	{Preset: "variation", AtLeast: 10, Of: 10, Holds: func(tr testrun.Trial) bool {
		levels := slices.CompactFunc(slices.Clone(end(tr)), func(a, b float64) bool { return math.Abs(a-b) < 1e-7 })
		return tr.Pattern == "Jumps" && marked(tr, 0, 179) == len(levels)-1
	}},
	{Preset: "denoising", AtLeast: 3, Of: 3, Holds: restores("cosine transform")},
	{Preset: "inpainting", AtLeast: 3, Of: 3, Holds: restores("linear system")},
	{Preset: "deblurring", Long: true, Holds: restores("conjugate gradients")},
	{
		Preset: "completion", AtLeast: 8, Of: 10,
		Holds: func(tr testrun.Trial) bool { return end(tr) != nil && rankIn(tr) == 2 },
	},
	{Preset: "covariance", AtLeast: 10, Of: 10, Holds: func(tr testrun.Trial) bool {
		x := end(tr)
		return x != nil && countNonzeros(x) < len(x)
	}},
	{
		Preset: "max-cut", AtLeast: 10, Of: 10,
		Holds: func(tr testrun.Trial) bool { return end(tr) != nil && rankIn(tr) <= 5 },
	},
	{Preset: "portfolio", AtLeast: 8, Of: 10, Holds: func(tr testrun.Trial) bool {
		x, bolder := end(tr), end(tr.With("gamma=0.1"))
		return x != nil && bolder != nil && countNonzeros(bolder) < countNonzeros(x)
	}},
	{Preset: "control", AtLeast: 10, Of: 10, Holds: func(tr testrun.Trial) bool {
		x := end(tr)
		return x != nil && math.Abs(x[82]+1) < 1e-9
	}},
}

func TestSurveyOfTheCoursesStories(t *testing.T) { testrun.Stories{"typed": courseStories}.Survey(t) }
