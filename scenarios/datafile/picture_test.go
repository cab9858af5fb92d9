package datafile

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"image"
	"image/color"
	"image/jpeg"
	"slices"
	"testing"
)

// exifOf is a TIFF directory with just an orientation.
func exifOf(orientation byte) []byte {
	return append([]byte("MM\x00*\x00\x00\x00\x08\x00\x01\x01\x12\x00\x03\x00\x00\x00\x01\x00"),
		orientation, 0, 0, 0, 0, 0, 0)
}

func deepPicture(width int, samples ...uint16) *image.Gray16 {
	img := image.NewGray16(image.Rect(0, 0, width, len(samples)/width))
	for i, sample := range samples {
		img.SetGray16(i%width, i/width, color.Gray16{Y: sample})
	}
	return img
}

func TestPicturesAreTurnedUprightAtFullDepth(t *testing.T) {
	const base, afterHeader = 60000, 33
	stored := asPNG(deepPicture(3, base+1, base+2, base+3, base+4, base+5, base+6))
	for i, want := range []string{"123456", "321654", "654321", "456123", "142536", "415263", "635241", "362514"} {
		chunk := append([]byte("eXIf"), exifOf(byte(i+1))...)
		chunk = binary.BigEndian.AppendUint32(chunk, crc32.ChecksumIEEE(chunk))
		length := []byte{0, 0, 0, byte(len(chunk) - 8)}
		content := slices.Concat(stored[:afterHeader], length, chunk, stored[afterHeader:])
		shades, got := mustRead(t, string(content), Options{}).Array("image").RawMatrix(), ""
		for _, shade := range shades.Data {
			got += fmt.Sprintf("%.0f", shade*0xffff-base)
		}
		if got != want || shades.Rows != 2+i/4 {
			t.Errorf("orientation %d: %s in %d rows, want %s", i+1, got, shades.Rows, want)
		}
	}
}

func TestPhotographsAreTurnedUpright(t *testing.T) {
	var plain bytes.Buffer
	if err := jpeg.Encode(&plain, halves(32, 16, 255), nil); err != nil {
		t.Fatal(err)
	}
	content := slices.Concat([]byte("\xff\xd8\xff\xe1\x00\x22Exif\x00\x00"), exifOf(6), plain.Bytes()[2:])
	shades := mustRead(t, string(content), Options{}).Array("image")
	if rows, _ := shades.Dims(); rows != 32 || shades.At(0, 15) > 0.1 || shades.At(31, 0) < 0.9 {
		t.Errorf("%d rows, with %g at the top", rows, shades.At(0, 15))
	}
}

func TestDepthRangeAndTransparencyAreRecorded(t *testing.T) {
	glass := image.NewNRGBA(image.Rect(0, 0, 2, 1))
	glass.Pix[3] = 255
	for _, c := range []struct {
		img        image.Image
		want, note string
	}{
		{halves(2, 1, 51), "8 255 [0 0.2]", ""},
		{deepPicture(2, 13107, 65535), "16 65535 [0.2 1]", ""},
		{deepPicture(2, 819, 4095), "16 4095 [0.2 1]", "only 12 of its 16 bits"},
		{glass, "8 255 [0 1]", "transparent parts were laid on white"},
	} {
		f := mustRead(t, string(asPNG(c.img)), Options{})
		checkNote(t, f, c.note)
		if got := fmt.Sprint(f.Depth, f.White, f.Array("image").RawMatrix().Data); got != c.want {
			t.Errorf("got %s, want %s", got, c.want)
		}
	}
}
