package chart

import (
	"sync"

	"golang.org/x/image/font/opentype"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"admmlab/assets"
)

var typesetter = sync.OnceValue(func() text.Handler {
	parse := func(ttf []byte) *opentype.Font {
		f, err := opentype.Parse(ttf)
		if err != nil {
			panic("chart: the embedded font is damaged: " + err.Error())
		}
		return f
	}
	fonts := font.NewCache(font.Collection{
		{Font: regularFont, Face: parse(assets.Font)},
		{Font: boldFont, Face: parse(assets.BoldFont)},
	})
	return &measuredText{Plain: text.Plain{Fonts: fonts}, boxes: map[labelKey]textBox{}}
})

// measuredText remembers the sizes of plain text, since a plot asks for each label's several times in every frame.
type measuredText struct {
	text.Plain
	mu    sync.Mutex
	boxes map[labelKey]textBox
}

type textBox struct{ width, height, depth vg.Length }

// Box implements text.Handler.
func (m *measuredText) Box(line string, face font.Font) (width, height, depth vg.Length) {
	m.mu.Lock()
	defer m.mu.Unlock()
	key := labelKey{font: face, text: line}
	box, known := m.boxes[key]
	if !known {
		if len(m.boxes) >= 4*maxCachedLabels {
			clear(m.boxes)
		}
		box.width, box.height, box.depth = m.Plain.Box(line, face)
		m.boxes[key] = box
	}
	return box.width, box.height, box.depth
}
