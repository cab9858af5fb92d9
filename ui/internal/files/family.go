package files

import (
	"context"
	"path/filepath"

	"fyne.io/fyne/v2"

	"admmlab/scenarios"
	"admmlab/scenarios/study"
	"admmlab/ui/internal/state"
)

// ChooseInstances asks for a folder, and opens each file in it as an instance.
func (f *Files) ChooseInstances() { f.chooseFolder(f.OpenInstances) }

// OpenInstances takes each file in a folder as one instance of a family. If the problem on show is a text with data,
// they are other data for that.
func (f *Files) OpenInstances(folder string) {
	var setup scenarios.Setup
	if now := f.run.Experiment(); now.Text != "" && len(now.Data) > 0 {
		setup = scenarios.Setup{Scenario: now.Scenario.ID, Text: now.Text}
	}
	read := func(ctx context.Context) (*study.Family, error) {
		family, err := study.OverFolder(ctx, folder, setup, scenarios.Request{}, func(int) {})
		if err != nil {
			return nil, err
		}
		first, err := family.First(ctx)
		return family.LedBy(first.Experiment), err
	}
	state.Enqueue(f.jobs, "Reading the instances in "+filepath.Base(folder), read, func(family *study.Family) {
		f.document.OpenFamily(family, family.Lead)
	})
}

// CopyAsOSQP puts on the clipboard the settings under which OSQP takes the iterations that the run does.
func (f *Files) CopyAsOSQP() {
	settings, err := study.ForOSQP(f.run.Settings(), f.run.Experiment().Iterations)
	if err != nil {
		f.note.Refuse(err)
		return
	}
	fyne.CurrentApp().Clipboard().SetContent(settings.String())
	f.note.Announce("The keyword arguments for OSQP's setup are on the clipboard.")
}
