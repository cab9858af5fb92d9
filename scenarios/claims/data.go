package claims

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"admmlab/engine/alm"
	"admmlab/scenarios"
	"admmlab/scenarios/datafile"
	"admmlab/scenarios/internal/generate"
)

// This file gives a run the data that no scenario generates: a paper's own, as they are, or Zhang and Luo's uniform QP.

const uniform, denoising = "uniform", "impulse-denoising"

// pathOf returns the file in the folder of data that has a name, in any case and with any ending; or "".
func (c *Checker) pathOf(name string) string {
	files, _ := os.ReadDir(c.Data)
	for _, file := range files {
		if stem, _, _ := strings.Cut(file.Name(), "."); strings.EqualFold(stem, name) && !file.IsDir() {
			return filepath.Join(c.Data, file.Name())
		}
	}
	return ""
}

func (c *Checker) lacksData(r recipe) bool {
	return r.data != "" && r.data != uniform && c.pathOf(r.data) == ""
}

// withData returns a recipe's set-up, and the original of a picture that it has spoilt.
func (c *Checker) withData(r recipe) (s scenarios.Setup, clean []float64, _ error) {
	random := rand.New(rand.NewPCG(uint64(r.value("seed", 1)), 0))
	switch s = r.setup(); r.data {
	case "":
		return s, nil, nil
	case uniform:
		return uniformQP(r, random), nil, nil
	}
	a, labels, err := c.read(r.data)
	switch {
	case err != nil:
		return s, nil, err
	case r.Scenario == "trend-filtering":
		s.Data = scenarios.Data{"y": a}
	case r.Scenario == denoising:
		clean = a.RawMatrix().Data
		image := mat.DenseCopyOf(a)
		for _, i := range random.Perm(len(clean))[:int(math.Round(r.value("noise", 0)*float64(len(clean))))] {
			image.RawMatrix().Data[i] = random.Float64()
		}
		s.Data = scenarios.Data{"image": image}
	case labels == nil:
		return s, nil, fmt.Errorf("%s has no labels; give it in LIBSVM's form, or as the arrays X and Y",
			c.pathOf(r.data))
	default:
		s.Data = scenarios.Data{"A": a, "b": labels}
	}
	return s, clean, nil
}

// read returns a file's numbers, and any labels as ±1. It reads each file once.
func (c *Checker) read(name string) (a, labels *mat.Dense, _ error) {
	c.lock.Lock()
	defer c.lock.Unlock()
	if known, isRead := c.files[name]; isRead {
		return known[0], known[1], nil
	}
	file, err := datafile.Read(c.pathOf(name), datafile.Options{})
	if err != nil {
		return nil, nil, err
	}
	if a, labels = numbersIn(file); a == nil {
		return nil, nil, fmt.Errorf("%s has no numbers", file.Path)
	}
	if labels != nil {
		positive := mat.Max(labels)
		labels.Apply(func(_, _ int, label float64) float64 {
			return map[bool]float64{true: 1, false: -1}[label == positive]
		}, labels)
	}
	if c.files == nil {
		c.files = map[string][2]*mat.Dense{}
	}
	c.files[name] = [2]*mat.Dense{a, labels}
	return a, labels, nil
}

func numbersIn(file *datafile.File) (a, labels *mat.Dense) {
	for _, array := range file.Arrays {
		if slices.Contains([]string{"y", "b"}, strings.ToLower(array.Name)) && len(file.Arrays) > 1 {
			labels = array.Dense
		} else if a == nil {
			a = array.Dense
		}
	}
	if t := file.Table; a == nil && t != nil {
		columns := slices.DeleteFunc(t.Numeric(), func(c *datafile.Column) bool { return c == t.Target })
		for j, column := range columns {
			if j == 0 {
				a = mat.NewDense(t.Rows(), len(columns), nil)
			}
			a.SetCol(j, column.Values)
		}
		if t.Target != nil {
			labels = generate.Column(t.Target.Values...)
		}
	}
	return a, labels
}

// uniformQP is the problem of section 6.2, except that b is made feasible. The paper's μ and step follow from it.
func uniformQP(r recipe, random *rand.Rand) scenarios.Setup {
	const n, m = 20, 5
	q := mat.DenseCopyOf(mat.NewSymDense(n, generate.Filled(n, n, random.Float64).RawMatrix().Data))
	a, b := generate.Filled(m, n, random.Float64), &mat.Dense{}
	b.Mul(a, generate.Filled(n, 1, random.Float64))
	norm := func(d *mat.Dense) float64 {
		var svd mat.SVD
		svd.Factorize(d, mat.SVDNone)
		return floats.Max(svd.Values(nil))
	}
	if mu := 2 * (norm(q) + r.value("rho", 0)*norm(a)*norm(a)); r.solver == alm.Smoothed.ID {
		r = r.with(fmt.Sprint("mu=", mu)).with(fmt.Sprint("step=", 1/mu))
	}
	s := r.setup()
	s.Data = scenarios.Data{
		"Q": q, "r": generate.Filled(n, 1, random.Float64), "A": a, "b": b,
		"lower": generate.Constant(n, 0), "upper": generate.Constant(n, 1),
	}
	return s
}
