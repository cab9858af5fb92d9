package boxqp

import (
	"errors"
	"maps"
	"math"

	"gonum.org/v1/gonum/mat"

	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/generate"
)

// infiniteBound is the size from which a bound stands for none, as it does in the usual QP formats.
const infiniteBound = 1e20

// completeQP fills in what a user's own QP leaves out. Data with no objective of their own only amend the
// scenario's problem, whose generator gives the rest.
func completeQP(given experiment.Data) (data experiment.Data, notes []string, err error) {
	n := countVariables(given)
	if n == 0 {
		return given, nil, nil
	}
	switch {
	case given["A"] != nil && given["b"] == nil:
		return nil, nil, errors.New("there is an A but no b; give both for the constraint Ax = b, or neither")
	case given["A"] == nil && given["b"] != nil:
		return nil, nil, errors.New("there is a b but no A; give both for the constraint Ax = b, or neither")
	}
	data = maps.Clone(given)
	assume := func(name string, rows, cols int, value float64, note string) {
		if data[name] == nil {
			data[name] = generate.Filled(rows, cols, func() float64 { return value })
			notes = append(notes, note)
		}
	}
	assume("Q", n, n, 0, "Q was not given, so the objective is linear")
	assume("r", n, 1, 0, "r was not given, so the objective has no linear term")
	assume("lower", n, 1, math.Inf(-1), "lower was not given, so x has no lower bounds")
	assume("upper", n, 1, math.Inf(1), "upper was not given, so x has no upper bounds")
	// A matrix cannot be empty, and 0·x = 0 constrains nothing.
	assume("A", 1, n, 0, "A and b were not given, so there is no constraint Ax = b")
	if data["b"] == nil {
		data["b"] = generate.Column(0)
	}
	data["lower"], data["upper"] = asBounds(data["lower"], n, -1), asBounds(data["upper"], n, 1)
	return data, notes, nil
}

// countVariables returns 0 unless the data have a Q, or an r with rows or a box of their own.
func countVariables(data experiment.Data) int {
	if q := data["Q"]; q != nil {
		n, _ := q.Dims()
		return n
	}
	if data["A"] != nil || data["lower"] != nil && data["upper"] != nil {
		return len(data.Vector("r"))
	}
	return 0
}

// asBounds repeats a single number for every variable, and opens the huge bounds on one side, which is ±1.
func asBounds(given *mat.Dense, n int, side float64) *mat.Dense {
	bounds := mat.DenseCopyOf(given)
	if rows, cols := given.Dims(); rows*cols == 1 {
		bounds = generate.Constant(n, given.At(0, 0))
	}
	bounds.Apply(func(_, _ int, bound float64) float64 {
		if side*bound >= infiniteBound {
			return side * math.Inf(1)
		}
		return bound
	}, bounds)
	return bounds
}
