package datafile

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	_ "image/jpeg" // for image.Decode
	_ "image/png"
	"math"

	"gonum.org/v1/gonum/mat"
)

// A picture with more pixels than largestKept, which takes under a minute to restore, is scaled down to about
// workingPixels, at which the solvers are quick enough to watch.
const largestKept, workingPixels = 1280 * 1024, 256 * 256

func (f *File) parsePicture(content []byte) error {
	img, err := decodePicture(content)
	if err == nil {
		f.addPicture(img)
	}
	return err
}

func (f *File) addPicture(img image.RGBA64Image) {
	size := img.Bounds().Size()
	rows, cols := size.Y, size.X
	var t tones
	t.measure(img)
	if rows*cols > largestKept {
		rows, cols = scaled(size, workingPixels)
		f.note("the %d×%d picture was scaled down to %d×%d", size.X, size.Y, cols, rows)
		if isSpeckled(img, t.gain()) { // averaging would smear the speckles into a grain that cannot be removed
			img = picked(img, rows, cols)
			f.note("it has speckles, so pixels were picked and not averaged")
		}
	}
	shades := t.shadesOf(img, rows, cols)
	f.finishShades("picture", t, shades)
	f.Kind, f.Arrays = Picture, []Array{{"image", mat.NewDense(rows, cols, shades)}}
}

// isSpeckled samples the pixels, for whether one in a hundred is far from both of its neighbours.
func isSpeckled(img image.RGBA64Image, gain float64) bool {
	const side = 100
	bounds, far := img.Bounds(), 0
	for i := range side * side {
		x, y := bounds.Min.X+1+i%side*(bounds.Dx()-2)/side, bounds.Min.Y+i/side*bounds.Dy()/side
		shade := func(dx int) float64 {
			grey := color.Gray16Model.Convert(img.At(min(x+dx, bounds.Max.X-1), y)).(color.Gray16)
			return gain * float64(grey.Y) / 0x101
		}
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
func decodePicture(content []byte) (image.RGBA64Image, error) {
	var img image.Image
	config, _, err := image.DecodeConfig(bytes.NewReader(content))
	if err == nil {
		if err := checkPixels(config.Width, config.Height, 1); err != nil {
			return nil, err
		}
		img, _, err = image.Decode(bytes.NewReader(content))
	}
	if err != nil {
		return nil, fmt.Errorf("the picture is damaged (%w)", err)
	}
	return upright(img.(image.RGBA64Image), orientationOf(content)), nil // every standard type of image is one
}

// scaled returns a size of the same shape with about so many pixels. The height is a multiple of 16 if it can be,
// which suits the cosine transform.
func scaled(size image.Point, pixels int) (rows, cols int) {
	rows = min(max(int(float64(size.Y)*math.Sqrt(float64(pixels)/float64(size.X*size.Y))), 1), pixels, size.Y)
	if rows >= 64 {
		rows -= rows % 16
	}
	return rows, min(max(int(math.Round(float64(size.X)*float64(rows)/float64(size.Y))), 1), pixels)
}
