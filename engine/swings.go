package engine

import (
	"cmp"
	"slices"

	"admmlab/engine/linalg"
)

// Swings is how the iterate and the multiplier have lately moved, at some of the iterations. Those at which nothing
// moved visibly are left out, so a converged run still shows how it got there. It is empty unless the run is watched,
// and its solver shows a multiplier.
type Swings struct {
	Iterations []float64
	// X and Centre are measured along the direction in which x swings most, and Multiplier along the direction that
	// this swing drives it in. Centre is nil if the method has none.
	X, Centre, Multiplier []float64
	// Entries are the few of the multiplier that swing most, in order.
	Entries []Entry
}

// An Entry is the values that one entry of a vector has taken.
type Entry struct {
	Index  int
	Values []float64
}

const (
	maxSampled    = 300     // entries of each vector; a longer one is sampled evenly
	maxRecorded   = 240_000 // numbers in all
	shownEntries  = 5
	visibleShare  = 0.08  // of the longest recent step, which the iterate must move before it is recorded again
	forgetfulness = 0.005 // the share of the past that the directions forget at each iteration
)

// A swingRecorder keeps samples of the latest states, and learns their main directions as it goes.
type swingRecorder struct {
	rows                pagedRing // each an iteration, then x, the multiplier and any centre
	now, before, stored []float64 // rows: this iteration's, the last one's, and the last that was kept
	n, m                int       // how many entries of x, and of the multiplier, a row has
	multiplierStride    int

	direction, driven []float64 // of x and of the multiplier
	displacement      float64   // of x from its recent mean, along its direction
	energy            []float64 // of each entry of the multiplier
	longest           [2]float64
}

func newSwingRecorder(iteration int, s *State) *swingRecorder {
	if len(s.Multiplier) == 0 || len(s.X) == 0 {
		return nil
	}
	r := &swingRecorder{n: sampled(iterateOf(s)), m: sampled(s.Multiplier), multiplierStride: strideOf(s.Multiplier)}
	width := 1 + r.n + r.m
	if len(s.Centre) == len(iterateOf(s)) {
		width += r.n
	}
	r.rows = pagedRing{width: width, capacity: min(maxRecorded/width, RecentIterations)}
	r.now, r.before, r.stored = make([]float64, width), make([]float64, width), make([]float64, width)
	r.direction, r.driven, r.energy = make([]float64, r.n), make([]float64, r.m), make([]float64, r.m)
	r.sample(iteration, s)
	r.store()
	return r
}

// iterateOf returns the copy of x that the centre follows, where a method has two. The other is thresholded, which
// would hide most of a swing.
func iterateOf(s *State) []float64 {
	if len(s.Split) == len(s.Multiplier) && (s.Centre == nil || len(s.Centre) == len(s.Split)) {
		return s.Split
	}
	return s.X
}

func strideOf(v []float64) int { return max((len(v)+maxSampled-1)/maxSampled, 1) }
func sampled(v []float64) int  { return (len(v) + strideOf(v) - 1) / strideOf(v) }

func (r *swingRecorder) parts(row []float64) (x, multiplier, centre []float64) {
	return row[1 : 1+r.n], row[1+r.n : 1+r.n+r.m], row[1+r.n+r.m:]
}

func (r *swingRecorder) sample(iteration int, s *State) {
	take := func(dst, from []float64) {
		stride := strideOf(from)
		if stride == 1 {
			copy(dst, from)
			return
		}
		for i := range dst {
			dst[i] = from[i*stride]
		}
	}
	x, multiplier, centre := r.parts(r.now)
	r.now[0] = float64(iteration)
	take(x, iterateOf(s))
	take(multiplier, s.Multiplier)
	take(centre, s.Centre)
}

func (r *swingRecorder) store() {
	copy(r.stored, r.now)
	r.rows.push(r.now)
}

func (r *swingRecorder) add(iteration int, s *State) {
	if r == nil {
		return
	}
	copy(r.before, r.now)
	r.sample(iteration, s)
	xStep, multiplierStep, _ := r.parts(linalg.SubTo(r.before, r.now, r.before))
	r.learn(xStep, multiplierStep)

	x, multiplier, _ := r.parts(r.now)
	oldX, oldMultiplier, _ := r.parts(r.stored)
	r.longest[0] = max((1-forgetfulness/2)*r.longest[0], linalg.Norm(xStep))
	r.longest[1] = max((1-forgetfulness/2)*r.longest[1], linalg.Norm(multiplierStep))
	if linalg.Distance(x, oldX) > visibleShare*r.longest[0] ||
		linalg.Distance(multiplier, oldMultiplier) > visibleShare*r.longest[1] {
		r.store()
	}
}

// learn is a step of the power method on the covariance of x's steps, which needs no record of them.
func (r *swingRecorder) learn(xStep, multiplierStep []float64) {
	along := linalg.Norm(xStep)
	if length := linalg.Norm(r.direction); length > 0 {
		along = linalg.Dot(r.direction, xStep) / length
	}
	r.displacement = 0.9*r.displacement + along
	linalg.Combine(r.direction, 1-forgetfulness, r.direction, along, xStep)
	linalg.Combine(r.driven, 1-forgetfulness, r.driven, r.displacement, multiplierStep)
	for i, step := range multiplierStep {
		r.energy[i] = (1-forgetfulness/4)*r.energy[i] + step*step
	}
}

func (r *swingRecorder) clone() *swingRecorder {
	if r == nil {
		return nil
	}
	c := *r
	c.rows = r.rows.clone()
	for _, list := range []*[]float64{&c.now, &c.before, &c.stored, &c.direction, &c.driven, &c.energy} {
		*list = slices.Clone(*list)
	}
	return &c
}

func (r *swingRecorder) bytes() int {
	if r == nil {
		return 0
	}
	return r.rows.bytes()
}

func (r *swingRecorder) swings() (s Swings) {
	if r == nil {
		return s
	}
	direction, driven := unit(r.direction), unit(r.driven)
	list := func() []float64 { return make([]float64, 0, min(r.rows.pushed, r.rows.capacity)+1) }
	s.Iterations, s.X, s.Multiplier = list(), list(), list()
	busiest := r.busiest()
	for _, i := range busiest {
		s.Entries = append(s.Entries, Entry{Index: i * r.multiplierStride, Values: list()})
	}
	add := func(row []float64) {
		x, multiplier, centre := r.parts(row)
		s.Iterations, s.X = append(s.Iterations, row[0]), append(s.X, linalg.Dot(direction, x))
		s.Multiplier = append(s.Multiplier, linalg.Dot(driven, multiplier))
		if len(centre) > 0 {
			s.Centre = append(s.Centre, linalg.Dot(direction, centre))
		}
		for i, e := range s.Entries {
			s.Entries[i].Values = append(e.Values, multiplier[busiest[i]])
		}
	}
	for row := range r.rows.all() {
		add(row)
	}
	if r.now[0] != r.stored[0] {
		add(r.now)
	}
	return s
}

// busiest returns, in order, the sampled entries of the multiplier that have moved most.
func (r *swingRecorder) busiest() []int {
	order := linalg.Places(r.m)
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(r.energy[b], r.energy[a]) })
	order = order[:min(r.m, shownEntries)]
	slices.Sort(order)
	return order
}

// unit returns v at length 1. A single number is shown as it is, and so is the first entry until v is known.
func unit(v []float64) []float64 {
	if length := linalg.Norm(v); len(v) > 1 && length > 0 && finite(length) {
		return linalg.Unit(v)
	}
	return append([]float64{1}, make([]float64, len(v)-1)...)
}
