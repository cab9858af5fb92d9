package engine

import "slices"

// RecentIterations is how many of the latest iterations are kept in full.
const RecentIterations = 2000

// With RecentIterations, these fix a run's memory for history at under 5 MB, apart from its swings.
const (
	maxColumns = 2048
	maxRows    = 512
	maxNames   = 24
)

// A Point is a position in the plane.
type Point struct{ X, Y float64 }

// A Waypoint is the first two coordinates of each vector of a [State], with 0 for any that it lacks.
type Waypoint struct{ X, Centre, Multiplier, Split Point }

// trace records a run in bounded memory. A nil trace records nothing.
type trace struct {
	whole  History
	rows   []Cell // the newest pattern, grouped into rows
	newest []Span // of the sizes

	columns ring[Column]
	cells   ring[Cell]
	sizes   ring[Span]
	path    ring[Waypoint]
	swings  *swingRecorder // nil unless the run is watched
}

func newTrace(entries, names int) *trace {
	names = min(names, maxNames)
	rowSize := max((entries+maxRows-1)/maxRows, 1)
	rows := (entries + rowSize - 1) / rowSize
	return &trace{
		whole:   History{First: 1, Stride: 1, Rows: rows, RowSize: rowSize, Names: names},
		newest:  make([]Span, names),
		sizes:   newRing[Span](RecentIterations * names),
		rows:    make([]Cell, rows),
		columns: newRing[Column](RecentIterations),
		cells:   newRing[Cell](RecentIterations * rows),
		path:    newRing[Waypoint](RecentIterations),
	}
}

func (t *trace) clone() *trace {
	if t == nil {
		return nil
	}
	return &trace{
		t.whole.clone(), slices.Clone(t.rows), slices.Clone(t.newest),
		t.columns.clone(), t.cells.clone(), t.sizes.clone(), t.path.clone(), t.swings.clone(),
	}
}

func (t *trace) bytes() int {
	if t == nil {
		return 0
	}
	whole := sizeOf(t.whole.Columns) + len(t.whole.cells) + sizeOf(t.whole.sizes)
	recent := sizeOf(t.columns.values) + len(t.cells.values) + sizeOf(t.sizes.values)
	return whole + recent + sizeOf(t.path.values) + t.swings.bytes()
}

func (t *trace) add(m *Measures, meritRose bool, state *State, patternIsNew bool) {
	if t == nil {
		return
	}
	if patternIsNew {
		t.group(state.Pattern)
	}
	column, pattern := columnOf(m), t.rows
	column.MeritRose = meritRose
	for i := range t.newest {
		t.newest[i] = Span{state.Sizes[i], state.Sizes[i]}
	}
	t.whole.add(&column, pattern, t.newest)
	t.sizes.push(t.newest...)
	t.columns.push(column)
	t.cells.push(pattern...)
	t.path.push(Waypoint{leading(state.X), leading(state.Centre), leading(state.Multiplier), leading(state.Split)})
	t.swings.add(t.whole.Last, state)
}

// group reduces a long pattern to rows. A row is Off only if all its entries are.
func (t *trace) group(pattern []Cell) {
	size := t.whole.RowSize
	if size == 1 {
		copy(t.rows, pattern)
		return
	}
	for row := range t.rows {
		union := unionOf(pattern[row*size : min((row+1)*size, len(pattern))])
		if union != Off {
			union &^= Off
		}
		t.rows[row] = union
	}
}

// unionOf takes eight cells at a time, since a picture may have millions.
func unionOf(cells []Cell) (union Cell) {
	var eight uint64
	for ; len(cells) >= 8; cells = cells[8:] {
		eight |= uint64(cells[0]) | uint64(cells[1])<<8 | uint64(cells[2])<<16 | uint64(cells[3])<<24 |
			uint64(cells[4])<<32 | uint64(cells[5])<<40 | uint64(cells[6])<<48 | uint64(cells[7])<<56
	}
	for ; eight != 0; eight >>= 8 {
		union |= Cell(eight)
	}
	for _, cell := range cells {
		union |= cell
	}
	return union
}

func (t *trace) recent() History {
	h := t.whole
	h.Columns, h.cells, h.sizes = t.columns.list(), t.cells.list(), t.sizes.list()
	h.First, h.Stride = h.Last-len(h.Columns)+1, 1
	return h
}

func leading(v []float64) Point {
	var xy [2]float64
	copy(xy[:], v)
	return Point{xy[0], xy[1]}
}
