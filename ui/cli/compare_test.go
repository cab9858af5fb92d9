package cli

import (
	"bytes"
	"encoding/json"
	"slices"
	"strings"
	"testing"
)

func compared(t *testing.T, args ...string) (race raceJSON, status int, complaint string) {
	var stdout, stderr strings.Builder
	status = Main(t.Context(), slices.Concat([]string{"compare", "--json"}, args), &stdout, &stderr, noWindow)
	if status == 0 {
		if err := json.Unmarshal([]byte(stdout.String()), &race); err != nil {
			t.Fatal(err)
		}
	}
	return race, status, stderr.String()
}

func TestEachRunOfARaceIsTheRunWithThoseSettings(t *testing.T) {
	inFolder(t, nil)
	race, _, complaint := compared(t, "sparse-recovery", "--set", "gamma=0.05", "--plot", "race.svg",
		"--with", "rho=9", "--with", "rho=9 rule=spectral", "--with", "solver=proximal-gradient accelerate=momentum")
	flags := []string{
		"--set rho=9", "--set rho=9 --set rule=spectral", "--solver proximal-gradient --set accelerate=momentum",
	}
	if len(race.Runs) != len(flags) || !bytes.Contains(read(t, "race.svg"), []byte("<svg")) {
		t.Fatalf("%+v: %s", race, complaint)
	}
	for i, got := range race.Runs {
		want := callJSON[resultJSON](t, "run sparse-recovery --json --set gamma=0.05 "+flags[i])
		if got.Iterations != want.Iterations || *got.Objective != *want.Objective || !got.Solved {
			t.Errorf("%s takes %d iterations in the race, and %d alone", got.With, got.Iterations, want.Iterations)
		}
	}
}

func TestARaceIsOfTheRulesAndAcceleratorsThatApply(t *testing.T) {
	for solver, want := range map[string]int{"admm": 8, "proximal-gradient": 4} {
		if race, _, complaint := compared(t, "sparse-recovery", "--solver", solver); len(race.Runs) != want {
			t.Errorf("%s has %d runs, want %d: %s", solver, len(race.Runs), want, complaint)
		}
	}
}

func TestARaceRefusesWhatItCannotRun(t *testing.T) {
	for with, want := range map[string]string{
		"rule=best": "best", "seed=2": "on one problem", "rho": "KEY=VALUE",
		"solver=proximal-gradient rule=relative": "no ρ for a rule to move",
	} {
		_, status, complaint := compared(t, "sparse-recovery", "--with", with)
		if status != 2 || !strings.Contains(complaint, want) {
			t.Errorf("%s: status %d, %s", with, status, complaint)
		}
	}
}

func TestAChoiceCanBeMapped(t *testing.T) {
	grid := callJSON[struct{ Cells []cellJSON }](t, "sweep sparse-recovery --json --x rho=9:90:2 --y rule")
	last := grid.Cells[len(grid.Cells)-1]
	run := callJSON[resultJSON](t, "run sparse-recovery --json --set rho=90 --set rule=spectral")
	if len(grid.Cells) != 8 || last.Params["rule"] != "spectral" || *last.Iterations != run.Iterations {
		t.Errorf("%d cells, of which the last is %v", len(grid.Cells), last.Params)
	}
}

func TestWhatTheLabChoseIsSavedAndReplays(t *testing.T) {
	inFolder(t, map[string]string{"own.problem": "variable x(3)\nminimise sumsq(x - [3 -1 0.2]) + norm1(diff(x))"})
	first := callJSON[resultJSON](t, "run own.problem --json --at 4:accelerate=halpern --save own.toml")
	again := callJSON[resultJSON](t, "run own.toml --json")
	file := string(read(t, "own.toml"))
	if !slices.Equal(first.X, again.X) || !strings.Contains(first.Message, "rule=relative") ||
		!strings.Contains(file, "format = 3") || strings.Contains(file, "auto") {
		t.Errorf("%+v replays as %+v, from\n%s", first, again, file)
	}
}
