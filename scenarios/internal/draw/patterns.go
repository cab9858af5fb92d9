// Package draw holds the parts of pictures and descriptions that several papers' scenarios share.
package draw

import (
	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/picture"
)

// Mask returns 1 where a pattern is on, and 0 elsewhere.
func Mask(pattern []engine.Cell) []float64 {
	mask := make([]float64, len(pattern))
	for i, cell := range pattern {
		if cell == engine.On {
			mask[i] = 1
		}
	}
	return mask
}

// FitCurves shows a series, the run's fit to it, and the places where the fit breaks, under a name. Those are where
// the pattern is on, counted from first.
func FitCurves(title string, y []float64, s *engine.Snapshot, breaks string, first float64) picture.Curves {
	places := []float64{}
	for i, cell := range s.Pattern {
		if cell == engine.On {
			places = append(places, first+float64(i))
		}
	}
	return picture.Curves{
		Title: title, Across: "point", X: engine.Span{Min: 1, Max: float64(len(y))},
		Backdrop: picture.Series{Name: "y", Values: y}, Lines: []picture.Series{{Name: "x", Values: s.X}},
		Ticks: picture.Series{Name: breaks, Values: places},
	}
}

// Sparse describes a problem by its sparse solution, beside the exact optimum, or else beside the truth, which may
// be nil.
func Sparse(truth []float64) experiment.Description {
	stems := func(s *engine.Snapshot, a experiment.Assessment) picture.Picture {
		pic := picture.Stems{Title: "Solution", Sparse: true, Values: picture.Series{Name: "x", Values: s.X}}
		switch {
		case a.Optimum != nil:
			pic.Title, pic.Rings = "Solution and exact optimum", picture.Series{Name: "optimum", Values: a.Optimum.X}
		case truth != nil:
			pic.Title, pic.Rings = "Solution and truth", picture.Series{Name: "truth", Values: truth}
		}
		return pic
	}
	return experiment.Description{
		View:     experiment.View{Pattern: "Sparsity pattern", Marked: "nonzero", Truth: truth, Picture: stems},
		Analysis: experiment.Analysis{Figures: ErrorFigure(truth)},
	}
}

// ErrorFigure gives the distance from the true x, as a share of its length, if there is one.
func ErrorFigure(truth []float64) experiment.Figures {
	if truth == nil {
		return nil
	}
	size := linalg.Norm(truth)
	return experiment.Figures{"error": func(s *engine.Snapshot) float64 { return linalg.Distance(s.X, truth) / size }}
}

// Always is the wording of what a run has found, where that does not depend on the settings.
func Always(found string) func(engine.Settings) string {
	return func(engine.Settings) string { return found }
}
