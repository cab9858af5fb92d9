package ui

import (
	"admmlab/ui/internal/widgets"
)

// This file closes the window without losing anything.

// quit waits until every save and export has ended. If one fails, or has a question, the window stays open for the
// user to answer.
func (f *frame) quit() {
	if f.question != nil {
		f.question.Hide()
	}
	dialog := f.dialogs.Top()
	f.session.Jobs.AfterWrites(func() {
		if top := f.dialogs.Top(); top == nil || top == dialog {
			f.askAboutTexts()
		}
	})
}

func (f *frame) askAboutTexts() {
	const kept = " If you quit, the lab keeps it for at least two weeks, under File ▸ Reopen."
	document, leave := f.session.Document, widgets.Action{Label: "Quit without saving", Do: f.keepAndClose}
	switch aside := document.UnsavedAside(); {
	case document.HasUnsavedText():
		f.question = f.dialogs.Ask("Save your text before quitting?", "The text in the editor is not saved."+kept,
			leave, widgets.Action{Label: "Save", Do: func() { f.files.SaveThen(f.quit) }})
	case len(aside) > 0:
		show := func() {
			aside[0].Resume()
			f.ShowRun()
		}
		f.question = f.dialogs.Ask("Save your text before quitting?", "A text that you typed earlier is not saved."+kept,
			leave, widgets.Action{Label: "Show the text", Do: show})
	default:
		f.keepAndClose()
	}
}

func (f *frame) keepAndClose() { f.autosave.Finish(f.session.Jobs, f.closeUnless) }

func (f *frame) closeUnless(unkept error) {
	if unkept == nil {
		f.window.Close()
		return
	}
	f.question = f.dialogs.Ask("Quit without keeping your work?",
		"It could not be kept for next time: "+widgets.WithoutFlags(unkept),
		widgets.Action{Label: "Quit anyway", Do: f.window.Close}, widgets.Action{Label: "Save as…", Do: f.files.SaveAs})
}

// obeySignal closes the window at once. Nobody may be there to answer a question, so the autosave must do.
func (f *frame) obeySignal() {
	select {
	case <-f.ended:
		f.ended = nil
		f.window.Close()
	default:
	}
}
