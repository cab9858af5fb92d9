package typed

import (
	"fmt"
	"slices"
	"strings"

	"admmlab/engine"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/program"
	"admmlab/scenarios/internal/typed/array"
	"admmlab/scenarios/internal/typed/solve"
)

// concaveMaximum is to a maximisation what [experiment.ConvexMinimum] is to a minimisation.
const concaveMaximum = "The maximum of this convex problem,"

func wordingOf(p *solve.Problem) experiment.Wording {
	return experiment.Wording{
		Summary:  func(s *engine.Snapshot) string { return describePoint(p, s) },
		Point:    func(x []float64) string { return writePoint(p, x) },
		Finished: func(*experiment.Solution) string { return "Polished" },
		Found: func(s engine.Settings) string {
			switch {
			case !p.ModelFor(s).Convex:
				return experiment.LocalSolution
			case p.Sign < 0:
				return concaveMaximum
			}
			return experiment.ConvexMinimum
		},
	}
}

func writePoint(p *solve.Problem, x []float64) string {
	const mostListed = 5
	if len(x) > mostListed {
		return ""
	}
	values := make([]string, len(x))
	for j, value := range x {
		values[j] = experiment.Number(value, 4)
	}
	return unknownsOf(p.Model) + " = " + tuple(values)
}

func describePoint(p *solve.Problem, s *engine.Snapshot) string {
	const mostStrips = 2
	if written := writePoint(p, s.X); written != "" {
		return written
	}
	var counts []string
	for _, strip := range p.Pattern.Strips {
		if marked := markedIn(p, strip); marked != "" && marked != "nonzero" && strip.Cells > 1 &&
			len(counts) < mostStrips {
			on := 0
			for _, cell := range s.Pattern[strip.First:][:strip.Cells] {
				if cell != engine.Off {
					on++
				}
			}
			counts = append(counts, fmt.Sprintf("%s of %d", plural(on, marked), strip.Cells))
		}
	}
	if counts == nil {
		return fmt.Sprintf("%d of %d unknowns nonzero", s.Nonzeros, len(s.X))
	}
	return strings.Join(counts, ", and ")
}

func plural(count int, noun string) string {
	return strings.Replace(experiment.Count(count, noun), "entrys", "entries", 1)
}

// markedIn says what a cell of a strip that is on means. The nonzeros of some differences are jumps, or bends.
func markedIn(p *solve.Problem, strip solve.Strip) string {
	part, slice := p.Parts[strip.Slice], p.Slices[strip.Slice]
	switch {
	case part.Marked != "nonzero" || isOfUnknowns(p, slice):
		return part.Marked
	case strings.HasPrefix(part.Of, "diff(diff(") ||
		strings.HasPrefix(part.Of, "diff(") && strings.HasSuffix(part.Of, ", 2)"):
		return "bend"
	case strings.HasPrefix(part.Of, "diff("):
		return "jump"
	}
	return "nonzero term"
}

func isOfUnknowns(p *solve.Problem, s *program.Slice) bool {
	copies := p.Copies(func(other *program.Slice) bool { return other == s })
	return len(copies) >= s.Rows-1 && !slices.ContainsFunc(copies, func(c program.Copy) bool { return c.Offset != 0 })
}

// describePattern gives a view the title of its pattern, and the names of its cells if those are few.
func describePattern(view *experiment.View, p *solve.Problem) {
	const mostNamed = 5000
	var titles []string
	for _, strip := range p.Pattern.Strips {
		if marked := markedIn(p, strip); marked != "" && !slices.Contains(titles, marked) {
			titles = append(titles, marked)
		}
	}
	switch view.Bounds = p.Pattern.ShowsBounds; {
	case view.Bounds:
		view.Pattern = "Active constraints"
	case titles != nil && !slices.Equal(titles, []string{"nonzero"}):
		view.Marked = strings.Join(titles, " or ")
		for i, title := range titles {
			titles[i] = strings.TrimPrefix(plural(2, title), "2 ")
		}
		all := strings.Join(titles, ", then ")
		view.Pattern = strings.ToUpper(all[:1]) + all[1:]
	}
	if p.Pattern.Cells > mostNamed {
		return
	}
	for i := 0; p.Pattern.OfUnknowns && i < p.Outputs(); i++ {
		view.Names = append(view.Names, p.Name(p.UnknownOf(i)))
	}
	for _, strip := range p.Pattern.Strips {
		view.Names = append(view.Names, namesIn(p, strip)...)
	}
}

func namesIn(p *solve.Problem, strip solve.Strip) []string {
	slice, names := p.Slices[strip.Slice], make([]string, strip.Cells)
	for i := range names {
		switch {
		case p.Parts[strip.Slice].Marks == array.Spectrum:
			names[i] = fmt.Sprintf("value %d", i+1)
		case strip.Cells == 1 && slice.Kind == program.Set:
			names[i] = fmt.Sprint("line ", slice.Line(0))
		case strip.Cells < slice.Rows:
			names[i] = fmt.Sprintf("group %d", i+1)
		default:
			names[i] = entriesOfV(p.Model, slice.First+i, slice.First+i+1)
		}
	}
	if strip.Cells == slice.Rows && slice.Kind != program.Intervals && isOfUnknowns(p, slice) {
		for _, c := range p.Copies(func(other *program.Slice) bool { return other == slice }) {
			names[int(c.Row)-slice.First] = p.Name(int(c.Unknown))
		}
	}
	return names
}
