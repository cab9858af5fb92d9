// Package banner gives the verdict, the figures behind it, and what to try.
package banner

import (
	"image/color"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/ui/internal/state"
	"admmlab/ui/internal/widgets"
)

// A Banner is the strip above the plots.
type Banner struct {
	Content fyne.CanvasObject
	run     *state.LiveRun
	studies *state.Studies
	window  Window

	row      *fyne.Container
	backdrop *widgets.Backdrop
	headline widgets.Text
	detail   widgets.Text
	button   *widget.Button
	why      *widget.Button
	explains bool             // whether the words answer "Why?", in place of the figures
	offer    *scenarios.Offer // what the button does, or nil

	described   *engine.Frame // the frame that the words describe
	describedAt time.Time
}

// A Window is what the banner needs of the window around it.
type Window interface {
	LookUp(term string)
	// ShowCure is called once an offer has been accepted.
	ShowCure()
	ShowEigenvalues(visible bool)
}

// New returns the banner with no words yet.
func New(run *state.LiveRun, studies *state.Studies, window Window) *Banner {
	b := &Banner{
		run: run, studies: studies, window: window,
		headline: widgets.NewText(theme.SizeNameText, theme.ColorNamePrimary).Bold(),
		detail:   widgets.NewText(theme.SizeNameText, theme.ColorNameForeground),
	}
	b.button = widget.NewButton("", b.AcceptOffer)
	b.why = widget.NewButton("Why?", b.ToggleWhy)
	b.detail.Wrapping = fyne.TextWrapWord
	b.button.Importance = widget.HighImportance
	b.backdrop = widgets.NewBackdrop(6, func() color.Color {
		tint := color.NRGBAModel.Convert(theme.Color(b.headline.Colour())).(color.NRGBA)
		tint.A = 0x20
		return tint
	})
	centred := func(object fyne.CanvasObject) fyne.CanvasObject {
		return widgets.Stacked(0, layout.NewSpacer(), object, layout.NewSpacer())
	}
	headline := widgets.NewTappable(b.headline.RichText, func() {
		window.LookUp(strings.TrimPrefix(b.headline.String(), "● "))
	})
	buttons := container.NewHBox(b.why, b.button)
	b.row = container.NewBorder(nil, nil, centred(headline), centred(buttons), centred(b.detail.RichText))
	b.Content = container.NewStack(b.backdrop, widgets.Padded(0, 0, 6, 8, widgets.WithLines(2, b.row)))
	return b
}

// wordsInterval paces the figures, which cannot be read at the plots' rate.
const wordsInterval = 120 * time.Millisecond

// Tick returns the verdict for the window's title, or "" if it is not yet time for new words.
func (b *Banner) Tick(news state.News) (verdict string) {
	frame := b.run.Frame()
	if news.Loaded && b.explains {
		b.ToggleWhy()
	}
	if !news.Reword && !b.needsWords(frame) {
		return ""
	}
	b.described, b.describedAt = frame, time.Now()
	report := b.studies.Report()
	if b.explains {
		report = b.withExplanation(report)
	}
	if frame.Playing && frame.Iteration == 0 && !b.explains { // which lasts some seconds on a large problem
		report.Headline, report.Detail = "Running", "The first iteration is under way."
	}
	verdict = report.Headline
	if !frame.Playing && !frame.Finished {
		verdict += " (paused)"
		report = report.Halted("Paused")
	}
	b.show(report)
	return verdict
}

func (b *Banner) needsWords(frame *engine.Frame) bool {
	old := b.described
	if old == nil || old == frame {
		return old == nil
	}
	settled := !frame.Playing || !old.Playing || frame.Finished
	changed := frame.Verdict.Status != old.Verdict.Status || !frame.Settings.Equal(old.Settings)
	return settled || changed || time.Since(b.describedAt) >= wordsInterval
}

// AcceptOffer makes the change that the banner offers, if it offers one.
func (b *Banner) AcceptOffer() {
	if b.offer != nil && b.run.SetAll(b.offer.Settings, b.offer.Restarts) == nil {
		b.run.SetPlaying(true)
		b.window.ShowCure()
	}
}

// ToggleWhy puts the explanation in place of the run's figures, with its eigenvalues among the plots; or goes back.
func (b *Banner) ToggleWhy() {
	b.explains, b.described = !b.explains, nil
	b.why.SetText("Why?")
	if b.explains {
		b.why.SetText("Back")
	}
	b.window.ShowEigenvalues(b.explains)
}

// Explains reports whether the banner is answering "Why?".
func (b *Banner) Explains() bool { return b.explains }

func (b *Banner) withExplanation(report scenarios.Report) scenarios.Report {
	report.Answer = ""
	report.Detail, report.Advice = "Looking for the solution, to see how it responds to a disturbance…", ""
	if e := b.studies.Explanation(); e != nil {
		report.Detail = e.Why(b.described.Snapshot)
	}
	return report
}

func (b *Banner) show(report scenarios.Report) {
	colour := verdictColour(report)
	if colour != b.headline.Colour() {
		defer b.backdrop.Refresh()
	}
	b.headline.SetIn(colour, "● "+report.Headline)
	b.detail.Set(strings.TrimSpace(report.OfTheRun() + "\n" + report.Answer))
	b.offer = report.Offer
	if b.offer != nil && b.button.Text != widgets.Capitalised(b.offer.Label) {
		b.button.SetText(widgets.Capitalised(b.offer.Label))
	}
	widgets.SetVisible(b.button, b.offer != nil)
	widgets.SetVisible(b.why, !b.studies.IsAsking())
	widgets.Relayout(b.row)
}

func verdictColour(report scenarios.Report) fyne.ThemeColorName {
	switch {
	case report.Headline == "Diverging":
		return theme.ColorNameWarning
	case report.Status == engine.Undecided:
		return theme.ColorNamePrimary
	case report.Status == engine.Diverged:
		return theme.ColorNameError
	case report.Status == engine.Converged && report.Caveat == "":
		return theme.ColorNameSuccess
	}
	return theme.ColorNameWarning
}
