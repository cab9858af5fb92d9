package widgets

import "fyne.io/fyne/v2/widget"

// ShowFamilyChoice makes a check box offer a family of some size, or hides it if that is 0.
func ShowFamilyChoice(check *widget.Check, size int, isOn bool) {
	if label := English.Sprintf("Over %d instances", size); check.Text != label || check.Checked != isOn {
		check.Text, check.Checked = label, isOn // without calling back
		check.Refresh()
	}
	SetVisible(check, size > 0)
}
