package cli

import (
	"bytes"
	"fmt"
	"image"
	"image/png"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"

	"admmlab/ui/internal/launch"
)

type familyResult struct {
	Params map[string]any
	familyJSON
	tunedJSON
	Warnings []string
}

// amongPrograms writes small QPs that differ only in a right-hand side, into the folder family.
func amongPrograms(t *testing.T, count int) {
	inFolder(t, nil)
	if err := os.Mkdir("family", 0o700); err != nil {
		t.Fatal(err)
	}
	for i := 1; i <= count; i++ {
		writeInstance(t, fmt.Sprintf("i%d.qps", i), fmt.Sprintf("NAME\nROWS\n N cost\n E sum\n L gap\nCOLUMNS\n"+
			" x cost -1 sum 1\n x gap 1\n y cost 2 sum 1\n y gap -3\n z sum 2\nRHS\n r sum %g gap 1\n"+
			"QUADOBJ\n x x 2\n y y 30\n z z 5\nENDATA\n", 3+float64(i)/10))
	}
}

func writeInstance(t *testing.T, name, content string) {
	if err := os.WriteFile(filepath.Join("family", name), []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
}

func TestEachSeedOfAFamilyIsThatRunAndNoneIsDropped(t *testing.T) {
	const setup = "run box-qp --set beta=0.25 --iters 1500"
	got := callJSON[familyResult](t, setup+" --seeds 1:4")
	var counted []float64
	for i, instance := range got.Instances {
		want := callJSON[resultJSON](t, fmt.Sprint(setup, " --seed ", i+1))
		if instance.Status != want.Status || instance.Solved != want.Solved || *instance.Objective != *want.Objective {
			t.Errorf("%+v, but alone it is %s at %g", instance, want.Status, *want.Objective)
		}
		counted = append(counted, float64(want.Iterations))
	}
	slices.Sort(counted)
	s := got.Summary
	if s.Count != 4 || s.Converged == 0 || s.Converged == 4 || s.Iterations.Max != 1500 ||
		s.Iterations.Q1 != 0.25*counted[0]+0.75*counted[1] {
		t.Errorf("%+v, of %v", s, counted)
	}
}

func TestAFolderIsTakenInNaturalOrderAndABadMemberCostsOnlyItself(t *testing.T) {
	amongPrograms(t, 10)
	writeInstance(t, "=bad_&.qps", "ROWS\n?")
	writeInstance(t, ".hidden", "?")
	got := callJSON[familyResult](t, "run --instances family --table t.csv")
	var names []string
	for _, instance := range got.Instances {
		names = append(names, instance.Name)
	}
	if len(names) != 11 || names[2] != "i2.qps" || names[10] != "i10.qps" || got.Instances[0].Status != "error" ||
		got.Summary.Solved != 10 || !strings.HasPrefix(got.Warnings[0], "=bad_&.qps was not run") {
		t.Errorf("%v: %+v, %v", names, got.Summary, got.Warnings)
	}
	succeed(t, "run --instances family --table t.tex")
	succeed(t, "sweep qp --instances family --x rho=1:2:2")
	if csv, tex := string(read(t, "t.csv")), string(read(t, "t.tex")); !strings.Contains(csv, "\n'=bad_&.qps,") ||
		!strings.Contains(tex, `=bad\_\&.qps &`) {
		t.Errorf("the name is not text in\n%s\n%s", csv, tex)
	}
}

func TestTuningAFamilyHoldsSomeBackAndGivesOSQPsSettings(t *testing.T) {
	amongPrograms(t, 20)
	const setup = " qp --preset osqp --instances family"
	got := callJSON[familyResult](t, "tune"+setup+" --vary rho,relax")
	tuned := fmt.Sprintf(" --set rho=%g --set relax=%g", got.OSQP.Rho, got.OSQP.Alpha)
	again := callJSON[familyResult](t, "run"+setup+tuned)
	if *got.Summary != *again.Summary || got.OSQP.Sigma != 1e-6 || got.Tuning.HeldBack.Summary.Count != 4 ||
		got.Tuning.Searched.Summary.Iterations.Max >= got.Tuning.Before.Summary.Iterations.Max {
		t.Errorf("%s\n%+v, and with its settings %+v", got.Tuning.Message, got.Summary, again.Summary)
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	alone := callJSON[familyResult](t, "tune"+setup+" --vary rho,relax")
	if alone.Tuning.Message != got.Tuning.Message {
		t.Errorf("on one core: %s", alone.Tuning.Message)
	}
	warm := callJSON[familyResult](t, "run"+setup+" --warm")
	if cold := callJSON[familyResult](t, "run"+setup); *warm.Instances[0].Iterations != *cold.Instances[0].Iterations ||
		warm.Summary.Iterations.Median >= cold.Summary.Iterations.Median {
		t.Errorf("warm %+v, cold %+v", warm.Summary, cold.Summary)
	}
}

func TestTuningRanksRunsThatMissABudget(t *testing.T) {
	inFolder(t, nil)
	lastResidual := func(command string) float64 {
		succeed(t, command+" qp --preset osqp --iters 3 --trace t.csv")
		return valueOf(cellsOf(t, read(t, "t.csv"))[3][4])
	}
	if before, after := lastResidual("run"), lastResidual("tune"); !(after < before) {
		t.Errorf("the residual went from %g to %g", before, after)
	}
}

func TestTuningGoesPastTheEndOfASlider(t *testing.T) {
	inFolder(t, map[string]string{"A.csv": "300,0\n0,400\n", "b.csv": "900\n800\n"})
	got := callJSON[resultJSON](t,
		"tune sparse-recovery --data A=A.csv --data b=b.csv --set gamma=3e5 --plain --vary rho")
	if rho := got.Params["rho"].(float64); rho < 1e4 || !got.Solved || got.Params["mu"] != 0.0 {
		t.Errorf("the slider ends at 100, the curvature is about 1e5, and it chose %v", got.Params)
	}
}

func TestASavedStudyIsRepeated(t *testing.T) {
	amongPrograms(t, 3)
	seconds := regexp.MustCompile(`"seconds":[^,]*|"with":"[^"]*",`)
	for _, line := range []string{
		"run qp --instances family --warm --preset osqp",
		"run sparse-recovery --solver linearized-admm --seeds 3:5",
		"sweep qp --instances family --x rho=0.1:10:3 --y relax=1:1.6:2",
		"sweep trend-filtering --x k=2:8:2 --iters 50",
		"sweep l0-regression --solver admm-cf --x gamma=0.01:3:2 --seeds 1:2",
		"sweep sparse-recovery --x rule",
		"compare family/i1.qps --with rho=1 --with solver=smoothed-alm --iters 300",
		"compare sparse-recovery --solver linearized-admm --seeds 1:3 --with rho=2x --with solver=admm",
	} {
		first := call(t.Context(), noWindow, line+" --json --save s.toml")
		again := call(t.Context(), noWindow, "run s.toml --json")
		isSame := seconds.ReplaceAllString(first.stdout, "") == seconds.ReplaceAllString(again.stdout, "")
		if first.status != 0 || !isSame || !bytes.Contains(read(t, "s.toml"), []byte("version = '"+launch.Version)) {
			t.Errorf("%s gives\n%+v, and then\n%+v", line, first, again)
		}
	}
}

func TestAFigureHasTheSizeThatIsAskedFor(t *testing.T) {
	inFolder(t, nil)
	for _, ending := range []string{"png", "svg", "pdf"} {
		succeed(t, "sweep saddle-2d --x beta=0.1:1:3 --y rho=1:2:2 --size 85x60mm --no-caption --plot m."+ending)
	}
	img, err := png.Decode(bytes.NewReader(read(t, "m.png")))
	if err != nil || img.Bounds().Size() != image.Pt(1004, 709) {
		t.Errorf("the picture is not 85×60 mm at 300 to the inch: %v", err)
	}
	svg := string(read(t, "m.svg"))
	if !strings.Contains(svg, `width="240.94pt"`) || !strings.Contains(svg, ">iterations<") ||
		strings.Contains(svg, "Saddle") || !bytes.Contains(read(t, "m.pdf"), []byte("240.94 170.08")) {
		t.Errorf("the drawing has another size, no colour bar, or a caption:\n%.300s", svg)
	}
}

func TestOnlyOscillatingRunsOfARaceAreTranslucentBands(t *testing.T) {
	inFolder(t, nil)
	for with, want := range map[string]int{"beta=1": 2, "beta=0.15": 0} {
		succeed(t, "compare saddle-2d --preset orbit --iters 3000 --with beta=0.2 --plot r.svg --with "+with)
		if got := bytes.Count(read(t, "r.svg"), []byte("fill-opacity")); got != want {
			t.Errorf("with %s the two plots have %d bands, want %d", with, got, want)
		}
	}
}

func TestAFamilyRefusesWhatItCannotDo(t *testing.T) {
	amongPrograms(t, 1)
	for line, want := range map[string]string{
		"run box-qp --seeds 20":                       "FIRST:LAST",
		"run box-qp --seeds 5:1":                      "upwards",
		"run box-qp --seeds 0:99999999999":            "at most 2000",
		"run qp --seeds 1:2":                          "nothing in qp is random",
		"run box-qp --seeds 1:2 --warm":               "only the scenario qp",
		"run box-qp --seeds 1:2 --trace t.csv":        "not of a family",
		"run qp --instances nowhere":                  "cannot be read",
		"run box-qp --instances family --seeds 1:2":   "not both",
		"tune box-qp --vary gamma":                    "gamma",
		"tune box-qp --score best":                    "worst",
		"tune qp --preset osqp --vary alpha":          "no effect",
		"run box-qp --plot a.png --size 85x60":        "85x60mm",
		"run box-qp --plot a.png --size 9000x9000mm":  "500x500mm",
		"sweep box-qp --x beta=0.1:1:2 --range 5:1":   "LO:HI",
		"sweep box-qp --x beta=0.1:1:2 --shade share": "iterations",
	} {
		if out := call(t.Context(), noWindow, line); out.status != 2 || !strings.Contains(out.stderr, want) {
			t.Errorf("%s: %+v", line, out)
		}
	}
}

func TestTheWindowOpensOnAFolderOfInstances(t *testing.T) {
	amongPrograms(t, 3)
	var shown launch.Plan
	out := call(t.Context(), func(plan launch.Plan) error { shown = plan; return nil }, "open family --preset osqp")
	if study := shown.Saved.Study; out.status != 0 || study == nil || len(study.Family.Members) != 3 {
		t.Errorf("%+v, with the study %+v", out, study)
	}
}
