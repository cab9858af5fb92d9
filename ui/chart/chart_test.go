package chart

import (
	"image"
	"image/color"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/recorder"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/picture"
)

func paint(panel Panel, style Style, run Run) (*Painter, *image.RGBA) {
	painter, img := &Painter{Panel: panel}, image.NewRGBA(image.Rect(0, 0, 480, 300))
	painter.Paint(img, 1, style, run)
	return painter, img
}

// extentOf returns the data coordinates that pixels of one colour cover within the axes.
func extentOf(c color.RGBA, p *Painter, img *image.RGBA) (x, y engine.Span) {
	x, y = nothing, nothing
	for row := range img.Rect.Dy() {
		for column := range img.Rect.Dx() {
			point, inside := p.Locate(float64(column)+0.5, float64(img.Rect.Dy()-row)-0.5)
			if inside && img.RGBAAt(column, row) == c {
				x, y = x.Union(spanOf(point.X)), y.Union(spanOf(point.Y))
			}
		}
	}
	return x, y
}

func near(got engine.Span, low, high, slack float64) bool {
	return math.Abs(got.Min-low) <= slack && math.Abs(got.Max-high) <= slack
}

func TestALongOscillationIsDrawnAtItsFullHeight(t *testing.T) {
	run := runOf(t, scenarios.Setup{Scenario: "saddle-2d", Preset: "orbit"}, 100_000)
	for _, run.RecentOnly = range []bool{false, true} {
		painter, img := paint(Objective, Light(), run)
		band := img.RGBAAt(img.Rect.Dx()/2, img.Rect.Dy()/2)
		if band == Light().Blue || band == Light().Background {
			t.Errorf("the band is %v, which is not translucent", band)
		}
		x, y := extentOf(band, painter, img)
		first := float64(run.history().First)
		if !near(y, -25.5, -9.4, 0.3) || !near(x, first, 100_000, (100_000-first)/100) {
			t.Errorf("recent only %v: the curve covers %v by %v", run.RecentOnly, x, y)
		}
	}
}

func TestAMultiplierAtRestIsDrawnAcrossTheLatestIterations(t *testing.T) {
	run := runOf(t, scenarios.Setup{Scenario: "saddle-2d"}, 0)
	snapshot := *run.Snapshot
	snapshot.Iteration, snapshot.Whole.Last, snapshot.Recent.First, snapshot.Recent.Last = 5000, 5000, 3001, 5000
	snapshot.Swings = engine.Swings{
		Iterations: []float64{0, 40, 5000}, Entries: []engine.Entry{{Values: []float64{0, 3, 3}}},
	}
	run.Snapshot, run.RecentOnly = &snapshot, true
	thick := Light() // so that a level line covers whole pixels
	thick.TextSize *= 1.5
	painter, img := paint(Multiplier, thick, run)
	if x, y := extentOf(Light().Purple, painter, img); !near(x, 3001, 5000, 30) || !near(y, 3, 3, 0.01) {
		t.Errorf("the line covers %v by %v", x, y)
	}
}

func TestACycleIsStrokedOnceHoweverOftenItIsRun(t *testing.T) {
	corners := func(laps int) int {
		var canvas recorder.Canvas
		triangle := slices.Repeat([]vg.Point{{X: 10, Y: 10}, {X: 90, Y: 10}, {X: 50, Y: 70}}, laps)
		strokeOnce(draw.NewCanvas(&canvas, 100, 100), Light().Blue, 1, triangle)
		return len(canvas.Actions[len(canvas.Actions)-1].(*recorder.Fill).Path)
	}
	if twice, often := corners(2), corners(500); twice != 3*5 || often != twice {
		t.Errorf("two laps take %d points, and 500 take %d", twice, often)
	}
}

func TestPatternShowsFalseEntriesEndAndTrueOnesRemain(t *testing.T) {
	run := runOf(t, scenarios.Setup{Scenario: "l0-regression", At: []string{"300:beta=0.1"}}, 1000)
	planted := nothing
	for i, value := range run.View.Truth {
		if value != 0 {
			planted = planted.Union(spanOf(float64(i + 1)))
		}
	}
	for _, style := range []Style{Light(), Dark()} {
		painter, img := paint(Pattern, style, run)
		falseX, _ := extentOf(style.Orange, painter, img)
		trueX, trueY := extentOf(style.Blue, painter, img)
		if !near(falseX, 0, 320, 30) || !near(trueX, 0, 1000, 10) || !near(trueY, planted.Min, planted.Max, 1) {
			t.Errorf("false entries over %v; true ones over %v by %v, want %v", falseX, trueX, trueY, planted)
		}
		if img.RGBAAt(0, 0) != style.Background {
			t.Errorf("the background is %v", img.RGBAAt(0, 0))
		}
	}
}

func TestThePlaneShowsTheOrbitWhereItIs(t *testing.T) {
	setup := scenarios.Setup{Scenario: "saddle-2d", Solver: "alm", Set: []string{"step=0.1"}}
	painter, img := paint(Picture, Light(), runOf(t, setup, 500))
	if x, y := extentOf(Light().Blue, painter, img); !near(x, 0.88, 5.12, 0.15) || !near(y, 0, 4, 0.15) {
		t.Errorf("the orbit covers %v by %v", x, y)
	}
}

func TestEveryPresetPaintsAtAnyMomentAndSize(t *testing.T) {
	for _, scenario := range scenarios.All() {
		for _, preset := range scenario.Presets {
			for _, iterations := range []int{0, 1, 2100} {
				if preset.ID == "paper-size" && iterations > 1 {
					continue // it differs from the other presets only in being slow
				}
				setup := scenarios.Setup{Scenario: scenario.ID, Preset: preset.ID}
				run := runOf(t, setup, min(iterations, scenario.Iterations/8))
				run.Ghost = run.Snapshot
				for panel := range Panels {
					painter, img := paint(panel, Light(), run)
					if painter.area.Size().X < 170 {
						t.Errorf("%s %s at %d, panel %d: the axes enclose %v",
							scenario.ID, preset.ID, iterations, panel, painter.area)
					}
					painter.Paint(img, 2.5, Dark(), run)
					painter.Paint(image.NewRGBA(image.Rect(0, 0, 1, 1)), 1, Light(), run)
				}
			}
		}
	}
}

func TestAxesSurviveAwkwardRanges(t *testing.T) {
	for _, s := range []engine.Span{
		nothing, spanOf(0), spanOf(1), spanOf(-14.5, -14.5+1e-13), spanOf(1e-320), spanOf(0, 1e-9),
		spanOf(-1.7e308, 1.7e308), spanOf(-1e11, -1e11+1), spanOf(999_999, 1_002_000), spanOf(2e9, 2e9+1e7),
	} {
		for name, a := range map[string]axis{
			"steady": steadyAxis(s),
			"decade": decadeAxis(spanOf(math.Log10(math.Abs(s.Max)))),
		} {
			labels := map[string]bool{}
			for _, tick := range a.ticks {
				labels[tick.Label] = true
			}
			finite := a.Min < a.Max && !math.IsInf(a.Max-a.Min, 0)
			if !finite || len(a.ticks) < 2 || len(a.ticks) > 9 || len(labels) < len(a.ticks) {
				t.Errorf("%s axis of %v: %v with %v", name, s, a.Span, a.ticks)
			}
		}
	}
}

func TestRhoIsPlottedExactlyWhenARuleMovesIt(t *testing.T) {
	for preset, want := range map[string]bool{"lasso": false, "balanced": true, "l0-doubling": true} {
		setup := scenarios.Setup{Scenario: "sparse-recovery", Preset: preset}
		painter, img := paint(Feasibility, Light(), runOf(t, setup, 400))
		if _, y := extentOf(Light().Green, painter, img); (y.Max-y.Min > 0.3) != want {
			t.Errorf("%s: ρ covers the decades %v", preset, y)
		}
	}
}

func TestImagesAreUprightAndFollowTheRun(t *testing.T) {
	_, img := paint(Picture, Light(), runOf(t, scenarios.Setup{Scenario: "impulse-denoising"}, 40))
	// The restored image is the middle third. Its sky is smooth, and its ground darker.
	sky, beside, ground := img.RGBAAt(172, 150), img.RGBAAt(172, 146), img.RGBAAt(240, 220)
	if math.Abs(float64(sky.R)-float64(beside.R)) > 12 || sky.R < 140 || ground.R > 115 || ground.R < 80 {
		t.Errorf("the sky is %v and %v, and the ground %v", sky, beside, ground)
	}
}

func TestTheFrameChoosesWhereTheSquaresAre(t *testing.T) {
	run := runOf(t, scenarios.Setup{Scenario: "robust-pca", Preset: "clip"}, 50)
	for frame, want := range map[int]int{0: 2, 13: 11, 39: 30} { // the white square's middle, of 32 columns
		run.Frame = frame
		clip := frameOf(run.View.Picture(run.Snapshot, run.Assessment).(picture.Images), run.Frame)
		if column := floats.MaxIdx(clip.Tiles[2].Values) % clip.Cols; column < want-2 || column > want+1 {
			t.Errorf("frame %d: the foreground is brightest in column %d", frame, column)
		}
	}
}

func TestTheGridShowsOvershootAndThenThePlan(t *testing.T) {
	run := runOf(t, scenarios.Setup{Scenario: "pv-placement"}, 4000)
	shows := func(c color.RGBA) bool {
		painter, img := paint(Picture, Light(), run)
		painter.x, painter.y = axis{Span: engine.Span{Max: 1}}, axis{Span: engine.Span{Max: 1}}
		x, _ := extentOf(c, painter, img)
		return x != nothing
	}
	if !shows(Light().Orange) || shows(Light().Green) {
		t.Error("the iterate should show u above 1, and no installed unit")
	}
	run.Assessment.Finished = (&scenarios.Solution{X: slices.Repeat([]float64{1}, len(run.X))})
	if !shows(Light().Green) {
		t.Error("the plan's units are not drawn")
	}
}
