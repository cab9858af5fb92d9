package cli

import (
	"errors"
	"runtime/debug"
	"strings"
	"testing"

	"admmlab/ui/internal/launch"
)

func TestOnlyTheWindowRunsOnTheCallersGoroutine(t *testing.T) {
	onCallers := func() bool { return strings.Contains(string(debug.Stack()), "testing.tRunner") }
	refusal := errors.New("no display")
	window := func(launch.Plan) error {
		if !onCallers() {
			t.Error("the window was opened on another goroutine")
		}
		return refusal
	}
	err := besideWindow(t.Context(), window, func(open Window) error {
		if onCallers() {
			t.Error("the command ran on the caller's goroutine")
		}
		return open(launch.Plan{})
	})
	if !errors.Is(err, refusal) {
		t.Errorf("got %v, want the window's error", err)
	}
}
