// Package desktop deals with the system around the program: the room on its screen, the folder to save in,
// and errors that no terminal would show.
package desktop

import (
	"image"
	"math"
)

// A Border is the thickness of a window's frame and title bar, in pixels.
type Border struct{ Left, Top, Right, Bottom int }

// Inside returns the part of an area that is left for a window's content.
func (b Border) Inside(area image.Rectangle) image.Rectangle {
	return image.Rect(area.Min.X+b.Left, area.Min.Y+b.Top, area.Max.X-b.Right, area.Max.Y-b.Bottom)
}

// Fit shrinks a window's content to the room, though not below its least size, and moves it no further than it must.
// What cannot fit runs off the right and the bottom, so that the title bar stays within reach.
func Fit(content, room image.Rectangle, least image.Point) image.Rectangle {
	size := image.Pt(max(min(content.Dx(), room.Dx()), least.X), max(min(content.Dy(), room.Dy()), least.Y))
	corner := image.Pt(
		max(min(content.Min.X, room.Max.X-size.X), room.Min.X),
		max(min(content.Min.Y, room.Max.Y-size.Y), room.Min.Y))
	return image.Rectangle{Min: corner, Max: corner.Add(size)}
}

// smallestScale keeps text legible.
const smallestScale = 0.8

// FitScale lowers a scale until content whose least size at that scale is given fits the room.
// It goes by tenths, since Fyne rounds to those.
func FitScale(scale float32, room, least image.Point) float32 {
	share := min(float64(room.X)/float64(least.X), float64(room.Y)/float64(least.Y))
	if share >= 1 {
		return scale
	}
	return min(scale, max(float32(math.Floor(10*share*float64(scale)))/10, smallestScale))
}
