package plots

import "fyne.io/fyne/v2"

// MinSize implements fyne.Layout.
func (p *Plots) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.NewSize(460, 280) }

// Layout implements fyne.Layout. Whole numbers keep the plots on the pixel grid, and sharp.
func (p *Plots) Layout(_ []fyne.CanvasObject, size fyne.Size) {
	const gap = 4
	place := func(object fyne.CanvasObject, x, y, width, height float32) {
		object.Move(fyne.NewPos(float32(int(x)), float32(int(y))))
		object.Resize(fyne.NewSize(float32(int(width)), float32(int(height))))
	}
	if control := p.clip.content; control.Visible() {
		size.Height -= control.MinSize().Height
		place(control, size.Width/2, size.Height, size.Width/2, control.MinSize().Height)
	}
	width, height := (size.Width-gap)/2, (size.Height-gap)/2
	if p.showsLower() {
		height = 0.45 * size.Height
		place(p.lower, 0, height+gap, size.Width, size.Height-height-gap)
		size.Height = height
	}
	if p.enlarged != All {
		place(p.views[p.enlarged], 0, 0, size.Width, size.Height)
		return
	}
	for i, view := range p.views {
		place(view, float32(i%2)*(width+gap), float32(i/2)*(height+gap), width, height)
	}
}
