//go:build linux

package realwindow

import (
	"encoding/binary"
	"hash/crc32"
	"image"
	"os"
	"path/filepath"
	"slices"
	"syscall"
	"testing"
	"time"
)

// These benchmarks watch the display's own pixels, so they count what a viewer would see.

var (
	objectivePlot = image.Rect(370, 100, 780, 330)
	picturePlot   = image.Rect(850, 410, 1250, 630)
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

func (s screen) checksum(r image.Rectangle) (sum uint32) {
	for y := r.Min.Y; y < r.Max.Y; y++ {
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

// openLongFlicker returns the window paused on 100,000 iterations of the opening flicker.
func openLongFlicker(b *testing.B) *desktop {
	d := open(b, "open", "l0-regression", "--speed", "unlimited", "--iters", "100000")
	d.waitForTitle("Oscillating (paused)")
	return d
}

func BenchmarkFramesOnALongTrace(b *testing.B) {
	for _, speed := range []struct {
		name   string
		slower int // presses of the shortcut, from unlimited
	}{{"120 a second", 4}, {"unlimited", 0}} {
		b.Run(speed.name, func(b *testing.B) {
			d := openLongFlicker(b)
			for range speed.slower {
				d.do("key", "ctrl+Down")
			}
			d.do("key", "ctrl+p")
			d.waitForTitle("Oscillating")
			s := d.screen()
			sum := s.checksum(picturePlot)
			for b.Loop() {
				sum = s.awaitChange(b, picturePlot, sum)
			}
			b.ReportMetric(float64(b.N)/b.Elapsed().Seconds(), "frames/s")
		})
	}
}

// BenchmarkSliderToPlot times a click on β until its mark is on the objective
// plot. The run is paused, so nothing else can change the plot.
func BenchmarkSliderToPlot(b *testing.B) {
	d := openLongFlicker(b)
	s := d.screen()
	var delays []time.Duration
	for b.Loop() {
		d.pointAtBeta(0.1 + 0.1*float64(len(delays)%9))
		before := s.checksum(objectivePlot)
		d.do("mousedown", "1")
		began := time.Now()
		d.do("mouseup", "1")
		s.awaitChange(b, objectivePlot, before)
		delays = append(delays, time.Since(began))
	}
	slices.Sort(delays)
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(1e3*delays[len(delays)/2].Seconds(), "median-ms")
	b.ReportMetric(1e3*delays[len(delays)-1].Seconds(), "worst-ms")
}
