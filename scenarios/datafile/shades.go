package datafile

import (
	"image"
	"image/color"
	"math"
	"math/bits"
)

// tones are what the pixels of a picture, or of all the frames of a clip, have been.
type tones struct {
	coloured, transparent bool
	deep                  bool // they have 16 bits
	brightest             uint16
}

// shadesOf averages the pixels that fall in each cell. What is transparent counts as white.
func (t *tones) shadesOf(img image.RGBA64Image, rows, cols int) []float64 {
	bounds, counts, shades := img.Bounds(), make([]float64, rows*cols), make([]float64, rows*cols)
	for y := range bounds.Dy() {
		first := y * rows / bounds.Dy() * cols
		for x := range bounds.Dx() {
			c, cell := img.RGBA64At(bounds.Min.X+x, bounds.Min.Y+y), first+x*cols/bounds.Dx()
			t.coloured = t.coloured || c.R>>10 != c.B>>10 || c.R>>10 != c.G>>10
			t.transparent = t.transparent || c.A != 0xffff
			shades[cell] += float64(299*int(c.R)+587*int(c.G)+114*int(c.B)+1000*(0xffff-int(c.A))) / (1000 * 0xffff)
			counts[cell]++
		}
	}
	for i, count := range counts {
		shades[i] = min(shades[i]/count, 1)
	}
	return shades
}

// measure finds the range that a picture of 16 bits has in use.
func (t *tones) measure(img image.RGBA64Image) {
	if model := img.ColorModel(); model != color.Gray16Model && model != color.RGBA64Model &&
		model != color.NRGBA64Model {
		t.brightest = 0xffff
		return
	}
	t.deep = true
	bounds := img.Bounds()
	for y := bounds.Min.Y; y < bounds.Max.Y; y++ {
		for x := bounds.Min.X; x < bounds.Max.X; x++ {
			c := img.RGBA64At(x, y)
			t.brightest, t.coloured = max(t.brightest, c.R, c.G, c.B), t.coloured || c.R != c.G || c.R != c.B
		}
	}
}

// usedBits is the depth of the sensor, as far as the pixels show it: cameras store 10, 12 or 14 bits in 16.
func (t *tones) usedBits() int { return max((bits.Len16(t.brightest)+1)/2*2, 8) }

// gain is what takes the range in use to shades from 0 to 1.
func (t *tones) gain() float64 { return 0xffff / float64(int(1)<<t.usedBits()-1) }

// finishShades scales them to the range in use, and says what became of the picture or the clip.
func (f *File) finishShades(what string, t tones, shades []float64) {
	f.Depth, f.White = 8, 0xff
	if t.deep {
		f.Depth, f.White = 16, 1<<t.usedBits()-1
	}
	if gain := t.gain(); gain > 1 {
		for i := range shades {
			shades[i] = min(math.Round(shades[i]*gain*1e12)/1e12, 1) // so that white is exactly 1
		}
		f.note("the %s uses only %d of its 16 bits, so %d was taken for white", what, t.usedBits(), f.White)
	}
	if t.coloured {
		f.note("the %s's colours were turned to shades of grey", what)
	}
	if t.transparent {
		f.note("the %s's transparent parts were laid on white", what)
	}
}
