package widgets

import (
	"regexp"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// Dialogs are those of one window. Escape closes the topmost.
type Dialogs struct {
	Window fyne.Window
	open   []*Dialog // the topmost last
}

// A Dialog is one that is open, or was.
type Dialog struct {
	*dialog.CustomDialog
	Buttons []*widget.Button // the first only closes it
}

// An Action is a button of a dialog. The dialog closes before it is done.
type Action struct {
	Label string
	Do    func()
}

// Top returns the topmost dialog, or nil.
func (d *Dialogs) Top() *Dialog {
	if len(d.open) == 0 {
		return nil
	}
	return d.open[len(d.open)-1]
}

// Show takes a size in ems, which it cuts down to fit the window. The last action is the main one.
func (d *Dialogs) Show(
	title string, content fyne.CanvasObject, ems fyne.Size, dismiss string, actions ...Action,
) *Dialog {
	shown := &Dialog{CustomDialog: dialog.NewCustomWithoutButtons(title, content, d.Window)}
	var row []fyne.CanvasObject
	for i, a := range append([]Action{{dismiss, func() {}}}, actions...) {
		button := widget.NewButton(a.Label, func() {
			shown.Hide()
			a.Do()
		})
		if i > 0 && i == len(actions) {
			button.Importance = widget.HighImportance
		}
		shown.Buttons, row = append(shown.Buttons, button), append(row, button)
	}
	shown.SetButtons(row)
	d.open = append(d.open, shown)
	shown.SetOnClosed(func() { d.open = slices.DeleteFunc(d.open, func(other *Dialog) bool { return other == shown }) })
	size := fyne.NewSize(ems.Width*theme.TextSize(), ems.Height*theme.TextSize())
	shown.Resize(size.Min(d.Window.Canvas().Size().SubtractWidthHeight(30, 50)))
	shown.Show()
	return shown
}

// Ask shows a question, or with no actions, a message.
func (d *Dialogs) Ask(title, question string, actions ...Action) {
	dismiss := "Cancel"
	if actions == nil {
		dismiss = "Close"
	}
	text := container.NewVScroll(Prose(question, Foreground, false))
	d.Show(title, text, fyne.NewSize(48, 14+float32(len(question)/70)), dismiss, actions...)
}

// Complain shows an error about a file, if there is one.
func (d *Dialogs) Complain(err error) {
	if err != nil {
		d.Ask("That did not work", WithoutFlags(err))
	}
}

var flagAside = regexp.MustCompile(` \(--[a-z-]+\)`)

// WithoutFlags returns an error as a sentence, without its hints for the command line.
func WithoutFlags(err error) string { return flagAside.ReplaceAllString(err.Error(), "") + "." }
