package plots

import (
	"fyne.io/fyne/v2"

	"admmlab/ui/chart"
)

const gap = 4

// MinSize implements fyne.Layout.
func (p *Plots) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.NewSize(200, 280) }

// place keeps to whole numbers, so that the plots stay on the pixel grid, and sharp.
func place(object fyne.CanvasObject, x, y, width, height float32) {
	object.Move(fyne.NewPos(float32(int(x)), float32(int(y))))
	object.Resize(fyne.NewSize(float32(int(width)), float32(int(height))))
}

// Layout implements fyne.Layout.
func (p *Plots) Layout(_ []fyne.CanvasObject, size fyne.Size) {
	if control := p.clip.content; control.Visible() {
		size.Height -= control.MinSize().Height
		width := min(max(size.Width/2, 2*control.MinSize().Width), size.Width)
		place(control, size.Width-width, size.Height, width, control.MinSize().Height)
	}
	switch {
	case p.showsLower():
		height := 0.42 * size.Height
		place(p.lower, 0, height+gap, size.Width, size.Height-height-gap)
		size.Height = height
	case p.ShowsFormulas():
		size = p.placeFormulas(size)
	}
	places := p.places()
	if len(places) == 4 && p.run.Instance().Enlarged {
		p.placeUnderPicture(places, size)
		return
	}
	columns, rows := min(len(places), 2), (len(places)+1)/2
	if len(places) == 2 && size.Width < 1.3*size.Height {
		columns, rows = 1, 2
	}
	width, height := (size.Width+gap)/float32(columns), (size.Height+gap)/float32(rows)
	for i, at := range places {
		place(p.views[at], float32(i%columns)*width, float32(i/columns)*height, width-gap, height-gap)
	}
}

// placeUnderPicture gives most of the room to the last of four places, and puts the others in a row below it.
func (p *Plots) placeUnderPicture(places []chart.Panel, size fyne.Size) {
	height, width := 0.64*size.Height, (size.Width+gap)/3
	place(p.views[places[3]], 0, 0, size.Width, height)
	for i, at := range places[:3] {
		place(p.views[at], float32(i)*width, height+gap, width-gap, size.Height-height-gap)
	}
}

// placeFormulas puts the formulas beside the plots if there is the width, or else below, and returns what is left.
func (p *Plots) placeFormulas(size fyne.Size) fyne.Size {
	if size.Width > 1.5*size.Height {
		width := 0.54 * size.Width
		place(p.formulas, width+gap, 0, size.Width-width-gap, size.Height)
		return fyne.NewSize(width, size.Height)
	}
	height := min(p.formulasHeight(size.Width), 0.45*size.Height)
	place(p.formulas, 0, size.Height-height, size.Width, height)
	return fyne.NewSize(size.Width, size.Height-height-gap)
}
