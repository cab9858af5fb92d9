// Package ui is the desktop window.
//
// This package is the main window, which holds the parts under internal together. All of it runs on Fyne's own
// goroutine. On each tick the window pulls the newest state from the engine; nothing is ever pushed at it, so a fast
// solver cannot flood it, and nothing can arrive after it has closed.
package ui

import (
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/app"

	"admmlab/assets"
	"admmlab/ui/internal/launch"
	_ "admmlab/ui/internal/locale" // for its effect at start-up
	"admmlab/ui/internal/state"
)

// metadata repeats FyneApp.toml, which a plain go build does not read.
var metadata = fyne.AppMetadata{
	ID: "org.admmlab.ADMMLab", Name: "ADMM Lab", Version: launch.Version, Build: 1,
	Icon:       fyne.NewStaticResource("icon.png", assets.Icon),
	Migrations: map[string]bool{"fyneDo": true},
}

// A frame is held back this long at most for the run to answer an input, and for new eigenvalues. One that was drawn
// without them would delay them by about as much.
const answerWait, eigenvaluesWait = time.Second / 60, time.Second / 30

// Open shows the window, and returns when it is closed. It must be called from the main goroutine.
func Open(plan launch.Plan) error {
	screen, err := probeDisplay()
	if err != nil {
		return err
	}
	application := newApp()
	w := newMainWindow(application, plan, state.UsualFolder())
	defer w.close()
	native, err := screen.show(w.window)
	if err != nil {
		return err
	}

	var idle idleWait
	ticker := fyne.NewAnimation(time.Hour, func(float32) {
		idle.wait(w.isBusy, w.session.Studies.IsExplaining)
		w.session.Run.AwaitCommands(answerWait)
		w.tick()
		if w.session.Studies.AwaitExplanation(eigenvaluesWait) {
			w.tick()
		}
	})
	ticker.RepeatCount = fyne.AnimationRepeatForever
	application.Lifecycle().SetOnStarted(func() {
		screen.fit(application, w.window, native)
		w.takeKeysFirst(native)
		ticker.Start()
	})
	application.Run()
	return nil
}

// newApp returns an app without Fyne's preferences, in place of which there is state.Store.
func newApp() fyne.App {
	// It must be made without an ID. app.New would take one from any FyneApp.toml beside the program.
	app.SetMetadata(fyne.AppMetadata{Name: metadata.Name, Migrations: metadata.Migrations})
	application := app.NewWithID("")
	app.SetMetadata(metadata)

	dropLastSave(application)
	return application
}

// dropLastSave keeps Fyne 2.7 from queueing a save of its preferences for the main goroutine as its loop ends. If
// that call arrives just after the loop has emptied its queue, nothing answers it, and the program never exits.
func dropLastSave(application fyne.App) {
	if lifecycle, ok := application.Lifecycle().(interface{ SetOnStoppedHookExecuted(func()) }); ok {
		lifecycle.SetOnStoppedHookExecuted(nil)
	}
}
