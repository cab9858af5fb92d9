package linear

import (
	"gonum.org/v1/gonum/floats"

	"admmlab/engine/linalg"
)

// An Affine is the map x ↦ Sparse·x + Σ Parts·x + Constant. It is never modified. Any of the three may be nil.
type Affine struct {
	Rows     int
	Sparse   *Sparse
	Parts    []Part
	Constant []float64
}

// A Part is a multiple of a map of the entries of x from First onwards. A nil map is the identity.
type Part struct {
	First  int
	Weight float64
	Map    Map
}

// Constants returns the map that always gives some values, which it keeps.
func Constants(values ...float64) Affine { return Affine{Rows: len(values), Constant: values} }

// Entries returns the map that picks count entries of x, from first onwards.
func Entries(first, count int) Affine {
	return Affine{Rows: count, Parts: []Part{{First: first, Weight: 1}}}
}

// OfSparse returns the map x ↦ Sx.
func OfSparse(s *Sparse) Affine {
	a := Affine{Rows: len(s.starts) - 1}
	if s.Count() > 0 {
		a.Sparse = s
	}
	return a
}

// IsConstant reports whether the map does not depend on x.
func (a Affine) IsConstant() bool { return a.Sparse == nil && len(a.Parts) == 0 }

// Offset returns an entry of the constant.
func (a Affine) Offset(i int) float64 {
	if a.Constant == nil {
		return 0
	}
	return a.Constant[i]
}

// Offsets returns the constant, which must not be modified.
func (a Affine) Offsets() []float64 {
	if a.Constant == nil {
		return make([]float64, a.Rows)
	}
	return a.Constant
}

// Linear returns the map without its constant.
func (a Affine) Linear() Affine {
	a.Constant = nil
	return a
}

// Reach returns the length of the shortest x that the map can take.
func (a Affine) Reach() (length int) {
	if a.Sparse != nil {
		length = a.Sparse.cols
	}
	for _, p := range a.Parts {
		length = max(length, p.First+p.Cols(a.Rows))
	}
	return length
}

// Cols returns how many entries of x the part takes, in a map of so many rows.
func (p Part) Cols(rows int) int {
	if p.Map != nil {
		_, rows = p.Map.Dims()
	}
	return rows
}

// Count is at least the number of its entries, once it is written out.
func (a Affine) Count() int { return a.measure(Map.Count) }

// Work is about the multiplications in applying it.
func (a Affine) Work() int { return a.measure(Work) }

func (a Affine) measure(of func(Map) int) (sum int) {
	if a.Sparse != nil {
		sum = a.Sparse.Count()
	}
	for _, p := range a.Parts {
		if p.Map == nil {
			sum += a.Rows
		} else {
			sum += of(p.Map)
		}
	}
	return sum
}

// At sets dst to the map's value, and returns it.
func (a *Affine) At(dst, x []float64) []float64 {
	a.Apply(dst, x)
	if a.Constant != nil {
		linalg.AddScaled(dst, 1, a.Constant)
	}
	return dst
}

// Apply is At without the constant.
func (a *Affine) Apply(dst, x []float64) []float64 {
	parts := a.Parts
	switch {
	case a.Sparse != nil:
		a.Sparse.Apply(dst, x)
	case len(parts) == 0:
		clear(dst)
	default:
		parts[0].apply(dst, x)
		parts = parts[1:]
	}
	for _, p := range parts {
		if p.Map == nil {
			linalg.AddScaled(dst, p.Weight, x[p.First:][:a.Rows])
			continue
		}
		image := borrow(a.Rows)
		p.apply(*image, x)
		linalg.AddScaled(dst, 1, *image)
		spares.Put(image)
	}
	return dst
}

func (p Part) apply(dst, x []float64) {
	if x = x[p.First:][:p.Cols(len(dst))]; p.Map == nil {
		floats.ScaleTo(dst, p.Weight, x)
		return
	}
	if p.Map.Apply(dst, x); p.Weight != 1 {
		floats.Scale(p.Weight, dst)
	}
}

// AddTransposed adds to dst the transpose of the linear part, times y.
func (a *Affine) AddTransposed(dst, y []float64) {
	if a.Sparse != nil {
		a.Sparse.addTransposed(dst, y)
	}
	for _, p := range a.Parts {
		own := dst[p.First:][:p.Cols(a.Rows)]
		if p.Map == nil {
			linalg.AddScaled(own, p.Weight, y)
			continue
		}
		image := borrow(len(own))
		p.Map.ApplyTranspose(*image, y)
		linalg.AddScaled(own, p.Weight, *image)
		spares.Put(image)
	}
}
