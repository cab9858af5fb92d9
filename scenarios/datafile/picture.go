package datafile

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"math"

	"github.com/disintegration/imaging"
	"gonum.org/v1/gonum/mat"
)

// A picture with more pixels than this is scaled down to about workingPixels, at which the solvers
// are quick enough to watch.
const largestKept, workingPixels = 512 * 512, 256 * 256

func (f *File) parsePicture(content []byte) error {
	img, err := decodePicture(content)
	if err == nil {
		f.addPicture(img)
	}
	return err
}

func (f *File) addPicture(img image.Image) {
	size := img.Bounds().Size()
	rows, cols := size.Y, size.X
	if rows*cols > largestKept {
		rows, cols = scaled(size, workingPixels)
		f.note("the %d×%d picture was scaled down to %d×%d", size.X, size.Y, cols, rows)
		if isSpeckled(img) { // averaging would smear the speckles into a grain that cannot be removed
			img = imaging.Resize(img, cols, rows, imaging.NearestNeighbor)
			f.note("it has speckles, so pixels were picked and not averaged")
		}
	}
	shades, coloured := shadesOf(img, rows, cols)
	if coloured {
		f.note("the picture's colours were turned to shades of grey")
	}
	f.Kind, f.Arrays = Picture, []Array{{"image", mat.NewDense(rows, cols, shades)}}
}

// isSpeckled samples the pixels, for whether one in a hundred is far from both of its neighbours.
func isSpeckled(img image.Image) bool {
	const side = 100
	bounds, far := img.Bounds(), 0
	for i := range side * side {
		x, y := bounds.Min.X+1+i%side*(bounds.Dx()-2)/side, bounds.Min.Y+i/side*bounds.Dy()/side
		shade := func(dx int) int { return int(color.GrayModel.Convert(img.At(x+dx, y)).(color.Gray).Y) }
		if left, right := shade(0)-shade(-1), shade(0)-shade(1); min(left, right) > 50 || max(left, right) < -50 {
			far++
		}
	}
	return far > side*side/100
}

func checkPixels(width, height, frames int) error {
	pixels := float64(width) * float64(height) * float64(frames)
	if pixels == 0 || pixels > maxPixels*math.Min(float64(frames), 8) {
		return fmt.Errorf("%d×%d pixels are past the limit of %d million for a picture, "+
			"or %d million for all the frames of a GIF",
			width, height, maxPixels/1_000_000, 8*maxPixels/1_000_000)
	}
	return nil
}

// decodePicture turns a photograph the way up that its camera says.
func decodePicture(content []byte) (img image.Image, err error) {
	config, _, err := image.DecodeConfig(bytes.NewReader(content))
	if err == nil {
		if err := checkPixels(config.Width, config.Height, 1); err != nil {
			return nil, err
		}
		img, err = imaging.Decode(bytes.NewReader(content), imaging.AutoOrientation(true))
	}
	if err != nil {
		return nil, fmt.Errorf("the picture is damaged (%w)", err)
	}
	return img, nil
}

// scaled keeps the shape. The height is a multiple of 16 if it can be, which suits the cosine transform.
func scaled(size image.Point, pixels int) (rows, cols int) {
	rows = min(max(int(float64(size.Y)*math.Sqrt(float64(pixels)/float64(size.X*size.Y))), 1), pixels, size.Y)
	if rows >= 64 {
		rows -= rows % 16
	}
	return rows, min(max(int(math.Round(float64(size.X)*float64(rows)/float64(size.Y))), 1), pixels)
}

// shadesOf averages the pixels that fall in each cell. What is transparent counts as white.
func shadesOf(img image.Image, rows, cols int) (shades []float64, coloured bool) {
	bounds, counts := img.Bounds(), make([]float64, rows*cols)
	shades = make([]float64, rows*cols)
	at := func(x, y int) color.RGBA64 { return color.RGBA64Model.Convert(img.At(x, y)).(color.RGBA64) }
	if quick, ok := img.(image.RGBA64Image); ok {
		at = quick.RGBA64At
	}
	for y := range bounds.Dy() {
		first := y * rows / bounds.Dy() * cols
		for x := range bounds.Dx() {
			c, cell := at(bounds.Min.X+x, bounds.Min.Y+y), first+x*cols/bounds.Dx()
			coloured = coloured || c.R>>10 != c.B>>10 || c.R>>10 != c.G>>10
			shades[cell] += float64(299*int(c.R)+587*int(c.G)+114*int(c.B)+1000*(0xffff-int(c.A))) / (1000 * 0xffff)
			counts[cell]++
		}
	}
	for i, count := range counts {
		shades[i] = min(shades[i]/count, 1)
	}
	return shades, coloured
}
