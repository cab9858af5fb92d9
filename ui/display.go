package ui

import (
	"errors"
	"io"
	"log"

	"fyne.io/fyne/v2"
	"github.com/go-gl/glfw/v3.3/glfw"
)

var errNoDisplay = errors.New("there is no display to open the window on. " +
	"The run command needs none; try: admmlab run l0-regression --at 300:beta=0.1 --plot story.png")

// probeDisplay returns the size of the screen, or an error if there is none.
// Only trying tells: DISPLAY may name a server that has gone.
func probeDisplay() (screen fyne.Size, err error) {
	// GLFW logs a failed start, and panics at the next call.
	defer log.SetOutput(log.Writer())
	log.SetOutput(io.Discard)
	defer func() {
		if recover() != nil {
			err = errNoDisplay
		}
	}()
	if glfw.Init() != nil {
		return screen, errNoDisplay
	}
	monitor := glfw.GetPrimaryMonitor()
	if monitor == nil {
		return screen, errNoDisplay
	}
	_, _, width, height := monitor.GetWorkarea()
	return fyne.NewSize(float32(width), float32(height)), nil
}
