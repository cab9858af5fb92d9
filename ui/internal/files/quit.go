package files

import (
	"admmlab/ui/internal/widgets"
)

// This file closes the window without losing anything.

// Quit waits until every save and export has ended. If one fails, or has a question, the window stays open for the
// user to answer.
func (f *Files) Quit() {
	if f.question != nil {
		f.question.Hide()
	}
	dialog := f.dialogs.Top()
	f.jobs.AfterWrites(func() {
		if top := f.dialogs.Top(); top == nil || top == dialog {
			f.askAboutTexts()
		}
	})
}

func (f *Files) askAboutTexts() {
	const kept = " If you quit, the lab keeps it for at least two weeks, under File ▸ Reopen."
	leave := widgets.Action{Label: "Quit without saving", Do: f.keepAndClose}
	switch aside := f.document.UnsavedAside(); {
	case f.document.HasUnsavedText():
		f.question = f.dialogs.Ask("Save your text before quitting?", "The text in the editor is not saved."+kept,
			leave, widgets.Action{Label: "Save", Do: func() { f.SaveThen(f.Quit) }})
	case len(aside) > 0:
		show := func() {
			aside[0].Resume()
			f.window.ShowRun()
		}
		f.question = f.dialogs.Ask("Save your text before quitting?",
			"A text that you typed earlier is not saved."+kept,
			leave, widgets.Action{Label: "Show the text", Do: show})
	default:
		f.keepAndClose()
	}
}

func (f *Files) keepAndClose() { f.Autosave.Finish(f.jobs, f.closeUnless) }

func (f *Files) closeUnless(unkept error) {
	if unkept == nil {
		f.dialogs.Window.Close()
		return
	}
	f.question = f.dialogs.Ask("Quit without keeping your work?",
		"It could not be kept for next time: "+widgets.WithoutFlags(unkept),
		widgets.Action{Label: "Quit anyway", Do: f.dialogs.Window.Close},
		widgets.Action{Label: "Save as…", Do: f.SaveAs})
}
