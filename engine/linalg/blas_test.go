package linalg_test

import (
	"testing"

	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/blas/gonum"

	// Between them, these import every package of the engine.
	_ "admmlab/engine/alm"
	_ "admmlab/engine/bregman/grid"
	_ "admmlab/engine/bregman/rpca"
	_ "admmlab/engine/complementarity"
	_ "admmlab/engine/composite"
	_ "admmlab/engine/mpec"

	"admmlab/engine/internal/kernel"
	"admmlab/engine/linalg"
)

func TestImportingTheEngineLeavesGonumsBLASInPlace(t *testing.T) {
	if _, stock := blas64.Implementation().(gonum.Implementation); !stock {
		t.Errorf("gonum's BLAS is %T", blas64.Implementation())
	}
}

func TestUseFastBLASReplacesOnlyGonumsOwn(t *testing.T) {
	defer blas64.Use(blas64.Implementation())

	linalg.UseFastBLAS()
	if _, fast := blas64.Implementation().(kernel.BLAS); !fast {
		t.Errorf("gonum's BLAS is still %T", blas64.Implementation())
	}

	type chosen struct{ gonum.Implementation }
	blas64.Use(chosen{})
	linalg.UseFastBLAS()
	if _, kept := blas64.Implementation().(chosen); !kept {
		t.Errorf("the program's own BLAS was replaced by %T", blas64.Implementation())
	}
}
