// Package picture describes a scenario's own plot as data, so that scenarios
// need no drawing code and the drawing code needs no scenarios.
package picture

import "admmlab/engine"

// A Picture is one of the kinds below.
type Picture interface{ isPicture() }

// Stems shows a vector entry by entry.
type Stems struct {
	Title  string
	Values Series
	// Rings, if it has values, is drawn as open circles for comparison.
	Rings  Series
	Across string // what the entries are; "entry" if empty
	// Sparse leaves out the markers of zero entries.
	Sparse bool
	// Log puts the values, which must not be negative, on a logarithmic axis from Span.Min.
	Log bool
	// Span is kept in view, whatever the values.
	Span engine.Span
	// Lower and Upper, if not nil, are bounds on each entry.
	Lower, Upper []float64
	// Role gives the values their colour. Copies are other versions of them, drawn as small dots.
	Role   engine.Role
	Copies []Series
}

// A Series is a named vector.
type Series struct {
	Name   string
	Values []float64
}

// Plane shows a problem in two variables.
type Plane struct {
	Title      string
	Across, Up string      // the axes' names
	X, Y       engine.Span // what must be in view
	Field      *Field      // drawn as contours; may be nil
	Box        *Box        // may be nil
	Lines      []Line
	Paths      []Path
	Spots      []Path        // sets of isolated points
	Start      *engine.Point // may be nil
	Arrows     []Arrow
	// StartKeys names the problem settings that a click sets to its
	// coordinates. They are empty if the start cannot be moved.
	StartKeys [2]string
	Handles   []Handle
	Outlines  []Path // thin lines, such as a level set
	// Walls forbid the side of each line on which A·x + B·y > C.
	Walls []Line
	// Curved, if not nil, has the constraints that are no straight lines. They are drawn on the field.
	Curved *Curved
	// Graph is a curve under the paths. It has a gap wherever a point is not finite.
	Graph []engine.Point
	// Spring, if not nil, runs from the anchor of a subproblem to its lowest point.
	Spring *Arrow
	// Isotropic keeps a circle round.
	Isotropic bool
	// Update is for a picture that is one of some [Updates].
	Update Update
}

// A Handle is a point that can be dragged. That sets two of the problem's settings to its offset from an origin.
type Handle struct {
	At, Origin engine.Point
	Keys       [2]string // one is empty if it does not move that way
	// With holds any other settings that moving it implies.
	With map[string]float64
}

// An Update says which of a method's formulas a picture shows at work.
type Update struct {
	Of      string // the symbol that it sets
	Numbers string
}

// A Field is a function on the plane. Its contours are drawn once for each
// pointer, so it must not change.
type Field struct {
	At func(x, y float64) float64
}

// Curved constraints are drawn once for each pointer, so they must not change.
type Curved struct {
	// Excess, if not nil, is positive wherever an inequality is broken.
	Excess *Field
	// Equations hold where they are 0.
	Equations []*Field
}

// A Box is a rectangle, whose sides may lie at infinity.
type Box struct{ X, Y engine.Span }

// A Line is the set of points with A·x + B·y = C.
type Line struct {
	Name    string
	A, B, C float64
}

// A Path is a named trail of points, oldest first.
type Path struct {
	Name   string
	Points []engine.Point
	Dotted bool        // whether each point is marked
	Role   engine.Role // gives it its colour; without one, that goes by its place
}

// An Arrow is a named move.
type Arrow struct {
	Name     string
	From, To engine.Point
}

// Updates shows the latest iteration: whole in the first picture, and then an update in each.
type Updates []Picture

// Curves shows functions sampled at evenly spaced points from X.Min to X.Max.
type Curves struct {
	Title, Across string
	X             engine.Span
	// Backdrop, if it has values, is drawn faintly behind the lines.
	Backdrop Series
	Lines    []Series
	// Ticks, if it has values, marks those places along the foot.
	Ticks Series
}

// Graph shows measured points. One that is not finite, or not positive on a logarithmic axis, is left out.
type Graph struct {
	Title, Across, Up string
	LogAcross, LogUp  bool
	Lines             []Path
	Spots             []Path // which are not joined
	Guide             Path   // is drawn faintly behind them
}

// Images shows pictures of one size side by side.
type Images struct {
	Title      string
	Rows, Cols int
	// Frames, if not 0, makes each tile a clip. Its values then hold the frames of one pixel together.
	Frames int
	Tiles  []Tile
}

// A Tile is an image, row by row, with values from 0 to 1.
type Tile struct {
	Name   string
	Values []float64
	// Mask shows it as ink on the background, and not from black to white.
	Mask bool
	// Result marks the tile that is the solution, and worth exporting by itself.
	Result bool
	// Signed, if not 0, makes the values run from −Signed to Signed, in a colour for each sign.
	Signed float64
	// Shades, unless it is empty, has the values of black and of white.
	Shades engine.Span
}

// Network shows a power grid.
type Network struct {
	Title string
	Nodes []Node
	Edges []Edge
}

// A Node is a bus.
type Node struct {
	At     engine.Point // in any units; the picture stretches them to fit
	Name   string
	Value  float64 // shaded from 0 to 1, and flagged outside that range
	Source bool
	Chosen bool
}

// An Edge is a line between two nodes.
type Edge struct {
	From, To int
	Load     float64 // from 0 to 1, which sets its width
	Over     bool    // its limit is broken
}

// Bars shows named values, one above another.
type Bars struct {
	Title, Foot string
	Rows        []Bar
}

// A Bar has a signed length, in any units, and a text that need not be that length.
type Bar struct {
	Name, Text string
	Length     float64
}

// History stands for the usual plot of the pattern against the iterations.
type History struct{}

// Pair shows two pictures side by side.
type Pair struct {
	Left, Right Picture
	Share       float64 // of the width that Left takes
}

func (Bars) isPicture()    {}
func (Graph) isPicture()   {}
func (Images) isPicture()  {}
func (Network) isPicture() {}
func (History) isPicture() {}
func (Curves) isPicture()  {}
func (Pair) isPicture()    {}
func (Stems) isPicture()   {}
func (Plane) isPicture()   {}
func (Updates) isPicture() {}
