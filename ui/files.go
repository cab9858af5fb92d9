package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/dialog"

	"admmlab/scenarios"
	"admmlab/scenarios/datafile"
)

func (l *lab) chooseFile() {
	chooser := dialog.NewFileOpen(func(file fyne.URIReadCloser, err error) {
		if l.sidebar.note.showRefusal(err); file != nil {
			file.Close()
			l.openFile(file.URI().Path())
		}
	}, l.window)
	chooser.Show()
	chooser.Resize(l.window.Canvas().Size().SubtractWidthHeight(240, 120))
}

func (l *lab) openFile(path string) {
	var e scenarios.Experiment
	grid, err := datafile.ReadCase(path)
	if err == nil {
		e, err = scenarios.Setup{Scenario: "pv-placement", Data: grid}.Resolve()
	}
	l.sidebar.loadAndPlay(e, nil, err)
}
