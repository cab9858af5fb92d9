// Package ui is the desktop window.
//
// Everything here runs on Fyne's own goroutine. Once a frame the window pulls the
// newest state from the engine; nothing is ever pushed at it, so a fast solver
// cannot flood it, and nothing can arrive after it has closed.
package ui

import (
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/app"

	"admmlab/assets"
	"admmlab/scenarios"
	_ "admmlab/ui/internal/locale" // for its effect at start-up
)

// metadata repeats FyneApp.toml, which a plain go build does not read.
var metadata = fyne.AppMetadata{
	ID: "org.admmlab.ADMMLab", Name: "ADMM Lab", Version: "0.1.0", Build: 1,
	Icon:       fyne.NewStaticResource("icon.png", assets.Icon),
	Migrations: map[string]bool{"fyneDo": true},
}

// Open shows the window on a run, at a speed in iterations a second, and returns
// when it is closed. The run pauses at iteration pauseAt, unless that is 0. Open
// must be called from the main goroutine.
func Open(started *scenarios.Started, speed float64, pauseAt int) error {
	screen, err := probeDisplay()
	if err != nil {
		return err
	}
	// An app that is made without an ID keeps no preferences file; see lookFile.
	app.SetMetadata(fyne.AppMetadata{Name: metadata.Name, Migrations: metadata.Migrations})
	application := app.New()
	app.SetMetadata(metadata)

	l := newLab(application, newSession(started, speed, pauseAt), usualLookFile())
	defer l.close()
	l.window.Resize(screen.Min(fyne.NewSize(1280, 800)))

	ticker := fyne.NewAnimation(time.Hour, func(float32) { l.tick() })
	ticker.RepeatCount = fyne.AnimationRepeatForever
	application.Lifecycle().SetOnStarted(ticker.Start)
	l.window.ShowAndRun()
	return nil
}
