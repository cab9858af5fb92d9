package datafile

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"image"
	"image/draw"
	"image/gif"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/collate"
	"golang.org/x/text/language"
	"gonum.org/v1/gonum/mat"
)

// A clip is cut down to so many frames, and so many pixels in all of them.
const keptFrames, clipPixels = 300, 1_000_000

// A clipMaker takes frames one at a time, so that only one is ever held at full size.
type clipMaker struct {
	*File
	frames, every int
	size          image.Point
	rows, cols    int
	m             *mat.Dense
	tones         tones
}

func (f *File) newClip(frames int) *clipMaker {
	c := &clipMaker{File: f, frames: frames, every: (frames + keptFrames - 1) / keptFrames}
	if c.every > 1 {
		f.note("of the %d frames, one in %d was kept", frames, c.every)
	}
	return c
}

func (c *clipMaker) add(frame int, img image.RGBA64Image) {
	if frame%c.every != 0 {
		return
	}
	if kept := (c.frames + c.every - 1) / c.every; c.m == nil {
		c.size = img.Bounds().Size()
		c.rows, c.cols = c.size.Y, c.size.X
		if c.rows*c.cols*kept > clipPixels {
			c.rows, c.cols = scaled(c.size, clipPixels/kept)
			c.note("the %d×%d frames were scaled down to %d×%d", c.size.X, c.size.Y, c.cols, c.rows)
		}
		c.m = mat.NewDense(c.rows*c.cols, kept, nil)
		shape := mat.NewDense(2, 1, []float64{float64(c.rows), float64(c.cols)})
		c.Kind, c.Arrays = Clip, []Array{{"M", c.m}, {"frame", shape}}
	}
	c.tones.measure(img)
	c.m.SetCol(frame/c.every, c.tones.shadesOf(img, c.rows, c.cols))
}

func (c *clipMaker) finish() { c.finishShades("clip", c.tones, c.m.RawMatrix().Data) }

func (f *File) parseGIF(content []byte) error {
	config, err := gif.DecodeConfig(bytes.NewReader(content))
	if err != nil {
		return fmt.Errorf("the GIF is damaged (%w)", err)
	}
	if err := cmp.Or(checkPixels(config.Width, config.Height, 1),
		checkPixels(config.Width, config.Height, max(countFrames(content), 1))); err != nil {
		return err
	}
	film, err := gif.DecodeAll(bytes.NewReader(content))
	if err != nil {
		return fmt.Errorf("the GIF is damaged (%w)", err)
	}
	// A frame holds only what has changed, and says what becomes of it afterwards.
	screen, clip := image.NewRGBA(image.Rect(0, 0, config.Width, config.Height)), f.newClip(len(film.Image))
	for i, frame := range film.Image {
		var before []uint8
		if film.Disposal[i] == gif.DisposalPrevious {
			before = slices.Clone(screen.Pix)
		}
		draw.Draw(screen, frame.Rect, frame, frame.Rect.Min, draw.Over)
		if len(film.Image) == 1 {
			f.addPicture(screen)
			return nil
		}
		clip.add(i, screen)
		if film.Disposal[i] == gif.DisposalBackground {
			draw.Draw(screen, frame.Rect, image.Transparent, image.Point{}, draw.Src)
		}
		copy(screen.Pix, before)
	}
	clip.finish()
	return nil
}

// countFrames walks a GIF's blocks without decoding them, since its header does not say how many there are.
func countFrames(content []byte) (frames int) {
	palette := func(flags byte) int { return int(flags>>7) * 3 * (2 << (flags & 7)) }
	for at := 13 + palette(content[10]); at+10 < len(content); at++ {
		switch content[at] {
		case 0x2c:
			frames, at = frames+1, at+11+palette(content[at+9])
		case 0x21:
			at += 2
		default:
			return frames
		}
		for at < len(content) && content[at] != 0 {
			at += 1 + int(content[at])
		}
	}
	return frames
}

// readFrames takes a folder's pictures in the order of their names, with frame 2 before frame 10.
func (f *File) readFrames() error {
	entries, err := os.ReadDir(f.Path)
	if err != nil {
		return err
	}
	var names []string
	for _, entry := range entries {
		if slices.Contains([]string{".png", ".jpg", ".jpeg"}, strings.ToLower(filepath.Ext(entry.Name()))) &&
			entry.Name()[0] != '.' {
			names = append(names, entry.Name())
		}
	}
	if len(names) < 2 {
		return errors.New("a folder must hold the frames of a clip: at least two PNG or JPEG pictures")
	}
	if others := len(entries) - len(names); others > 0 {
		f.note("%d of the folder's files are not frames, and were skipped", others)
	}
	collate.New(language.English, collate.Numeric).SortStrings(names)
	clip := f.newClip(len(names))
	for i := 0; i < len(names); i += clip.every {
		var img image.RGBA64Image
		content, err := readLimited(filepath.Join(f.Path, names[i]))
		if err == nil {
			img, err = decodePicture(content)
		}
		if err != nil {
			return fmt.Errorf("%s: %w", names[i], err)
		}
		if size := img.Bounds().Size(); i > 0 && size != clip.size {
			return fmt.Errorf("%s is %d×%d, but %s is %d×%d",
				names[i], size.X, size.Y, names[0], clip.size.X, clip.size.Y)
		}
		clip.add(i, img)
	}
	clip.finish()
	return nil
}
