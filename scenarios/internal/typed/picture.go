package typed

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/draw"
	"admmlab/scenarios/internal/typed/array"
	"admmlab/scenarios/internal/typed/model"
	"admmlab/scenarios/internal/typed/solve"
	"admmlab/scenarios/picture"
)

// This file chooses the picture that suits the largest variable.

func viewOf(p *solve.Problem) experiment.View {
	view := experiment.View{Splitting: splittingOf(p)}
	for _, v := range p.Variables {
		view.Variables = append(view.Variables,
			experiment.Variable{Name: v.Name, Rows: v.Height, Cols: v.Width, First: v.First, IsArray: v.IsArray})
	}
	describePattern(&view, p)
	main := slices.MaxFunc(p.Variables, func(a, b model.Variable) int { return a.Height*a.Width - b.Height*b.Width })
	var of func(s *engine.Snapshot, x []float64) picture.Picture
	switch given := dataLike(p.Model, main); {
	case p.Outputs() <= 2:
		of = newLandscape(p).picture
	case isPicture(p.Model, main, given):
		of, view.PatternPicture, view.Enlarged = pictures(p.Model, main, given), maskOf(p, view.Pattern, main), true
	case main.IsMatrix() && (min(main.Height, main.Width) > mostLines/2 || max(main.Height, main.Width) < 20):
		of = heatMaps(p, main, given)
	case main.IsMatrix() || isSignal(p.Model, main):
		of = signals(p.Model, main, given)
	default:
		of = func(_ *engine.Snapshot, x []float64) picture.Picture { return stems(p, x) }
	}
	view.Picture = func(s *engine.Snapshot, a experiment.Assessment) picture.Picture { return of(s, a.Answer(s).X) }
	return view
}

// dataLike returns the first array of a variable's shape that the problem mentions, and that is no mask. Its values
// are nil if there is none.
func dataLike(m *model.Model, v model.Variable) picture.Series {
	for _, a := range m.Arrays {
		isShaped := a.Len() == v.Height*v.Width && a.IsMatrix() == v.IsMatrix() && (!a.IsMatrix() || a.Width == v.Width)
		if isShaped && slices.ContainsFunc(a.Constant, func(value float64) bool { return value != 0 && value != 1 }) &&
			!math.IsInf(linalg.Largest(a.Constant), 0) {
			return picture.Series{Name: a.Name, Values: masked(m, a)}
		}
	}
	return picture.Series{}
}

// masked returns what a problem is told of an array: where it also has a mask of that shape, only the entries under it.
func masked(m *model.Model, a model.Array) []float64 {
	for _, mask := range m.Arrays {
		if a.IsMatrix() && mask.Height == a.Height && mask.Width == a.Width && mask.Constant != nil &&
			!slices.ContainsFunc(mask.Constant, func(value float64) bool { return value != 0 && value != 1 }) {
			return floats.MulTo(make([]float64, a.Len()), a.Constant, mask.Constant)
		}
	}
	return a.Constant
}

func calls(m *model.Model, names ...string) bool {
	return slices.ContainsFunc(names, func(name string) bool { return slices.Contains(m.Called, name) })
}

func isPicture(m *model.Model, v model.Variable, given picture.Series) bool {
	const smallest = 16
	isOfShades := given.Values != nil && slices.Min(given.Values) >= 0 && slices.Max(given.Values) <= 1
	return v.IsMatrix() && !v.IsSymmetric &&
		(calls(m, "tv", "conv2", "phantom") || min(v.Height, v.Width) >= smallest && isOfShades)
}

func isSignal(m *model.Model, v model.Variable) bool {
	return v.Height*v.Width > 2 && calls(m, "diff", "tv", "cumsum", "conv")
}

// shapedLike returns the variables of one's shape.
func shapedLike(m *model.Model, main model.Variable) []model.Variable {
	const most = 3
	like := slices.DeleteFunc(slices.Clone(m.Variables), func(v model.Variable) bool {
		return v.Height != main.Height || v.Width != main.Width
	})
	return like[:min(len(like), most)]
}

// pictures puts a picture beside its input. They run from black at 0 to white at 1, unless the input is in other units.
func pictures(
	m *model.Model, main model.Variable, given picture.Series,
) func(*engine.Snapshot, []float64) picture.Picture {
	var shades engine.Span
	if given.Values != nil && (slices.Max(given.Values) > 3 || slices.Max(given.Values) < 0.05) {
		shades = engine.Span{Min: min(slices.Min(given.Values), 0), Max: slices.Max(given.Values)}
	}
	return func(_ *engine.Snapshot, x []float64) picture.Picture {
		images := picture.Images{Title: "Picture", Rows: main.Height, Cols: main.Width}
		if given.Values != nil {
			images.Title = "Picture, beside its input"
			images.Tiles = []picture.Tile{{Name: given.Name + ", given", Values: given.Values, Shades: shades}}
		}
		for _, v := range shapedLike(m, main) {
			images.Tiles = append(images.Tiles,
				picture.Tile{Name: v.Name, Values: v.Of(x), Result: v == main, Shades: shades})
		}
		return images
	}
}

// maskOf shows the pattern as a picture, if its first strip has a cell for each pixel; and otherwise is nil.
func maskOf(p *solve.Problem, title string, v model.Variable) func(*engine.Snapshot) picture.Picture {
	strips := p.Pattern.Strips
	if p.Pattern.ShowsBounds || strips == nil || strips[0].Cells != v.Height*v.Width || !p.HasPicture() {
		return nil
	}
	title, _, _ = strings.Cut(title, ",")
	return func(s *engine.Snapshot) picture.Picture {
		tile := picture.Tile{Name: "where " + p.Parts[strips[0].Slice].Of + " is not 0", Mask: true}
		tile.Values = draw.Mask(s.Pattern[:strips[0].Cells])
		return picture.Images{Title: title, Rows: v.Height, Cols: v.Width, Tiles: []picture.Tile{tile}}
	}
}

// heatMaps shows matrices, and a spectrum beside them if a term acts on one.
func heatMaps(
	p *solve.Problem, main model.Variable, given picture.Series,
) func(*engine.Snapshot, []float64) picture.Picture {
	return func(s *engine.Snapshot, x []float64) picture.Picture {
		images := picture.Images{Title: "Entries: blue below 0, orange above", Rows: main.Height, Cols: main.Width}
		add := func(name string, values []float64) {
			size := max(linalg.Largest(values), 1e-300)
			name += ", to ±" + experiment.Number(size, 2)
			images.Tiles = append(images.Tiles, picture.Tile{Name: name, Values: values, Signed: size})
		}
		if given.Values != nil {
			add(given.Name, given.Values)
		}
		for _, v := range shapedLike(p.Model, main) {
			add(v.Name, v.Of(x))
		}
		if s.Spectrum == nil {
			return images
		}
		images.Title = "Entries"
		return picture.Pair{Share: 0.55, Left: images, Right: spectrumOf(p, s)}
	}
}

func spectrumOf(p *solve.Problem, s *engine.Snapshot) picture.Stems {
	title := "Singular values"
	if strings.Contains(p.Parts[p.Pattern.Spectral].Marked, "eigenvalue") {
		title = "Eigenvalues"
	}
	return picture.Stems{Title: title, Across: "index", Sparse: true, Values: picture.Series{Values: s.Spectrum}}
}

// signals draws a vector over its data, or each row or column of a narrow matrix.
func signals(
	m *model.Model, main model.Variable, given picture.Series,
) func(*engine.Snapshot, []float64) picture.Picture {
	length := max(main.Height, main.Width)
	return func(_ *engine.Snapshot, x []float64) picture.Picture {
		curves := picture.Curves{Title: "Solution", Across: "entry", X: engine.Span{Min: 1, Max: float64(length)}}
		if !main.IsMatrix() && given.Values != nil {
			curves.Title, curves.Backdrop = "Signal, over its data", given
		}
		for _, v := range shapedLike(m, main) {
			curves.Lines = append(curves.Lines, linesOf(v, v.Of(x))...)
		}
		return curves
	}
}

func linesOf(v model.Variable, entries []float64) (lines []picture.Series) {
	if !v.IsMatrix() {
		return []picture.Series{{Name: v.Name, Values: entries}}
	}
	for k := range min(v.Height, v.Width) {
		index := experiment.Number(float64(k+1), 4)
		line := picture.Series{
			Name:   v.Name + "(" + index + ", :)",
			Values: entries[min(k, v.Height-1)*v.Width:][:v.Width],
		}
		if v.Height > v.Width {
			line = picture.Series{Name: v.Name + "(:, " + index + ")"}
			for i := range v.Height {
				line.Values = append(line.Values, entries[i*v.Width+k])
			}
		}
		lines = append(lines, line)
	}
	return lines
}

func stems(p *solve.Problem, x []float64) picture.Stems {
	isSparse := slices.ContainsFunc(p.Parts, func(part model.Part) bool { return part.Marks != array.NoMarks })
	pic := picture.Stems{
		Title: "Solution", Sparse: isSparse,
		Values: picture.Series{Name: unknownsOf(p.Model), Values: x},
	}
	if p.IsBounded() {
		pic.Lower, pic.Upper = p.Output(nil, p.Least), p.Output(nil, p.Most)
	}
	return pic
}
