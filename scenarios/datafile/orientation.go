package datafile

import (
	"bytes"
	"fmt"
	"image"
	"image/color"

	"github.com/bep/imagemeta"
)

// A view shows a picture's pixels in other places. Unlike the usual libraries' copies, it keeps all 16 bits.
type view struct {
	image.RGBA64Image
	size   image.Point
	source func(x, y int) (int, int) // counted from the picture's corner
}

func (v view) Bounds() image.Rectangle { return image.Rectangle{Max: v.size} }

func (v view) At(x, y int) color.Color { return v.RGBA64At(x, y) }

func (v view) RGBA64At(x, y int) color.RGBA64 {
	corner := v.RGBA64Image.Bounds().Min
	x, y = v.source(x, y)
	return v.RGBA64Image.RGBA64At(corner.X+x, corner.Y+y)
}

// picked scales a picture down without mixing its pixels.
func picked(img image.RGBA64Image, rows, cols int) image.RGBA64Image {
	size := img.Bounds().Size()
	return view{img, image.Pt(cols, rows), func(x, y int) (int, int) {
		return (2*x + 1) * size.X / (2 * cols), (2*y + 1) * size.Y / (2 * rows)
	}}
}

// orientationOf returns the EXIF tag of a PNG or a JPEG, or 0 if it has none.
func orientationOf(content []byte) (orientation int) {
	format := imagemeta.JPEG
	if bytes.HasPrefix(content, []byte("\x89PNG")) {
		format = imagemeta.PNG
	}
	_, _ = imagemeta.Decode(imagemeta.Options{ // damaged tags leave a picture as it is stored
		R: bytes.NewReader(content), ImageFormat: format, Sources: imagemeta.EXIF,
		ShouldHandleTag: func(tag imagemeta.TagInfo) bool {
			return tag.Namespace == "IFD0" && tag.Tag == "Orientation"
		},
		HandleTag: func(tag imagemeta.TagInfo) error {
			orientation = atoi(fmt.Sprint(tag.Value))
			return imagemeta.ErrStopWalking
		},
	})
	return orientation
}

// upright undoes an EXIF orientation, from 1, which is upright already, to 8.
func upright(img image.RGBA64Image, orientation int) image.RGBA64Image {
	if orientation < 2 || orientation > 8 {
		return img
	}
	stored := img.Bounds().Size()
	size, isTurned, mirrors := stored, orientation >= 5, (orientation-1)%4
	if isTurned {
		size = image.Pt(stored.Y, stored.X)
	}
	return view{img, size, func(x, y int) (int, int) {
		if mirrors == 1 || mirrors == 2 {
			x = size.X - 1 - x
		}
		if mirrors >= 2 {
			y = size.Y - 1 - y
		}
		if isTurned {
			return y, x
		}
		return x, y
	}}
}
