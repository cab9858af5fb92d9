package cardinality_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"admmlab/scenarios"
	"admmlab/scenarios/internal/testrun"
)

// eachPublicFile runs a test on every file in a subfolder of the public data.
func eachPublicFile(t *testing.T, folder string, test func(t *testing.T, path string)) {
	paths, _ := filepath.Glob(filepath.Join(testrun.PublicData(t, folder), "*.*"))
	if len(paths) == 0 {
		t.Skipf("there is nothing in %s", folder)
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) { test(t, path) })
	}
}

func readPhotograph(t *testing.T, path string) *mat.Dense {
	request := scenarios.Request{Sources: []string{"image=" + path}}
	return testrun.Imported(t, request, scenarios.Setup{Scenario: "impulse-denoising"}).Data["image"]
}

// speckled replaces a share of the pixels by black or white, or else by random shades of 8 bits.
func speckled(clean *mat.Dense, share float64, salt bool) *mat.Dense {
	r := rand.New(rand.NewPCG(1, uint64(1000*share)))
	var noisy mat.Dense
	noisy.Apply(func(_, _ int, shade float64) float64 {
		switch {
		case r.Float64() >= share:
			return shade
		case salt:
			return float64(r.IntN(2))
		}
		return float64(r.IntN(256)) / 255
	}, clean)
	return &noisy
}

// A noise is the shares of pixels that are set to black or white, and then to random shades.
type noise struct{ salt, random float64 }

func (n noise) on(clean *mat.Dense) *mat.Dense {
	return speckled(speckled(clean, n.salt, true), n.random, false)
}

func (n noise) String() string {
	return fmt.Sprintf("%.0f%% salt and pepper, %.0f%% random shades", 100*n.salt, 100*n.random)
}

func sortedWindow(image *mat.Dense, row, col, reach int) (window []float64) {
	rows, cols := image.Dims()
	for i := row - reach; i <= row+reach; i++ {
		for j := col - reach; j <= col+reach; j++ {
			window = append(window, image.At(min(max(i, 0), rows-1), min(max(j, 0), cols-1)))
		}
	}
	slices.Sort(window)
	return window
}

func medianFilter(image *mat.Dense) []float64 {
	var out mat.Dense
	out.Apply(func(i, j int, _ float64) float64 { return sortedWindow(image, i, j, 1)[4] }, image)
	return out.RawMatrix().Data
}

// adaptiveMedianFilter is Hwang and Haddad's, with windows of up to 7×7.
func adaptiveMedianFilter(image *mat.Dense) []float64 {
	var out mat.Dense
	out.Apply(func(i, j int, shade float64) (median float64) {
		for reach := 1; reach <= 3; reach++ {
			window := sortedWindow(image, i, j, reach)
			low, high := window[0], window[len(window)-1]
			median = window[len(window)/2]
			if low < median && median < high {
				if low < shade && shade < high {
					return shade
				}
				break
			}
		}
		return median
	}, image)
	return out.RawMatrix().Data
}

func psnr(x []float64, clean *mat.Dense) float64 {
	return -20 * math.Log10(floats.Distance(x, clean.RawMatrix().Data, 2)/math.Sqrt(float64(len(x))))
}

func TestQualityOfRemovingSpeckles(t *testing.T) {
	eachPublicFile(t, "photographs", func(t *testing.T, path string) {
		clean := readPhotograph(t, path)
		for _, noise := range []noise{{0.05, 0}, {0.5, 0}, {0.8, 0}, {0, 0.05}, {0, 0.2}, {0, 0.4}, {0.15, 0.1}} {
			noisy, began := noise.on(clean), time.Now()
			tr := testrun.OnNamedData(t, "impulse-denoising", scenarios.Data{"image": noisy})
			a := answered(tr)
			ours, median, adaptive := psnr(a.Finished.X, clean),
				psnr(medianFilter(noisy), clean), psnr(adaptiveMedianFilter(noisy), clean)
			t.Logf("%s, %s: %.1f dB; median %.1f, adaptive median %.1f; gap %+.1f dB; solved %t; %.1f s",
				filepath.Base(path), noise, ours, median, adaptive,
				ours-max(median, adaptive), tr.IsSolved(a), time.Since(began).Seconds())
			if !tr.IsSolved(a) || ours < max(median, adaptive) {
				t.Error("below the better filter, or not solved")
			}
		}
	})
}

// leastEnergy is the optimum of a segmentation, by augmenting a flow along shortest paths, one pixel at a time.
func leastEnergy(image *mat.Dense, gamma float64) (energy float64) {
	rows, cols := image.Dims()
	net := gridFlow{rows: rows, cols: cols, capacity: gamma / 2, flow: map[[2]int]float64{}, dead: map[int]bool{}}
	for _, shade := range image.RawMatrix().Data {
		net.supply = append(net.supply, shade-0.5)
	}
	for i := range net.supply {
		for net.supply[i] > 0 && !net.dead[i] {
			net.augment(i)
		}
		energy -= max(net.supply[i], 0)
	}
	return energy
}

type gridFlow struct {
	rows, cols int
	capacity   float64
	supply     []float64
	flow       map[[2]int]float64
	dead       map[int]bool // cannot reach the sink
}

func (g gridFlow) room(i, j int) float64 {
	if j < 0 || j >= len(g.supply) || i/g.cols != j/g.cols && i%g.cols != j%g.cols || g.dead[j] {
		return 0
	}
	return g.capacity - g.flow[[2]int{i, j}]
}

func (g gridFlow) augment(source int) {
	parent, queue := map[int]int{source: source}, []int{source}
	for head := 0; head < len(queue); head++ {
		i := queue[head]
		if g.supply[i] < 0 {
			g.send(source, i, parent)
			return
		}
		for _, j := range []int{i - 1, i + 1, i - g.cols, i + g.cols} {
			if _, seen := parent[j]; !seen && g.room(i, j) > 1e-12*g.capacity {
				parent[j], queue = i, append(queue, j)
			}
		}
	}
	for _, i := range queue {
		g.dead[i] = true
	}
}

func (g gridFlow) send(source, sink int, parent map[int]int) {
	sent := min(g.supply[source], -g.supply[sink])
	for j := sink; j != source; j = parent[j] {
		sent = min(sent, g.room(parent[j], j))
	}
	for j := sink; j != source; j = parent[j] {
		g.flow[[2]int{parent[j], j}] += sent
		g.flow[[2]int{j, parent[j]}] -= sent
	}
	g.supply[source] -= sent
	g.supply[sink] += sent
}

func TestQualityOfSegmentation(t *testing.T) {
	eachPublicFile(t, "photographs", func(t *testing.T, path string) {
		began := time.Now()
		setup := testrun.Imported(t,
			scenarios.Request{Sources: []string{"image=" + path}}, scenarios.Setup{Scenario: "segmentation"})
		tr := testrun.Begin(t, setup)
		a := answered(tr)
		took, exact := time.Since(began), leastEnergy(setup.Data["image"], tr.Settings.Get("gamma"))
		above := func(objective float64) float64 { return 100 * (objective - exact) / max(math.Abs(exact), 1) }
		t.Logf("%s: %.6g; maximum flow %.6g; gap %.4f%%, and the run's own %.1f%%; solved %t; %.1f s",
			filepath.Base(path), a.Finished.Objective, exact, above(a.Finished.Objective),
			above(a.Search.Own.Objective), tr.IsSolved(a), took.Seconds())
		if !tr.IsSolved(a) || math.Abs(above(a.Finished.Objective)) > 1e-6 {
			t.Error("not the exact cut, or not solved")
		}
	})
}
