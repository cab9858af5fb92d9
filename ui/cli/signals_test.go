//go:build unix

package cli

import (
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

// signalWhen runs a command, and sends the process a signal once a condition holds.
func signalWhen(t *testing.T, line string, signal syscall.Signal, isReady func() bool) outcome {
	go func() {
		for !isReady() && t.Context().Err() == nil {
			time.Sleep(time.Millisecond)
		}
		_ = syscall.Kill(os.Getpid(), signal)
	}()
	return call(t.Context(), noWindow, line)
}

func hiddenFiles() []string {
	names, _ := filepath.Glob(".admmlab-*")
	return names
}

func TestASignalLeavesNoTemporaryFile(t *testing.T) {
	inFolder(t, nil)
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM} {
		out := signalWhen(t, "run saddle-2d --tol 0 --iters 2000000000 --save a.toml", signal,
			func() bool { return hiddenFiles() != nil })
		left, _ := os.ReadDir(".")
		if out.status != 1 || !strings.Contains(out.stderr, "interrupted") || len(left) > 0 {
			t.Errorf("%v: %+v, leaving %v", signal, out, left)
		}
	}
}

func TestAnInterruptEndsAWaitOnAPipe(t *testing.T) {
	inFolder(t, nil)
	if err := syscall.Mkfifo("pipe.csv", 0o600); err != nil {
		t.Fatal(err)
	}
	// Nothing reads the pipe, so the second output is never opened.
	out := signalWhen(t, "run saddle-2d --trace a.csv --solution pipe.csv", syscall.SIGINT,
		func() bool { return hiddenFiles() != nil })
	if out.status != 1 || !strings.Contains(out.stderr, "interrupted") || hiddenFiles() != nil {
		t.Errorf("%+v, leaving %v", out, hiddenFiles())
	}
}
