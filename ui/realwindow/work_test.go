//go:build linux

package realwindow

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"admmlab/scenarios/labfile"
	"admmlab/ui/internal/state"
	"admmlab/ui/internal/uitest"
)

func TestASaveFollowedAtOnceByQuittingIsWhole(t *testing.T) {
	dir := t.TempDir()
	series, saved := filepath.Join(dir, "y.txt"), filepath.Join(dir, "saved.toml")
	if err := os.WriteFile(series, []byte(strings.Repeat("1\n2\n", 200_000)), 0o600); err != nil {
		t.Fatal(err)
	}
	resultOf(t, build(t), "run", "piecewise-constant", "--data", "y="+series,
		"--set", "rho=1", "--iters", "1", "--save", saved)
	d := open(t, saved)
	d.waitForTitle("(paused)")
	d.do("key", "ctrl+n", "ctrl+s", "ctrl+q")
	d.awaitCleanExit()
	left, _ := os.ReadDir(dir)
	if file, err := labfile.Read(saved); err != nil {
		t.Error(err)
	} else if file.Iteration != 2 || len(left) != 2 {
		t.Errorf("the folder holds %v, and the file ends at iteration %d", left, file.Iteration)
	}
}

func TestAHalfTypedTextOutlivesEverySignal(t *testing.T) {
	for _, signal := range []syscall.Signal{syscall.SIGKILL, syscall.SIGTERM, syscall.SIGHUP} {
		config := t.TempDir()
		d := newDesktop(t, build(t), "open", "typed", "--iters", "5")
		d.program.Env = append(d.program.Env, "XDG_CONFIG_HOME="+config)
		d.launch()
		d.waitForTitle("(paused)")
		isKept := func() bool {
			paths, _ := filepath.Glob(filepath.Join(config, "admmlab/windows/*/*.toml"))
			return slices.ContainsFunc(paths, func(path string) bool {
				file, err := labfile.Read(path)
				return err == nil && file.Draft != nil && strings.Contains(file.Draft.Text, "((half")
			})
		}
		d.waitFor("the autosave", func() bool { // a click may come before the first frame
			d.do("mousemove", "590", "290", "mousemove", "600", "300", "click", "1", "sleep", "0.3", "type", "((half")
			return isKept()
		})
		_ = d.program.Process.Signal(signal) // the wait below would notice a failure
		if signal == syscall.SIGKILL {
			<-d.exited
		} else {
			d.awaitCleanExit()
		}
		if !isKept() {
			t.Errorf("%v lost the text", signal)
		}
	}
}

func TestTheWorkOfAKilledWindowAndOfAnotherAreBothLeft(t *testing.T) {
	config := t.TempDir()
	var windows []*desktop
	for i, scenario := range []string{"saddle-2d", "three-block"} {
		d := newDesktop(t, build(t), "open", scenario, "--iters", "5")
		d.program.Env = append(d.program.Env, "XDG_CONFIG_HOME="+config)
		d.launch()
		d.waitForTitle("(paused)")
		d.do("key", "ctrl+k")
		d.waitFor("the autosave", func() bool {
			written, _ := filepath.Glob(filepath.Join(config, "admmlab/windows/*/*.toml"))
			return len(written) == i+1
		})
		windows = append(windows, d)
	}
	offered := func() (titles []string) {
		session := state.New(uitest.Plan(t, uitest.Orbit, 1))
		defer session.Close()
		store := state.OpenStore(filepath.Join(config, "admmlab"))
		for _, work := range state.NewAutosave(store, session.Document).Earlier() {
			titles = append(titles, work.Title)
		}
		return titles
	}
	if titles := offered(); titles != nil {
		t.Errorf("%q are on offer while their windows are open", titles)
	}
	_ = windows[0].program.Process.Kill() // the wait below would notice a failure
	<-windows[0].exited
	windows[1].quit()
	if titles := offered(); !slices.Equal(titles, []string{"Three blocks diverge", "Saddle in the plane"}) {
		t.Errorf("%q are on offer", titles)
	}
}
