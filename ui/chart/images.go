package chart

import (
	"image"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"admmlab/engine/prox"
	"admmlab/scenarios/picture"
)

// drawImages lays the tiles out in as many rows as makes them largest, each above its name, and returns the
// rectangle that they share. img is scratch.
func drawImages(c draw.Canvas, scale float64, style Style, pic picture.Images, img *image.RGBA) vg.Rectangle {
	const gap = 6
	row, count := 1.7*style.TextSize, len(pic.Tiles)
	c = draw.Crop(c, 4, -4, 1, -2)
	inner, zoom, columns := draw.Crop(c, gap, -gap, 0, -row), vg.Length(0), count
	for across := count; across > 0; across-- {
		down := vg.Length((count + across - 1) / across)
		width, height := (inner.Size().X+gap)/vg.Length(across)-gap, inner.Size().Y/down-row
		if fit := min(width/vg.Length(pic.Cols), height/vg.Length(pic.Rows)); fit > 1.1*zoom {
			zoom, columns = fit, across
		}
	}
	if zoom <= 0 {
		return vg.Rectangle{}
	}
	drawTitle(c, style, pic.Title, vg.Point{X: c.Min.X + style.TextSize, Y: c.Max.Y - row/2})

	size := vg.Point{X: zoom * vg.Length(pic.Cols), Y: zoom * vg.Length(pic.Rows)}
	pitch, rows := size.Add(vg.Point{X: gap, Y: row}), (count+columns-1)/columns
	diagonal := vg.Point{X: gap - vg.Length(columns)*pitch.X, Y: vg.Length(rows) * pitch.Y}
	topLeft := inner.Center().Add(diagonal.Scale(0.5))
	resize(img, max(int(math.Round(float64(size.X)*scale)), 1), max(int(math.Round(float64(size.Y)*scale)), 1))
	for i, tile := range pic.Tiles {
		corner := topLeft.Add(vg.Point{X: vg.Length(i%columns) * pitch.X, Y: -vg.Length(i/columns)*pitch.Y - size.Y})
		paintTile(img, style, pic, tile)
		c.DrawImage(vg.Rectangle{Min: corner, Max: corner.Add(size)}, img)
		room := size.X
		if columns == 1 {
			room = inner.Size().X
		}
		text, name := fitted(style.text(style.Muted), tile.Name, room)
		text.XAlign = draw.XCenter
		c.FillText(text, vg.Point{X: corner.X + size.X/2, Y: corner.Y - row/2}, name)
	}
	return inner.Rectangle
}

// frameOf returns one frame of a clip, or a still picture as it is.
func frameOf(pic picture.Images, frame int) picture.Images {
	if pic.Frames == 0 {
		return pic
	}
	pic.Tiles = slices.Clone(pic.Tiles)
	for t, tile := range pic.Tiles {
		pic.Tiles[t].Values = make([]float64, pic.Rows*pic.Cols)
		for i := range pic.Tiles[t].Values {
			pic.Tiles[t].Values[i] = tile.Values[i*pic.Frames+frame%pic.Frames]
		}
	}
	return pic
}

func resize(img *image.RGBA, width, height int) {
	if bounds := image.Rect(0, 0, width, height); img.Rect != bounds {
		*img = *image.NewRGBA(bounds)
	}
}

// shadesOf returns a tile's colours, from its least value to its greatest.
func shadesOf(style Style, tile picture.Tile) (shades [255]color.RGBA) {
	for i := range shades {
		switch share := float64(i) / 254; {
		case tile.Mask:
			shades[i] = mix(style.Grid, style.Blue, share)
		case tile.Signed == 0:
			shades[i] = mix(rgb(0x000000), rgb(0xffffff), share)
		case share < 0.5:
			shades[i] = mix(style.Blue, style.Grid, 2*share)
		default:
			shades[i] = mix(style.Grid, style.Orange, 2*share-1)
		}
	}
	return shades
}

// paintTile shows an enlarged pixel as a square, and averages those that share one.
func paintTile(img *image.RGBA, style Style, pic picture.Images, tile picture.Tile) {
	shades := shadesOf(style, tile)
	width, height := img.Rect.Dx(), img.Rect.Dy()
	spans := make([][2]int, width)
	for x := range spans {
		spans[x][0], spans[x][1] = covered(x, width, pic.Cols)
	}
	for y := range height {
		top, bottom := covered(y, height, pic.Rows)
		pixels := img.Pix[y*img.Stride:]
		for x, span := range spans {
			sum := 0.0
			for row := top; row < bottom; row++ {
				for _, value := range tile.Values[row*pic.Cols+span[0] : row*pic.Cols+span[1]] {
					sum += value
				}
			}
			count := float64((bottom - top) * (span[1] - span[0]))
			share := sum / count
			if shades := tile.Shades; shades.Max > shades.Min {
				share = (share - shades.Min) / (shades.Max - shades.Min)
			} else if tile.Signed != 0 { // mixed signs cancel, so their mean would fade
				share = 0.5 + sum/math.Sqrt(count)/tile.Signed/2
			}
			c := shades[int(254*prox.Clip(share, 0, 1)+0.5)]
			*(*[4]uint8)(pixels[4*x:]) = [4]uint8{c.R, c.G, c.B, c.A}
		}
	}
}
