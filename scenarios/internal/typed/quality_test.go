package typed_test

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"admmlab/scenarios"
	"admmlab/scenarios/internal/testrun"
)

func figuresIn(t testing.TB, path string) (figures map[string]float64) {
	text, err := os.ReadFile(path)
	if err != nil {
		t.Skip(err)
	}
	if err := json.Unmarshal(text, &figures); err != nil {
		t.Fatal(err)
	}
	return figures
}

// timed does what admmlab run does, from the text to the checked answer. It gives the least of three times.
func timed(t testing.TB, setup scenarios.Setup) (a answer, seconds float64) {
	setup.Scenario, seconds = cmp.Or(setup.Scenario, "typed"), math.Inf(1)
	for range 3 {
		began := time.Now()
		e, err := setup.Resolve()
		if err != nil {
			t.Fatal(err)
		}
		if a.Started, err = e.Start(t.Context(), nil, nil); err != nil {
			t.Fatal(err)
		}
		a.T = t
		a.Solution, a.solved = a.Outcome()
		seconds = min(seconds, time.Since(began).Seconds())
	}
	return a, seconds
}

// solveFolder solves the problems of a folder as scripts/textbook.py writes it, and returns their times.
func solveFolder(t testing.TB, folder string) map[string]float64 {
	optima, times := figuresIn(t, filepath.Join(folder, "optima.json")), map[string]float64{}
	for _, name := range slices.Sorted(maps.Keys(optima)) {
		text, err := os.ReadFile(filepath.Join(folder, name+".problem"))
		if err != nil {
			t.Fatal(err)
		}
		request := scenarios.Request{Sources: []string{"arrays=" + filepath.Join(folder, "data.npz")}}
		a, seconds := timed(t, testrun.Imported(t, request, scenarios.Setup{Scenario: "typed", Text: string(text)}))
		if times[name] = seconds; !a.solved || math.Abs(a.Objective-optima[name]) > 1e-4*(1+math.Abs(optima[name])) {
			t.Errorf("%s: solved is %v at %.8g, and the optimum is %.8g", name, a.solved, a.Objective, optima[name])
		}
	}
	return times
}

func meanOf(times map[string]float64) float64 {
	return stat.GeometricMean(slices.Collect(maps.Values(times)), nil)
}

func TestQualityOfTypedProblems(t *testing.T) {
	times := solveFolder(t, testrun.PublicData(t, "course"))
	t.Logf("%d problems take a geometric mean of %.1f ms", len(times), 1e3*meanOf(times))
}

// BenchmarkAgainstCVXPY compares geometric means, and fails if an answer is not Clarabel's.
func BenchmarkAgainstCVXPY(b *testing.B) {
	for _, size := range []string{"1", "3"} {
		b.Run("size "+size, func(b *testing.B) {
			if exec.Command(cmp.Or(os.Getenv("PYTHON"), "/usr/bin/python3"), "-c", "import cvxpy").Run() != nil {
				b.Skip("the Python that PYTHON names has no CVXPY")
			}
			folder := b.TempDir()
			testrun.Python(b, "textbook.py", folder, "7", size)
			ours, theirs := meanOf(solveFolder(b, folder)), meanOf(figuresIn(b, filepath.Join(folder, "seconds.json")))
			b.ReportMetric(1e3*ours, "ms")
			b.ReportMetric(ours/theirs, "ours/CVXPY")
		})
	}
}

const denoising = "variable X(size(Y))\nminimise sum_square(X(:) - Y(:))/2 + 0.1*tv(X)"

func noisyPicture(t testing.TB, side int) scenarios.Data {
	text := fmt.Sprintf("variable X(%[1]d, %[1]d)\nstart X = phantom(%[1]d, %[1]d) + 0.1*randn(%[1]d, %[1]d)\n"+
		"minimise sum_square(X(:))", side)
	start := testrun.Begin(t, scenarios.Setup{Scenario: "typed", Text: text}).Until(0)
	return scenarios.Data{"Y": mat.NewDense(side, side, start.X)}
}

func BenchmarkDenoisingAgainstNumPy(b *testing.B) {
	data := noisyPicture(b, 256)
	a, ours := timed(b, scenarios.Setup{Text: denoising, Data: data})
	text := testrun.Python(b, "denoising.py", testrun.FileOfArrays(b, data), "0.1", fmt.Sprint(a.Objective))
	theirs, err := strconv.ParseFloat(strings.TrimSpace(string(text)), 64)
	if err != nil || !a.solved {
		b.Fatalf("solved is %v: %v", a.solved, err)
	}
	b.ReportMetric(ours, "s")
	b.ReportMetric(ours/theirs, "ours/NumPy")
}

// BenchmarkTenTimesTheUnknowns gives the growth of the time, and of the memory that is allocated.
func BenchmarkTenTimesTheUnknowns(b *testing.B) {
	steps := func(n int) string {
		return fmt.Sprintf("s = kron(randn(%d, 1), ones(50, 1)) + 0.3*randn(%d, 1)\nvariable x(length(s))\n"+
			"minimise sum_square(x - s)/2 + 3*norm(diff(x), 1)", n/50, n)
	}
	for name, setups := range map[string][2]scenarios.Setup{
		"picture": {{Text: denoising, Data: noisyPicture(b, 162)}, {Text: denoising, Data: noisyPicture(b, 512)}},
		"signal":  {{Text: steps(10_000)}, {Text: steps(100_000)}},
	} {
		b.Run(name, func(b *testing.B) {
			var seconds, bytes [2]float64
			for i, setup := range setups {
				var before, after runtime.MemStats
				var a answer
				runtime.ReadMemStats(&before)
				if a, seconds[i] = timed(b, setup); !a.solved {
					b.Fatal("it is not solved")
				}
				runtime.ReadMemStats(&after)
				bytes[i] = float64(after.TotalAlloc - before.TotalAlloc)
			}
			b.ReportMetric(seconds[1]/seconds[0], "times-as-long")
			b.ReportMetric(bytes[1]/bytes[0], "times-the-memory")
		})
	}
}
