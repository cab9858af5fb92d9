//go:build linux

package realwindow

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"image/png"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"
)

// timeout is long, since it serves only to stop a test that hangs; nothing here asserts a speed.
const timeout = 2 * time.Minute

// A desktop is the program running on a display of its own.
type desktop struct {
	testing.TB
	frames  string // the folder of the display's frame buffer
	env     []string
	program *exec.Cmd
	log     bytes.Buffer
	window  string
	exited  chan error // gives the program's exit, and is then closed
}

// built is the folder of the program, which all the tests share.
var built string

var compile = sync.OnceValues(func() ([]byte, error) {
	return exec.Command("go", "build", "-ldflags=-w", "-o", filepath.Join(built, "admmlab"), "admmlab").CombinedOutput()
})

func TestMain(m *testing.M) {
	var err error
	if built, err = os.MkdirTemp("", "admmlab"); err != nil {
		panic(err)
	}
	defer os.RemoveAll(built)
	m.Run()
}

func build(tb testing.TB) (program string) {
	if out, err := compile(); err != nil {
		tb.Fatalf("building: %v\n%s", err, out)
	}
	return filepath.Join(built, "admmlab")
}

// newDesktop returns a display, with a program ready to start on it.
func newDesktop(tb testing.TB, program string, args ...string) *desktop {
	for _, tool := range []string{"Xvfb", "xdotool"} {
		if _, err := exec.LookPath(tool); err != nil {
			if os.Getenv("CI") != "" {
				tb.Fatal(err)
			}
			tb.Skipf("%s is not installed; make test installs it", tool)
		}
	}
	dir := tb.TempDir()
	d := &desktop{TB: tb, frames: memoryFolder(tb), program: exec.Command(program, args...)}
	d.env = append(os.Environ(), "DISPLAY=:"+d.startDisplay(),
		"HOME="+dir, "XDG_CONFIG_HOME="+dir, "XDG_CACHE_HOME="+dir, "LANG=C.UTF-8", "FYNE_SCALE=1")
	d.program.Env, d.program.Stdout, d.program.Stderr = d.env, &d.log, &d.log
	return d
}

func open(tb testing.TB, args ...string) *desktop {
	d := newDesktop(tb, build(tb), args...)
	d.launch()
	return d
}

func (d *desktop) startProgram() {
	if err := d.program.Start(); err != nil {
		d.Fatal(err)
	}
	d.exited = make(chan error, 1)
	go func() {
		d.exited <- d.program.Wait()
		close(d.exited)
	}()
	d.Cleanup(func() {
		if d.Failed() {
			d.keepEvidence()
		}
		_ = d.program.Process.Kill() // it may have exited
		<-d.exited
	})
}

// keepEvidence writes a screenshot and the goroutines' stacks to a folder that outlives the test.
func (d *desktop) keepEvidence() {
	var screenshot bytes.Buffer
	err := png.Encode(&screenshot, d.screen().image())
	_ = d.program.Process.Signal(syscall.SIGQUIT) // on which Go prints the stacks, and exits
	defer time.AfterFunc(timeout, func() { _ = d.program.Process.Kill() }).Stop()
	<-d.exited
	folder, folderErr := os.MkdirTemp("", "admmlab-failure")
	if err = cmp.Or(err, folderErr); err == nil {
		err = errors.Join(os.WriteFile(filepath.Join(folder, "screen.png"), screenshot.Bytes(), 0o600),
			os.WriteFile(filepath.Join(folder, "log.txt"), d.log.Bytes(), 0o600))
	}
	d.Logf("the screen and the log are in %s (%v). The log:\n%s", folder, err, &d.log)
}

func (d *desktop) launch() {
	d.startProgram()
	d.waitFor("the window", func() bool {
		d.window, _ = d.try("search", "--onlyvisible", "--name", "ADMM Lab")
		return d.window != ""
	})
	d.do("windowmove", d.window, "0", "0", "windowfocus", "--sync", d.window)
}

// memoryFolder is on no disk if possible, since Xvfb syncs its frame buffer at every frame.
func memoryFolder(tb testing.TB) string {
	dir, err := os.MkdirTemp("/dev/shm", "admmlab")
	if err != nil {
		return tb.TempDir()
	}
	tb.Cleanup(func() { os.RemoveAll(dir) })
	return dir
}

// startDisplay returns the number of a new 1280×720 display.
func (d *desktop) startDisplay() string {
	server := exec.Command("Xvfb", "-displayfd", "1", "-screen", "0", "1280x720x24",
		"-nolisten", "tcp", "-noreset", "-fbdir", d.frames)
	out, err := server.StdoutPipe()
	if err != nil {
		d.Fatal(err)
	}
	d.start(server)
	number, err := bufio.NewReader(out).ReadString('\n')
	if err != nil {
		d.Fatalf("Xvfb did not start: %v", err)
	}
	return strings.TrimSpace(number)
}

func (d *desktop) start(cmd *exec.Cmd) {
	if err := cmd.Start(); err != nil {
		d.Fatal(err)
	}
	d.Cleanup(func() {
		if cmd.Process.Signal(os.Interrupt) == nil {
			defer time.AfterFunc(5*time.Second, func() { _ = cmd.Process.Kill() }).Stop()
			_ = cmd.Wait() // it was told to stop, so its status says nothing
		}
	})
}

func (d *desktop) try(args ...string) (string, error) {
	cmd := exec.Command("xdotool", args...)
	cmd.Env = d.env
	out, err := cmd.Output()
	return strings.TrimSpace(string(out)), err
}

func (d *desktop) do(args ...string) string {
	d.Helper()
	out, err := d.try(args...)
	if err != nil {
		d.Fatalf("xdotool %v: %v", args, err)
	}
	return out
}

func (d *desktop) waitFor(what string, done func() bool) {
	d.Helper()
	for deadline := time.Now().Add(timeout); !done(); time.Sleep(50 * time.Millisecond) {
		if time.Now().After(deadline) {
			d.Fatalf("gave up waiting for %s", what)
		}
	}
}

// waitForTitle waits on the window's title, which ends with the verdict.
func (d *desktop) waitForTitle(ending string) {
	d.Helper()
	d.waitFor("a title that ends in "+ending, func() bool {
		return strings.HasSuffix(d.do("getwindowname", d.window), ending)
	})
}

// quit demands a clean exit, with nothing in the log.
func (d *desktop) quit() {
	d.Helper()
	d.do("key", "ctrl+q")
	d.awaitCleanExit()
}

func (d *desktop) awaitCleanExit() {
	d.Helper()
	select {
	case err := <-d.exited:
		if err != nil || d.log.Len() > 0 {
			d.Errorf("the exit was not clean: %v", err)
		}
	case <-time.After(timeout):
		d.Fatal("the program is still running")
	}
}

// Where the β slider lies in a window of 1280×720.
const betaLeft, betaRight, betaY = 20, 287, 307

// pointAtBeta moves the pointer to a position, from 0 to 1, along the β slider.
func (d *desktop) pointAtBeta(position float64) {
	d.do("mousemove", fmt.Sprint(betaLeft+int(position*(betaRight-betaLeft))), fmt.Sprint(betaY), "sleep", "0.05")
}

func (d *desktop) dragBeta(from, to float64) {
	d.pointAtBeta(from)
	d.do("mousedown", "1")
	for i := 1; i <= 6; i++ {
		d.pointAtBeta(from + (to-from)*float64(i)/6)
	}
	d.do("mouseup", "1")
}
