//go:build linux

package realwindow

import (
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"
	"time"
)

func TestDraggingBetaCuresTheFlickerAndClosingIsClean(t *testing.T) {
	d := open(t)
	d.waitForTitle("Oscillating")
	d.dragBeta(1, 0.41) // to β = 0.1
	d.do("key", "ctrl+Up", "ctrl+Up", "ctrl+Up")
	d.waitForTitle("Converged")
	time.Sleep(2 * time.Second) // so that the window has gone idle and stopped redrawing
	d.dragBeta(0.41, 1.02)
	d.waitForTitle("Oscillating")

	d.quit()
}

// Run it with a large -count on a busy machine to look for a rare hang.
func TestQuittingAtOnceIsClean(t *testing.T) { open(t).quit() }

func TestAScaledWindowFitsItsScreen(t *testing.T) {
	d := newDesktop(t, build(t))
	d.program.Env = append(d.program.Env, "FYNE_SCALE=1.2")
	d.launch()
	// A scaled window leaves a pixel or two for Fyne's rounding.
	fills := regexp.MustCompile(`\b(127[89]|1280)x(71[89]|720)\b`)
	d.waitFor("a window of the screen's size", func() bool {
		return fills.MatchString(d.do("getwindowgeometry", d.window))
	})
}

func TestNoDisplayGetsOnePlainMessage(t *testing.T) {
	program := build(t)
	for _, env := range [][]string{{"DISPLAY=", "LANG=C"}, {"DISPLAY=not-a-display", "LANG=C.UTF-8"}} {
		cmd := exec.Command(program)
		cmd.Env = append(os.Environ(), env...)
		out, _ := cmd.CombinedOutput()
		if code := cmd.ProcessState.ExitCode(); code != 1 {
			t.Errorf("%v: exit status %d, want 1", env, code)
		}
		if strings.Count(string(out), "\n") != 1 || !strings.Contains(string(out), "admmlab run") {
			t.Errorf("%v: want one line that points to run, got:\n%s", env, out)
		}
	}
}
