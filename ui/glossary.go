package ui

import (
	"strings"
	"sync"

	"fyne.io/fyne/v2/container"

	"admmlab/assets"
	"admmlab/scenarios/lesson"
)

var glossary = sync.OnceValue(func() lesson.Glossary { return lesson.ParseGlossary(assets.Glossary) })

// lookUp opens the glossary at the terms in some words, or whole if there are none.
func (l *lab) lookUp(words string) {
	search, list := l.newModalEntry(), container.NewVBox()
	search.PlaceHolder = "Search the glossary"
	search.OnChanged = func(query string) {
		list.RemoveAll()
		for _, term := range glossary().Search(query) {
			list.Add(container.New(tight, prose(strings.Join(term.Names[:min(len(term.Names), 3)], ", "), foreground, true), prose(term.Meaning, foreground, false)))
		}
		if len(list.Objects) == 0 {
			list.Add(caption("No entry mentions that."))
		}
	}
	search.Text = strings.ToLower(words)
	search.OnChanged(words)
	l.showModal("Glossary", container.NewBorder(search, nil, nil, nil, container.NewVScroll(list)), 46, 30, "Close", action{"All terms", func() { l.lookUp("") }})
	l.window.Canvas().Focus(search)
}
