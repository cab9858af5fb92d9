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
	dialog.Dialog
	Buttons []*widget.Button // the first only closes it
	overlay fyne.CanvasObject
}

// An Action is a button of a dialog. The dialog closes before it is done.
type Action struct {
	Label string
	Do    func()
}

// Top returns the topmost dialog, or nil.
func (d *Dialogs) Top() *Dialog {
	overlays := d.Window.Canvas().Overlays().List()
	d.open = slices.DeleteFunc(d.open, func(shown *Dialog) bool { return !slices.Contains(overlays, shown.overlay) })
	if len(d.open) == 0 {
		return nil
	}
	return d.open[len(d.open)-1]
}

// Show takes a size in ems, which it cuts down to fit the window. The last action is the main one.
func (d *Dialogs) Show(
	title string, content fyne.CanvasObject, ems fyne.Size, dismiss string, actions ...Action,
) *Dialog {
	custom := dialog.NewCustomWithoutButtons(title, content, d.Window)
	shown := &Dialog{Dialog: custom}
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
	custom.SetButtons(row)
	size := fyne.NewSize(ems.Width*theme.TextSize(), ems.Height*theme.TextSize())
	shown.Resize(size.Min(d.Window.Canvas().Size().SubtractWidthHeight(30, 50)))
	d.show(shown)
	return shown
}

// ShowBuiltIn shows one of Fyne's own dialogs.
func (d *Dialogs) ShowBuiltIn(own dialog.Dialog) { d.show(&Dialog{Dialog: own}) }

func (d *Dialogs) show(shown *Dialog) {
	shown.Show()
	shown.overlay, d.open = d.Window.Canvas().Overlays().Top(), append(d.open, shown)
}

// CloseTop closes the topmost dialog, unless a list or a menu is open over it. It reports whether it has.
func (d *Dialogs) CloseTop() bool {
	top := d.Top()
	if top == nil || top.overlay != d.Window.Canvas().Overlays().Top() {
		return false
	}
	top.Hide()
	return true
}

// Ask shows a question, or with no actions, a message.
func (d *Dialogs) Ask(title, question string, actions ...Action) *Dialog {
	dismiss := "Cancel"
	if actions == nil {
		dismiss = "Close"
	}
	text := container.NewVScroll(Prose(question, Foreground, false))
	return d.Show(title, text, fyne.NewSize(48, 14+float32(len(question)/70)), dismiss, actions...)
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
