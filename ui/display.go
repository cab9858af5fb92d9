package ui

import (
	"cmp"
	"errors"
	"fmt"
	"image"
	"io"
	"log"
	"math"
	"os"

	"fyne.io/fyne/v2"
	"github.com/go-gl/glfw/v3.3/glfw"

	"admmlab/ui/internal/desktop"
)

const withoutWindow = "The run command needs none; try: admmlab run l0-regression --at 300:beta=0.1 --plot story.png"

var (
	errNoDisplay = errors.New("there is no display to open the window on. " + withoutWindow)
	errNoOpenGL  = errors.New("the window needs a graphics driver with OpenGL 2.1. " + withoutWindow)
)

// usualSize is that of the first window, where there is room.
var usualSize = fyne.NewSize(1280, 800)

// bannerGrowth is what a long verdict adds to the least height of a narrow window.
const bannerGrowth = 80

// A display is what must be known of the screens to fit a window on one.
type display struct{ border desktop.Border }

// probeDisplay returns an error if there is no screen. Only trying tells: DISPLAY may name a server that has gone.
func probeDisplay() (d display, err error) {
	// GLFW logs a failed start, and panics at the next call.
	defer log.SetOutput(log.Writer())
	log.SetOutput(io.Discard)
	defer func() {
		if recover() != nil {
			err = errNoDisplay
		}
	}()
	glfw.InitHint(glfw.CocoaChdirResources, glfw.False) // or on macOS it changes the working folder to the bundle's
	if glfw.Init() != nil || glfw.GetPrimaryMonitor() == nil {
		return d, errNoDisplay
	}
	return display{border: measureBorder()}, nil
}

// measureBorder uses a hidden window, for which GLFW waits until the window manager has answered.
func measureBorder() (b desktop.Border) {
	defer glfw.DefaultWindowHints()
	glfw.WindowHint(glfw.Visible, glfw.False)
	glfw.WindowHint(glfw.ClientAPI, glfw.NoAPI)
	if hidden, err := glfw.CreateWindow(200, 200, "", nil, nil); err == nil {
		b.Left, b.Top, b.Right, b.Bottom = hidden.GetFrameSize()
		hidden.Destroy()
	}
	return b
}

// roomAt returns what a window's content may cover of the screen that has a point, or else of the main screen.
func (d display) roomAt(point image.Point) image.Rectangle {
	chosen := glfw.GetPrimaryMonitor()
	for _, monitor := range glfw.GetMonitors() {
		if point.In(workArea(monitor)) {
			chosen = monitor
		}
	}
	return d.border.Inside(workArea(chosen))
}

func workArea(monitor *glfw.Monitor) image.Rectangle {
	x, y, width, height := monitor.GetWorkarea()
	return image.Rect(x, y, x+width, y+height)
}

// show opens a window at about the size that fit will give it, and returns GLFW's side of it.
// Fyne itself can only centre a window on the whole screen, taskbar included.
func (d display) show(window fyne.Window) (native *glfw.Window, err error) {
	room := d.border.Inside(workArea(glfw.GetPrimaryMonitor()))
	window.Resize(usualSize.Min(fyne.NewSize(float32(room.Dx()), float32(room.Dy()))))
	window.Show()
	if drawable, ok := window.(interface{ RunWithContext(func()) }); ok {
		drawable.RunWithContext(func() { native = glfw.GetCurrentContext() })
	}
	if native == nil { // Fyne would only log it, and then run for ever with no window
		return nil, errNoOpenGL
	}
	return native, nil
}

// fit brings a window within the work area of its screen. Fyne must have started.
func (d display) fit(app fyne.App, window fyne.Window, native *glfw.Window) {
	corner := image.Pt(native.GetPos())
	room := d.roomAt(corner.Add(image.Pt(native.GetSize()).Div(2)))
	canvas := window.Canvas()
	inPixels := func(size fyne.Size) image.Point {
		up := func(length float32) int { return int(math.Ceil(float64(length * canvas.Scale()))) }
		return image.Pt(up(size.Width), up(size.Height))
	}
	menuHeight := canvas.Content().Position().Y
	least := canvas.Content().MinSize().AddWidthHeight(0, menuHeight)
	needed := inPixels(least.AddWidthHeight(0, bannerGrowth))
	lowerScale(app, desktop.FitScale(canvas.Scale(), room.Size(), needed)/canvas.Scale())
	content := desktop.Fit(image.Rectangle{Min: corner, Max: corner.Add(inPixels(usualSize))}, room, inPixels(least))
	size := fyne.NewSize(float32(content.Dx())/canvas.Scale(), float32(content.Dy())/canvas.Scale())
	if canvas.Scale() != 1 {
		size = size.SubtractWidthHeight(2, 2) // Fyne rounds up, on the way to pixels and again on the way back
	}
	window.Resize(size)
	if content.Min != corner {
		native.SetPos(content.Min.X, content.Min.Y)
	}
}

// lowerScale multiplies Fyne's scale by a factor, unless the user has set one in FYNE_SCALE.
func lowerScale(app fyne.App, factor float32) {
	if factor == 1 || os.Getenv("FYNE_SCALE") != "" {
		return
	}
	settings := app.Settings()
	os.Setenv("FYNE_SCALE", fmt.Sprint(factor*cmp.Or(settings.Scale(), 1)))
	settings.SetTheme(settings.Theme()) // which has Fyne read it again
}
