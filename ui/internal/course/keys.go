package course

import (
	"strconv"

	"fyne.io/fyne/v2"
)

// This file runs the course from the keyboard, or from a clicker, which has only PageDown and PageUp.

// TypedKey reports whether the key was one of the course's.
func (c *Course) TypedKey(key fyne.KeyName) (used bool) {
	if !c.IsOpen() {
		return c.keyInList(key)
	}
	switch t := c.tutor; key {
	case fyne.KeyPageDown:
		c.goOn()
	case fyne.KeyPageUp:
		c.goBack()
	case fyne.KeyHome:
		c.ShowList()
	case fyne.KeyUp, fyne.KeyDown:
		c.scroll.ScrollToOffset(c.scroll.Offset.AddXY(0, direction(key)*c.scroll.Size().Height/2))
	default:
		number, _ := strconv.Atoi(string(key))
		if t.phase != predicting || number < 1 || number > len(t.Choices) {
			return false
		}
		t.choice = number - 1
	}
	return true
}

func direction(key fyne.KeyName) float32 {
	if key == fyne.KeyUp || key == fyne.KeyPageUp {
		return -1
	}
	return 1
}

// goOn does whatever comes next: it passes over the question, does the task, hurries the run, or turns the page.
func (c *Course) goOn() {
	switch t := c.tutor; {
	case t.isOver(), t.phase == strayed:
		c.onNext()
	case t.phase == predicting:
		t.passedOver = true
		if t.Question == "" {
			t.demonstrate()
		}
	case t.phase == acting:
		t.demonstrate()
	case t.phase == watching:
		t.hurry()
	}
}

func (c *Course) keyInList(key fyne.KeyName) (used bool) {
	switch key {
	case fyne.KeyPageDown, fyne.KeyReturn, fyne.KeyEnter:
		c.Begin(c.all[c.cursor])
	case fyne.KeyUp, fyne.KeyDown, fyne.KeyPageUp:
		c.cursor = min(max(c.cursor+int(direction(key)), 0), len(c.all)-1)
		c.showList()
	default:
		return false
	}
	return true
}
