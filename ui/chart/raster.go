package chart

import (
	"encoding/binary"
	"image"
	"image/color"
	"image/draw"
	"math"
	"slices"

	"git.sr.ht/~sbinet/gg"
	"golang.org/x/image/vector"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
)

// raster is gonum/plot's image canvas with faster polygons, images and text,
// which is all that our figures draw in bulk. They do so under no transform.
type raster struct {
	*vgimg.Canvas
	*scratch
	img       *image.RGBA
	color     color.Color
	isRotated bool
}

// scratch is memory that outlives one painting.
type scratch struct {
	polygons vector.Rasterizer
	mask     []uint8
	labels   labelCache
}

func newRaster(img *image.RGBA, scale float64, background color.Color, s *scratch) *raster {
	context := gg.NewContextForRGBA(img)
	context.SetLineCapButt()
	context.InvertY()
	canvas := vgimg.NewWith(vgimg.UseImageWithContext(img, context), vgimg.UseDPI(max(int(math.Round(72*scale)), 1)))
	draw.Draw(img, img.Rect, image.NewUniform(background), image.Point{}, draw.Src)
	return &raster{Canvas: canvas, scratch: s, img: img, color: color.Black}
}

func (r *raster) SetColor(c color.Color) {
	r.color = c
	r.Canvas.SetColor(c)
}

// Rotate and Pop follow the one transform that we use, for the name of an upright axis.
func (r *raster) Rotate(radians float64) {
	r.isRotated = radians != 0
	r.Canvas.Rotate(radians)
}

func (r *raster) Pop() {
	r.isRotated = false
	r.Canvas.Pop()
}

// device returns a point in device pixels from the top left corner.
func (r *raster) device(p vg.Point) (x, y float64) {
	return p.X.Dots(r.DPI()), float64(r.img.Rect.Dy()) - p.Y.Dots(r.DPI())
}

// Fill takes time in step with the length of a polygon's edges, where the
// general rasteriser takes the square of how many cross a row.
func (r *raster) Fill(path vg.Path) {
	if slices.ContainsFunc(path, func(c vg.PathComp) bool { return c.Type == vg.ArcComp || c.Type == vg.CurveComp }) {
		r.Canvas.Fill(path)
		return
	}
	bounds := r.bounds(path)
	if bounds.Empty() {
		return
	}
	r.polygons.Reset(bounds.Dx(), bounds.Dy())
	for _, c := range path {
		x, y := r.device(c.Pos)
		x, y = x-float64(bounds.Min.X), y-float64(bounds.Min.Y)
		switch c.Type {
		case vg.MoveComp:
			r.polygons.MoveTo(float32(x), float32(y))
		case vg.LineComp:
			r.polygons.LineTo(float32(x), float32(y))
		case vg.CloseComp:
			r.polygons.ClosePath()
		}
	}
	size := bounds.Size()
	r.mask = slices.Grow(r.mask[:0], size.X*size.Y)[:size.X*size.Y]
	mask := &image.Alpha{Pix: r.mask, Stride: size.X, Rect: image.Rectangle{Max: size}}
	r.polygons.DrawOp = draw.Src
	r.polygons.Draw(mask, mask.Rect, image.Opaque, image.Point{})
	r.blend(mask, bounds.Min)
}

// blend paints the current colour through a mask. A curve's mask is nearly all blank, so blank stretches are skipped.
func (r *raster) blend(mask *image.Alpha, corner image.Point) {
	c := color.NRGBAModel.Convert(r.color).(color.NRGBA)
	for y := range mask.Rect.Dy() {
		row := mask.Pix[y*mask.Stride : (y+1)*mask.Stride]
		pixels := r.img.Pix[r.img.PixOffset(corner.X, corner.Y+y):]
		for x := 0; x < len(row); x++ {
			if x+8 <= len(row) && binary.NativeEndian.Uint64(row[x:]) == 0 {
				x += 7
				continue
			}
			switch cover, p := uint32(row[x])*uint32(c.A)/255, (*[3]uint8)(pixels[4*x:]); cover {
			case 0:
			case 255:
				p[0], p[1], p[2] = c.R, c.G, c.B
			default:
				for i, channel := range [...]uint8{c.R, c.G, c.B} {
					p[i] = uint8((uint32(p[i])*(255-cover) + uint32(channel)*cover) / 255)
				}
			}
		}
	}
}

func (r *raster) bounds(path vg.Path) image.Rectangle {
	var bounds image.Rectangle
	for _, c := range path {
		if c.Type != vg.CloseComp {
			x, y := r.device(c.Pos)
			bounds = bounds.Union(image.Rect(int(x)-1, int(y)-1, int(x)+2, int(y)+2))
		}
	}
	return bounds.Intersect(r.img.Rect)
}

// DrawImage copies an image that was made at the device's resolution, and
// resamples only one that was not.
func (r *raster) DrawImage(rect vg.Rectangle, img image.Image) {
	left, top := r.device(vg.Point{X: rect.Min.X, Y: rect.Max.Y})
	right, bottom := r.device(vg.Point{X: rect.Max.X, Y: rect.Min.Y})
	size := img.Bounds().Size()
	if math.Abs(right-left-float64(size.X)) > 1 || math.Abs(bottom-top-float64(size.Y)) > 1 {
		r.Canvas.DrawImage(rect, img)
		return
	}
	corner := image.Pt(int(math.Round(left)), int(math.Round(top)))
	draw.Draw(r.img, image.Rectangle{Min: corner, Max: corner.Add(size)}, img, img.Bounds().Min, draw.Src)
}
