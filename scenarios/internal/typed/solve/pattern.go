package solve

import (
	"math"
	"slices"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/scenarios/internal/program"
	"admmlab/scenarios/internal/typed/array"
	"admmlab/scenarios/internal/typed/model"
)

// A Pattern says what the cells of a run's pattern stand for. They show what the terms of P act on. If no penalty
// has anything to show, they are the active bounds, cones and rows; or else the nonzeros of x.
type Pattern struct {
	Cells int
	// Strips are the slices that are shown, in order.
	Strips []Strip
	// OfUnknowns says that a cell for each entry of x comes first.
	ShowsBounds, OfUnknowns bool
	// Values is the length of the spectrum that the state holds, which is that of the slice Spectral. It may be 0.
	Values, Spectral int
}

// A Strip is the cells of one slice.
type Strip struct{ Slice, First, Cells int }

func patternOf(m *model.Model, e *program.Evaluator) (p Pattern) {
	for k, s := range m.Slices {
		cells, values := s.Groups, len(program.SpectrumOf(e.Terms[k]))
		switch m.Parts[k].Marks {
		case array.NoMarks:
			continue
		case array.NonzeroEntries, array.ActiveEntries:
			cells = s.Rows
		case array.Spectrum:
			if cells = values; p.Values == 0 {
				p.Values, p.Spectral = values, k
			}
		}
		p.Strips = append(p.Strips, Strip{Slice: k, Cells: cells})
	}
	isLoneNorm := func(s Strip) bool {
		return s.Cells == 1 && m.Slices[s.Slice].Kind == program.Penalty && m.Slices[s.Slice].Rows > 1
	}
	p.Strips = slices.DeleteFunc(p.Strips, isLoneNorm) // which is hardly ever 0
	isOfCones := func(s Strip) bool { return m.Parts[s.Slice].IsCone && m.Parts[s.Slice].Marks == array.ActiveGroups }
	if !slices.ContainsFunc(p.Strips, func(s Strip) bool { return !isOfCones(s) }) {
		p.addConstraints(m)
	}
	for i := range p.Strips {
		p.Strips[i].First, p.Cells = p.Cells, p.Cells+p.Strips[i].Cells
	}
	return p
}

// addConstraints is for a problem whose penalties have nothing to show.
func (p *Pattern) addConstraints(m *model.Model) {
	for k, s := range m.Slices {
		if s.Kind == program.Intervals && !m.Parts[k].IsOfBounds {
			p.Strips = append(p.Strips, Strip{Slice: k, Cells: s.Rows})
		}
	}
	p.ShowsBounds = p.Strips != nil || m.IsBounded()
	if !p.ShowsBounds || m.IsBounded() || m.IsSmooth() {
		p.Cells, p.OfUnknowns = m.Outputs(), true
	}
}

// mark sets the strips, from v and the anchor whose proximal point it is.
func (s *iterate) mark(anchor []float64) {
	for _, strip := range s.problem.Pattern.Strips {
		slice, cells := s.Slices[strip.Slice], s.pattern[strip.First:][:strip.Cells]
		v, u := slice.Of(s.V), slice.Of(anchor)
		switch s.Parts[strip.Slice].Marks {
		case array.NoMarks:
			for i, value := range v {
				cells[i] = cellOf(value, slice.Lower[i], slice.Upper[i])
			}
		case array.Spectrum:
			engine.MarkNonzeros(cells, program.SpectrumOf(s.e.Terms[strip.Slice]))
		case array.NonzeroGroups, array.NonzeroEntries:
			markGroups(cells, v, s.negated)
		default:
			markGroups(cells, linalg.SubTo(slice.Of(s.negated), v, u), slice.Of(s.negated))
			for i := 0; s.problem.Pattern.ShowsBounds && i < len(cells); i++ {
				if cells[i] == engine.On {
					cells[i] = engine.AtUpper
				}
			}
		}
	}
	if p := s.problem.Pattern; p.Values > 0 {
		for i, value := range program.SpectrumOf(s.e.Terms[p.Spectral]) {
			s.spectrum[i] = math.Abs(value)
		}
	}
}

// markGroups turns on the cell of each group that has a nonzero. scratch has room for a number for each.
func markGroups(cells []engine.Cell, v, scratch []float64) {
	n := len(cells)
	if len(v) > n {
		sum := v[:n]
		for k := 1; k*n < len(v); k++ { // under irrational weights, nonzeros do not cancel
			sum = linalg.AddScaledTo(scratch[:n], sum, math.Pi/float64(k), v[k*n:][:n])
		}
		v = sum
	}
	engine.MarkNonzeros(cells, v)
}

// markUnknowns sets the cells before the first strip.
func (s *iterate) markUnknowns(x []float64) {
	switch p := s.problem.Pattern; {
	case !p.OfUnknowns:
	case p.ShowsBounds:
		s.output = s.Output(s.output, x)
		for i, value := range s.output {
			j := s.UnknownOf(i)
			s.pattern[i] = cellOf(value, s.Least[j], s.Most[j])
		}
	default:
		s.output = s.Output(s.output, x)
		engine.MarkNonzeros(s.pattern, s.output)
	}
}

func cellOf(value, lower, upper float64) engine.Cell {
	switch value {
	case lower:
		return engine.AtLower
	case upper:
		return engine.AtUpper
	}
	return engine.Off
}
