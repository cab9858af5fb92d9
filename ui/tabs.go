package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"admmlab/ui/internal/widgets"
)

type tab int

const (
	exploreTab tab = iota
	theoryTab
	compareTab
	mapTab
	lessonsTab
	galleryTab
	tabCount
)

var tabNames = [tabCount]string{"Explore", "Theory", "Compare", "Stability map", "Lessons", "Gallery"}

// tabStrip is the row of tabs, with tools at its right. Fyne's own has no room for those, nor for tabs that share
// a page.
type tabStrip struct {
	content  fyne.CanvasObject
	row      *fyne.Container
	markers  [tabCount]fyne.CanvasObject
	selected tab
}

func newTabStrip(choose func(tab), tools ...fyne.CanvasObject) *tabStrip {
	s, row := &tabStrip{}, container.NewHBox()
	for t := range tabCount {
		button := &widget.Button{Text: tabNames[t], Importance: widget.LowImportance, OnTapped: func() { choose(t) }}
		s.markers[t] = widgets.Themed(5, theme.ColorNameSelection)
		row.Add(container.NewStack(s.markers[t], button))
	}
	row.Objects = append(append(row.Objects, layout.NewSpacer()), tools...)
	s.content, s.row = container.NewHScroll(row), row
	return s
}

func (s *tabStrip) show(selected tab) {
	s.selected = selected
	for t, marker := range s.markers {
		widgets.SetVisible(marker, tab(t) == selected)
	}
}

// offer shows a tool that is wanted, if there is room for it. Each such tool is in a menu too.
func (s *tabStrip) offer(tool fyne.CanvasObject, wanted bool) {
	widgets.SetVisible(tool, wanted && s.hasRoomFor(tool))
}

func (s *tabStrip) hasRoomFor(tool fyne.CanvasObject) bool {
	needed := s.row.MinSize().Width
	if !tool.Visible() {
		needed += tool.MinSize().Width + theme.Padding()
	}
	return needed <= s.content.Size().Width
}
