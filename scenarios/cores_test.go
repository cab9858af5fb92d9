package scenarios

import (
	"reflect"
	"runtime"
	"strings"
	"testing"
)

// These are large enough for their work to be shared between cores.
func TestLargeRunsAreTheSameOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, line := range []string{
		"l0-regression p=200 n=700", "box-qp n=400 m=110", "violations m=210 n=300", "sparse-recovery p=150 n=600", "concave-ball p=300 n=500",
		"piecewise-constant n=40000", "feature-selection n=900", "impulse-denoising size=192", "robust-pca m=230 d=200",
	} {
		words := strings.Fields(line)
		on := func(cores int) any {
			runtime.GOMAXPROCS(cores)
			end := begin(t, Setup{Scenario: words[0], Set: words[1:]}).until(3)
			return []any{end.State, end.Measures}
		}
		if !reflect.DeepEqual(on(1), on(3)) {
			t.Errorf("%s differs", line)
		}
	}
}
