package ui

import (
	"regexp"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// A modal is a dialog that Escape closes.
type modal struct {
	*dialog.CustomDialog
	buttons []*widget.Button // the first closes it
}

// An action is a button of a modal. The modal closes before it is done.
type action struct {
	label string
	do    func()
}

// showModal takes a size in ems, which it cuts down to fit the window. The last action is the main one.
func (l *lab) showModal(title string, content fyne.CanvasObject, width, height float32, dismiss string, actions ...action) *modal {
	m := &modal{CustomDialog: dialog.NewCustomWithoutButtons(title, content, l.window)}
	var row []fyne.CanvasObject
	for i, a := range append([]action{{dismiss, func() {}}}, actions...) {
		button := widget.NewButton(a.label, func() {
			m.Hide()
			a.do()
		})
		if i > 0 && i == len(actions) {
			button.Importance = widget.HighImportance
		}
		m.buttons, row = append(m.buttons, button), append(row, button)
	}
	m.SetButtons(row)
	l.modals = append(l.modals, m)
	m.SetOnClosed(func() { l.modals = slices.DeleteFunc(l.modals, func(other *modal) bool { return other == m }) })
	m.Resize(fyne.NewSize(width*theme.TextSize(), height*theme.TextSize()).Min(l.window.Canvas().Size().SubtractWidthHeight(30, 50)))
	m.Show()
	return m
}

func (l *lab) ask(title, question string, actions ...action) {
	text := newText(theme.SizeNameText, theme.ColorNameForeground)
	text.Wrapping = fyne.TextWrapWord
	text.set(question)
	dismiss := "Cancel"
	if actions == nil {
		dismiss = "Close"
	}
	l.showModal(title, container.NewVScroll(text.RichText), 48, 14+float32(len(question)/70), dismiss, actions...)
}

// complain shows an error about a file, if there is one.
func (l *lab) complain(err error) {
	if err != nil {
		l.ask("That did not work", withoutFlags(err))
	}
}

var flagAside = regexp.MustCompile(` \(--[a-z-]+\)`)

// withoutFlags returns an error as a sentence, without its hints for the command line.
func withoutFlags(err error) string { return flagAside.ReplaceAllString(err.Error(), "") + "." }

// A modalEntry passes on Escape, which an entry that has the keyboard would otherwise swallow.
type modalEntry struct {
	widget.Entry
	lab *lab
}

func (l *lab) newModalEntry() *modalEntry {
	e := &modalEntry{lab: l}
	e.Wrapping = fyne.TextWrap(fyne.TextTruncateClip)
	e.ExtendBaseWidget(e)
	return e
}

func (e *modalEntry) TypedKey(event *fyne.KeyEvent) {
	if event.Name == fyne.KeyEscape {
		e.lab.typedKey(event)
	} else {
		e.Entry.TypedKey(event)
	}
}
