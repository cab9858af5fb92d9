package cli

import (
	"bytes"
	"math"
	"strings"
	"testing"
)

func TestExplainGivesTheKindAndItsFigures(t *testing.T) {
	orbit := callJSON[explanationJSON](t, "explain saddle-2d --set beta=1")
	leading := orbit.Eigenvalues[0]
	if orbit.Kind != "unstable" || *orbit.Radius != math.Hypot(leading[0], leading[1]) ||
		math.Abs(*orbit.Period*math.Atan2(leading[1], leading[0])-2*math.Pi) > 1e-9 ||
		math.Abs(orbit.Boundaries["beta"]-0.2948) > 1e-4 || orbit.Cure["beta"] == nil {
		t.Errorf("%+v", orbit)
	}
	for arguments, kind := range map[string]string{
		"saddle-2d":                           "stable",
		"saddle-2d --set beta=1 --iters 5":    "unstable",
		"saddle-2d --set beta=1 --at 9:rho=4": "stable",
		"three-block":                         "unstable",
		"l0-regression --preset hidden-cycle": "no-rest-point",
		"qp --preset infeasible --iters 300":  "unknown",
	} {
		if got := callJSON[explanationJSON](t, "explain "+arguments); got.Kind != kind {
			t.Errorf("%s is %s: %s", arguments, got.Kind, got.Message)
		}
	}
}

func TestEveryPanelCanBeExported(t *testing.T) {
	inFolder(t, nil)
	seen := map[string]bool{}
	for _, name := range allPanelNames() {
		succeed(t, "run saddle-2d --set beta=1 --iters 300 --plot one.svg --panel "+name)
		seen[string(read(t, "one.svg"))] = true
	}
	if len(seen) != len(allPanelNames()) {
		t.Errorf("%d panels gave %d figures", len(allPanelNames()), len(seen))
	}
	refused := call(t.Context(), noWindow, "run l0-regression --solver iht --plot two.png --panel multiplier")
	if refused.status != 2 || !strings.Contains(refused.stderr, "iht has no multiplier") {
		t.Errorf("%+v", refused)
	}
}

func TestTheTraceEndsWithTheDualResidualAndTheLagrangian(t *testing.T) {
	inFolder(t, nil)
	succeed(t, "run sparse-recovery --trace admm.csv")
	rows := cellsOf(t, read(t, "admm.csv"))
	last := rows[len(rows)-1]
	if !strings.HasSuffix(strings.Join(rows[0], ","), "gradients,dual_residual,lagrangian") ||
		!(valueOf(last[8]) < 1e-4*valueOf(rows[1][8])) || !(math.Abs(valueOf(last[9])/valueOf(last[1])-1) < 1e-6) {
		t.Errorf("it runs from %v to %v", rows[:2], last)
	}
	succeed(t, "run l0-regression --solver iht --trace iht.csv")
	if !bytes.HasSuffix(read(t, "iht.csv"), []byte(",,\n")) {
		t.Error("a solver with no multiplier has a dual residual")
	}
}
