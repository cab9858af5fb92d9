package cli

import (
	"math"
	"slices"
	"strings"
	"testing"
)

const (
	lassoText = "variable x(2)\nminimise sumsq(A*x - b)/2 + gamma*norm1(x)\n"
	lassoLoop = lassoText + "repeat\n x = (A'*A + rho*eye(2)) \\ (A'*b + rho*(z - u))\n" +
		" z = soft(x + u, gamma/rho)\n u = u + x - z\nend\n"
	lassoData = " --data A=A.csv --data b=b.csv"
)

// With a diagonal A, the lasso is solved entry by entry: x = (0.9, 1.975).
const lassoOptimum = (0.1*0.1+0.05*0.05)/2 + 0.1*(0.9+1.975)

func inFolderOfLassos(t *testing.T) {
	inFolder(t, map[string]string{
		"A.csv": "1,0\n0,2\n", "b.csv": "1\n4\n", "lab.problem": lassoText, "mine.problem": lassoLoop,
		"slip.problem":  strings.Replace(lassoLoop, "gamma/rho", "gamma", 1),
		"ridge.problem": strings.Replace(lassoText, "norm1", "sumsq", 1),
		"split.problem": "variable x(2), z(2)\nminimise sumsq(A*x - b)/2 + gamma*norm1(z)\ns.t. x == z\nblocks x, z",
	})
}

func TestCompareRacesSeveralTextsOfOneProblem(t *testing.T) {
	inFolderOfLassos(t)
	type raceJSON struct {
		Runs []struct {
			Label, Solver string
			Solved        bool
			Objective     float64
		}
	}
	race := callJSON[raceJSON](t, "compare lab.problem split.problem mine.problem slip.problem --set rho=3"+
		" --plot race.png --save race.toml"+lassoData)
	var said []string
	for _, run := range race.Runs {
		said = append(said, run.Label+":"+run.Solver)
		isRight := math.Abs(run.Objective-lassoOptimum) < 1e-7
		if run.Solved != isRight || isRight == (run.Label == "slip") {
			t.Errorf("%+v", run)
		}
	}
	if !slices.Equal(said, []string{"lab:admm", "split:blocks", "mine:own", "slip:own"}) {
		t.Errorf("the runs are %q", said)
	}
	for i, run := range callJSON[raceJSON](t, "run race.toml").Runs {
		if run.Objective != race.Runs[i].Objective {
			t.Errorf("%+v is replayed as %+v", race.Runs[i], run)
		}
	}
	out := call(t.Context(), noWindow, "compare mine.problem ridge.problem"+lassoData)
	if out.status == 0 || !strings.Contains(out.stderr, "the optimum of ridge.problem") {
		t.Errorf("two problems were raced: %+v", out)
	}
}

func TestAnyNameOfATypedMethodIsAPanel(t *testing.T) {
	inFolderOfLassos(t)
	for _, name := range []string{"u", "z"} {
		callJSON[resultJSON](t, "run mine.problem --plot "+name+".svg --panel "+name+lassoData)
		if !strings.Contains(string(read(t, name+".svg")), "Value of "+name) {
			t.Errorf("%s is not drawn", name)
		}
	}
	out := call(t.Context(), noWindow, "run mine.problem --plot w.svg --panel w"+lassoData)
	if out.status == 0 || !strings.Contains(out.stderr, "x, z, u") {
		t.Errorf("%+v", out)
	}
}
