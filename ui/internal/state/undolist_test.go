package state

import (
	"testing"

	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/mat"

	"admmlab/scenarios"
	"admmlab/scenarios/labfile"
)

func TestUndoForgetsTheOldestStepsAndTheLargestData(t *testing.T) {
	stepWith := func(m *mat.Dense) undoStep {
		file := &labfile.File{}
		file.Data = scenarios.Data{"A": m}
		return undoStep{other: &savedWork{file: file}}
	}
	claiming := func(entries int) *mat.Dense { // without the memory
		var m mat.Dense
		m.SetRawMatrix(blas64.General{Rows: entries, Cols: 1})
		return &m
	}
	var u undoList
	large := claiming(maxUndoEntries / 2)
	for range maxUndo + 5 {
		u.remember(stepWith(large))
	}
	if len(u.done) != maxUndo {
		t.Errorf("%d steps on the same data are kept", len(u.done))
	}
	u.remember(stepWith(claiming(2 * maxUndoEntries)))
	u.remember(undoStep{})
	if len(u.done) != 2 {
		t.Errorf("%d steps are kept, want those since the largest data", len(u.done))
	}
}
