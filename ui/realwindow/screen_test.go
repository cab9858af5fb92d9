//go:build linux

package realwindow

import (
	"encoding/binary"
	"hash/crc32"
	"image"
	"os"
	"path/filepath"
	"syscall"
	"testing"
	"time"
)

// screen is Xvfb's frame buffer: an XWD file that it keeps up to date.
type screen struct {
	pixels []byte
	stride int
}

func (d *desktop) screen() screen {
	file, err := os.Open(filepath.Join(d.frames, "Xvfb_screen0"))
	if err != nil {
		d.Fatal(err)
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		d.Fatal(err)
	}
	xwd, err := syscall.Mmap(int(file.Fd()), 0, int(info.Size()), syscall.PROT_READ, syscall.MAP_SHARED)
	if err != nil {
		d.Fatal(err)
	}
	d.Cleanup(func() { _ = syscall.Munmap(xwd) })
	field := func(i int) int { return int(binary.BigEndian.Uint32(xwd[4*i:])) }
	headerSize, bytesPerLine, colours := field(0), field(12), field(19)
	return screen{pixels: xwd[headerSize+12*colours:], stride: bytesPerLine}
}

// checksum reads every other row, which no line of a plot can slip between, so as to take less from the program.
func (s screen) checksum(r image.Rectangle) (sum uint32) {
	for y := r.Min.Y; y < r.Max.Y; y += 2 {
		sum = crc32.Update(sum, crc32.IEEETable, s.pixels[y*s.stride+4*r.Min.X:y*s.stride+4*r.Max.X])
	}
	return sum
}

// awaitChange returns once the region differs from a checksum, and has been drawn whole.
func (s screen) awaitChange(tb testing.TB, r image.Rectangle, from uint32) uint32 {
	deadline := time.Now().Add(timeout)
	for last := from; time.Now().Before(deadline); time.Sleep(time.Millisecond) {
		sum := s.checksum(r)
		if sum != from && sum == last {
			return sum
		}
		last = sum
	}
	tb.Fatal("the plot never changed")
	return 0
}

func (s screen) image() image.Image {
	img := image.NewRGBA(image.Rect(0, 0, s.stride/4, len(s.pixels)/s.stride))
	for i := 0; i < len(img.Pix); i += 4 {
		img.Pix[i], img.Pix[i+1], img.Pix[i+2], img.Pix[i+3] = s.pixels[i+2], s.pixels[i+1], s.pixels[i], 0xff
	}
	return img
}
