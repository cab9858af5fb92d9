package banner

import (
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/ui/internal/state"
	"admmlab/ui/internal/uitest"
)

type window struct{ showsEigenvalues bool }

func (*window) LookUp(string)                  {}
func (*window) ShowCure()                      {}
func (w *window) ShowEigenvalues(visible bool) { w.showsEigenvalues = visible }

func open(t *testing.T, setup scenarios.Setup, pauseAt int) (*uitest.Bench, *Banner) {
	b := uitest.Open(t, setup, pauseAt)
	banner := New(b.LiveRun, b.Studies, &window{})
	b.Show(banner.Content, fyne.NewSize(900, 60), func(news state.News) { banner.Tick(news) })
	return b, banner
}

func TestTheNewcomersStory(t *testing.T) {
	b, banner := open(t, scenarios.Opening(), 300)
	b.Until(banner.button.Visible)
	if !strings.Contains(banner.headline.String(), "Oscillating") || banner.button.Text != "Lower β to 0.1" {
		t.Fatalf("the banner says %q and offers %q", banner.headline, banner.button.Text)
	}
	test.Tap(banner.button)
	frame := b.AwaitStop()
	if !strings.Contains(banner.detail.String(), "5 nonzeros, exactly the true ones") || banner.button.Visible() {
		t.Errorf("the banner says %q", banner.detail)
	}
	if !frame.Finished || frame.Settings.Get(engine.Beta) != 0.1 || len(frame.Marks) != 1 {
		t.Errorf("%v, with marks %v", frame.Settings.Assignments(), frame.Marks)
	}
}
