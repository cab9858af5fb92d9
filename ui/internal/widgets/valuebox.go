package widgets

// ValueBox is where a value is typed. Enter, or leaving the box, submits it;
// Escape restores it. The box only displays the value, and may round it.
type ValueBox struct {
	Entry
	shown  string
	submit func(text string) (accepted bool)
}

// NewValueBox keeps the keyboard for as long as submit refuses the text.
func NewValueBox(submit func(text string) bool, escape func()) *ValueBox {
	b := &ValueBox{submit: submit}
	b.ExtendBaseWidget(b)
	b.OnEscape = func() {
		b.leave()
		escape()
	}
	b.OnSubmitted = func(text string) {
		if text == b.shown || b.submit(text) {
			b.leave()
		}
	}
	return b
}

// Display shows a value. Whatever is being typed is left alone, unless the value has changed.
func (b *ValueBox) Display(text string) {
	if text != b.shown {
		b.shown = text
		b.SetText(text)
	}
}

func (b *ValueBox) leave() {
	b.SetText(b.shown)
	Unfocus(b)
}

func (b *ValueBox) FocusLost() {
	b.Entry.FocusLost()
	if b.Text != b.shown {
		b.submit(b.Text)
		b.SetText(b.shown)
	}
}
