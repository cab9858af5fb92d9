package scenarios

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
	"admmlab/scenarios/picture"
)

func maskOf(pattern []engine.Cell) []float64 {
	mask := make([]float64, len(pattern))
	for i, cell := range pattern {
		if cell == engine.On {
			mask[i] = 1
		}
	}
	return mask
}

// marksOf returns the places, counted from first, at which a pattern is on.
func marksOf(pattern []engine.Cell, first float64) []float64 {
	places := []float64{}
	for i, cell := range pattern {
		if cell == engine.On {
			places = append(places, first+float64(i))
		}
	}
	return places
}

// fitCurves shows a series, the run's fit to it, and the places where the fit breaks.
func fitCurves(title string, y []float64, s *engine.Snapshot, breaks picture.Series) picture.Curves {
	return picture.Curves{
		Title: title, Across: "point", X: engine.Span{Min: 1, Max: float64(len(y))},
		Backdrop: picture.Series{Name: "y", Values: y}, Lines: []picture.Series{{Name: "x", Values: s.X}}, Ticks: breaks,
	}
}

// sparsePoint returns the finished point, or else the iterate with 0 wherever its pattern is off.
func sparsePoint(s *engine.Snapshot, a Assessment) []float64 {
	if a.Finished != nil {
		return a.Finished.X
	}
	x := slices.Clone(s.X)
	floats.Mul(x[:len(s.Pattern)], maskOf(s.Pattern))
	return x
}
