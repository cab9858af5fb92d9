package widgets

import (
	"bytes"
	"encoding/binary"

	"fyne.io/fyne/v2"

	"admmlab/assets"
)

var (
	regularFont = fyne.NewStaticResource("DejaVuSans.ttf", withRoomBelow(assets.Font))
	fixedFont   = fyne.NewStaticResource("DejaVuSansMono.ttf", withRoomBelow(assets.FixedFont))
	boldFont    = fyne.NewStaticResource("DejaVuSans-Bold.ttf", withRoomBelow(assets.BoldFont))
)

// withRoomBelow returns a TrueType font whose lines reach a little further down.
// Fyne rounds the baseline down and the line's height to the nearest pixel, which
// cuts the tails off DejaVu's g and y.
func withRoomBelow(ttf []byte) []byte {
	const offsetInDirectory, descenderInTable, extra = 8, 6, 170 // extra is 1/12 of an em
	ttf = bytes.Clone(ttf)
	entry := ttf[bytes.Index(ttf, []byte("hhea")):]
	descender := ttf[binary.BigEndian.Uint32(entry[offsetInDirectory:])+descenderInTable:]
	binary.BigEndian.PutUint16(descender, binary.BigEndian.Uint16(descender)-extra)
	return ttf
}
