//go:build linux

package realwindow

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

// buildManual builds the programs of the manual's page on extending the lab, in a module of their own.
func buildManual(t *testing.T) (programs []string) {
	lab, _ := filepath.Abs("../..")
	read := func(name string) string {
		text, err := os.ReadFile(filepath.Join(lab, name))
		if err != nil {
			t.Fatal(err)
		}
		return string(text)
	}
	module, files := t.TempDir(), map[string]string{"go.sum": read("go.sum")}
	fenced := regexp.MustCompile("(?s)```(go|gomod)\n(.*?)```")
	for _, block := range fenced.FindAllStringSubmatch(read("docs/extending.md"), -1) {
		if block[1] == "gomod" {
			files["go.mod"] = strings.Replace(block[2], "../admmlab", strconv.Quote(lab), 1)
			continue
		}
		name := fmt.Sprint("program", len(programs))
		files[name+"/main.go"], programs = block[2], append(programs, filepath.Join(module, "bin", name))
	}
	for name, content := range files {
		path := filepath.Join(module, name)
		if err := cmp.Or(os.MkdirAll(filepath.Dir(path), 0o700),
			os.WriteFile(path, []byte(content), 0o600)); err != nil {
			t.Fatal(err)
		}
	}
	cmd := exec.Command("go", "build", "-mod=mod", "-ldflags=-w", "-o", "bin/", "./...")
	cmd.Dir = module
	if out, err := cmd.CombinedOutput(); err != nil || len(programs) != 2 {
		t.Fatalf("building %d programs: %v\n%s", len(programs), err, out)
	}
	return programs
}

type result struct {
	Solver, Status string
	Objective      float64
	Iterations     int
	Cells          []result
}

func resultOf(t *testing.T, program string, args ...string) (r result) {
	t.Helper()
	out, err := exec.Command(program, append(args, "--json")...).Output()
	if err = cmp.Or(err, json.Unmarshal(out, &r)); err != nil {
		t.Fatalf("%v: %v", args, err)
	}
	return r
}

// saveAndQuit returns the file that the window writes.
func (d *desktop) saveAndQuit() (path string) {
	path = filepath.Join(d.TempDir(), "saved.toml")
	d.do("key", "ctrl+s", "sleep", "0.5", "type", path)
	d.do("key", "Return")
	d.waitFor("the saved file", func() bool {
		_, err := os.Stat(path)
		return err == nil
	})
	d.quit()
	return path
}

func TestAnotherModuleAddsAScenarioAndASolver(t *testing.T) {
	programs := buildManual(t)

	t.Run("scenario", func(t *testing.T) {
		d := newDesktop(t, programs[0], "open", "whole-numbers", "--speed", "1000")
		d.launch()
		d.waitForTitle("The nearest whole numbers, Oscillating")
		d.waitFor("the banner's offer to work", func() bool {
			d.do("key", "ctrl+Return")
			return strings.HasSuffix(d.do("getwindowname", d.window), "Converged")
		})
		if replay := resultOf(t, programs[0], "run", d.saveAndQuit()); replay.Status != "converged" {
			t.Errorf("the saved run replays as %+v", replay)
		}
		cells := resultOf(t, programs[0], "sweep", "whole-numbers", "--x", "rho=0.1:10:2").Cells
		if len(cells) != 2 || cells[0].Status != "oscillating" || cells[1].Status != "converged" {
			t.Errorf("the map is %+v", cells)
		}
	})

	t.Run("solver", func(t *testing.T) {
		d := newDesktop(t, programs[1], "open", "sparse-recovery", "--solver", "momentum", "--speed", "unlimited")
		d.launch()
		d.waitForTitle("Converged")
		d.do("key", "ctrl+u", "sleep", "0.3", "key", "alt+4", "sleep", "0.3") // a race, and the map
		own, lasso := resultOf(t, programs[1], "run", d.saveAndQuit()),
			resultOf(t, programs[1], "run", "sparse-recovery")
		if len(own.Cells) == 0 {
			t.Error("the map was not saved with the run")
		}
		own.Cells = nil
		if own.Solver != "momentum" || own.Status != "converged" || math.Abs(own.Objective/lasso.Objective-1) > 1e-6 {
			t.Errorf("%+v, where ADMM has %+v", own, lasso)
		}
	})
}
