package cardinality

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/generate"
	"admmlab/scenarios/internal/setting"
)

// This file draws the clean images, on the unit square with rows running downwards.

var imageParams = []engine.Param{
	{
		Key: "size", Name: "pixels a side", Hint: "The image's height and width.", Default: 96, Integer: true,
		Valid: engine.Range{Min: 2, Max: 1024},
	},
	setting.Generator([]string{"house", "shapes"},
		"house is a house, a tree and the sun. shapes is a disc and a rectangle, "+
			"which suit a small image better."),
}

// A scene gives the shade at a point, and whether it belongs to an object.
type scene func(row, col float64) (shade float64, object bool)

func within(value, centre, reach float64) bool { return math.Abs(value-centre) <= reach }

func newScene(problem engine.Settings, r generate.Random) scene {
	if problem.Text(setting.KeyGenerator) == "shapes" {
		return shapesScene(r)
	}
	return houseScene(r)
}

func shapesScene(r generate.Random) scene {
	near := func(centre float64) float64 { return centre + r.Uniform(-0.08, 0.08) }
	discRow, discCol, boxRow, boxCol := near(0.35), near(0.35), near(0.70), near(0.65)
	return func(row, col float64) (float64, bool) {
		switch {
		case within(row, boxRow, 0.15) && within(col, boxCol, 0.22):
			return 0.1, true
		case math.Hypot(row-discRow, col-discCol) <= 0.22:
			return 0.9, true
		}
		return 0.35 + 0.3*col, false
	}
}

func houseScene(r generate.Random) scene {
	house, tree, sun := r.Uniform(0.30, 0.36), r.Uniform(0.77, 0.83), r.Uniform(0.6, 0.85)
	return func(row, col float64) (float64, bool) {
		aside := col - house
		switch {
		case within(row, 0.76, 0.1) && within(aside, -0.09, 0.055): // door
			return 0.15, false
		case within(row, 0.66, 0.055) && within(aside, 0.1, 0.055): // window
			return 0.3, false
		case within(row, 0.69, 0.17) && within(aside, 0, 0.22): // wall
			return 0.9, true
		// roof, chimney
		case row < 0.52 && row-0.26 > 0.93*math.Abs(aside), within(row, 0.36, 0.08) && within(aside, 0.16, 0.03):
			return 0.2, true
		case math.Hypot(row-0.56, col-tree) <= 0.135, within(row, 0.76, 0.11) && within(col, tree, 0.03):
			return 0.1, true
		case math.Hypot(row-0.17, col-sun) <= 0.1:
			return 1, true
		case row > 0.8+0.03*math.Sin(7*col): // ground
			return 0.38, false
		}
		return 0.5 + 0.25*row, false // sky
	}
}

// paint samples a function at the centre of each pixel.
func paint(size int, at func(row, col float64) float64) *mat.Dense {
	image := mat.NewDense(size, size, nil)
	image.Apply(func(i, j int, _ float64) float64 {
		return at((float64(i)+0.5)/float64(size), (float64(j)+0.5)/float64(size))
	}, image)
	return image
}

var imageInputs = []experiment.Input{{Name: "image", Rows: "rows", Cols: "cols"}}

// pixelsOf returns an image row by row, once it is known to run from 0 to 1.
func pixelsOf(data experiment.Data) (pixels []float64, grid linalg.Gradient, err error) {
	grid.Rows, grid.Cols = data["image"].Dims()
	pixels = data.Vector("image")
	for i, value := range pixels {
		if !(value >= 0 && value <= 1) {
			return nil, grid, fmt.Errorf("image, row %d, column %d: %g is not between 0 and 1; rescale the image",
				i/grid.Cols+1, i%grid.Cols+1, value)
		}
	}
	if len(pixels) < 2 {
		return nil, grid, errors.New("the image needs at least 2 pixels")
	}
	return pixels, grid, nil
}
