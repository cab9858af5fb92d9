package help

import (
	"strings"
	"sync"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"admmlab/assets"
	"admmlab/scenarios/lesson"
	"admmlab/ui/internal/widgets"
)

// Glossary returns the terms.
var Glossary = sync.OnceValue(func() lesson.Glossary { return lesson.ParseGlossary(assets.Glossary) })

// LookUp opens the glossary at the terms in some words, or whole if there are none.
func LookUp(dialogs *widgets.Dialogs, words string) {
	search, list := widgets.NewEntry(), container.NewVBox()
	search.PlaceHolder = "Search the glossary"
	search.OnChanged = func(query string) {
		list.RemoveAll()
		for _, term := range Glossary().Search(query) {
			heading := widgets.Prose(strings.Join(term.Names[:min(len(term.Names), 3)], ", "), widgets.Foreground, true)
			list.Add(widgets.Stacked(widgets.Tight, heading, widgets.Prose(term.Meaning, widgets.Foreground, false)))
		}
		if len(list.Objects) == 0 {
			list.Add(widgets.Caption("No entry mentions that."))
		}
	}
	search.Text = strings.ToLower(words)
	search.OnChanged(words)
	page := container.NewBorder(search, nil, nil, nil, container.NewVScroll(list))
	all := widgets.Action{Label: "All terms", Do: func() { LookUp(dialogs, "") }}
	dialogs.Show("Glossary", page, fyne.NewSize(46, 30), "Close", all)
	dialogs.Window.Canvas().Focus(search)
}
