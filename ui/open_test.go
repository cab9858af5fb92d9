package ui

import (
	"testing"

	"fyne.io/fyne/v2/test"
)

// This rests on methods that Fyne does not promise to keep, so it must be seen to fail when they go.
func TestFyneIsLeftNothingToDoAsItStops(t *testing.T) {
	application := test.NewTempApp(t)
	lifecycle := application.Lifecycle().(interface {
		SetOnStoppedHookExecuted(func())
		OnStopped() func()
	})
	lifecycle.SetOnStoppedHookExecuted(func() {})
	dropLastSave(application)
	if lifecycle.OnStopped() != nil {
		t.Error("Fyne would still queue a call")
	}
}
