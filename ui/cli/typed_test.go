package cli

import (
	"math"
	"os"
	"strings"
	"testing"
)

func TestATypedProblemTakesDataAndReplaysWithoutItsFiles(t *testing.T) {
	inFolder(t, map[string]string{
		"fit.problem": "\uFEFFvariable x(2)\r\nmaximise 7 − sumsq(A*x − b) # '''\"\"\"\r\ns.t. x(1) ≤ 0.5\r\n",
		"A.csv":       "1,0\n0,2\n", "b.csv": "1\n4\n",
	})
	if out := call(t.Context(), noWindow, "run fit.problem --data A=A.csv"); out.status == 0 ||
		!strings.Contains(out.stderr, `line 2, column 26: unknown name "b"`) {
		t.Errorf("without b: %+v", out)
	}
	first := callJSON[resultJSON](t, "run fit.problem --data A=A.csv --data b=b.csv --save e.toml")
	if !first.Solved || math.Abs(*first.Objective-6.75) > 1e-6 {
		t.Errorf("%+v", first)
	}
	for _, name := range []string{"fit.problem", "A.csv", "b.csv"} {
		if err := os.Remove(name); err != nil {
			t.Fatal(err)
		}
	}
	if again := callJSON[resultJSON](t, "run e.toml"); *again.Objective != *first.Objective {
		t.Errorf("the replay has %v, not %v", *again.Objective, *first.Objective)
	}
}
