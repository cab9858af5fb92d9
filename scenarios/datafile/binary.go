package datafile

import (
	"encoding/binary"
	"errors"
	"io"
	"math"

	"gonum.org/v1/gonum/mat"
)

// A format is how binary numbers are stored.
type format struct {
	kind  byte // 'f', 'i' or 'u'
	size  int
	order binary.ByteOrder
}

// formatOf takes a kind and a size as NumPy writes them, such as f8. Any other code gives a format that is not valid.
func formatOf(code string, order binary.ByteOrder) format {
	if len(code) != 2 {
		return format{}
	}
	return format{code[0], atoi(code[1:]), order}
}

func (f format) isValid() bool {
	whole := f.size == 1 || f.size == 2 || f.size == 4 || f.size == 8
	return whole && (f.kind == 'i' || f.kind == 'u' || f.kind == 'f' && f.size > 1)
}

func (f format) value(raw []byte) float64 {
	var bits uint64
	switch f.size {
	case 1:
		bits = uint64(raw[0])
	case 2:
		bits = uint64(f.order.Uint16(raw))
	case 4:
		bits = uint64(f.order.Uint32(raw))
	default:
		bits = f.order.Uint64(raw)
	}
	switch unused := 64 - 8*f.size; {
	case f.kind == 'u':
		return float64(bits)
	case f.kind == 'i':
		return float64(int64(bits) << unused >> unused)
	case f.size == 2:
		return halfFloat(bits)
	case f.size == 4:
		return float64(math.Float32frombits(uint32(bits)))
	}
	return math.Float64frombits(bits)
}

func halfFloat(bits uint64) float64 {
	sign, exponent, fraction := 1-2*float64(bits>>15), int(bits>>10&31), float64(bits&1023)
	switch {
	case exponent == 31 && fraction != 0:
		return math.NaN()
	case exponent == 31:
		return math.Inf(int(sign))
	case exponent == 0:
		return sign * math.Ldexp(fraction, -24)
	}
	return sign * math.Ldexp(1024+fraction, exponent-25)
}

var errCutShort = errors.New("the file is damaged, or was cut short")

// read asks for memory only as the numbers arrive, so a false count costs nothing.
func (f format) read(r io.Reader, count int) ([]float64, error) {
	const batch = 1 << 14
	var values []float64
	raw := make([]byte, min(count, batch)*f.size)
	for len(values) < count {
		part := raw[:min(count-len(values), batch)*f.size]
		if _, err := io.ReadFull(r, part); err != nil {
			return nil, errCutShort
		}
		if cap(values)-len(values) < batch {
			values = append(make([]float64, 0, min(count, 8*len(values)+batch)), values...)
		}
		for at := 0; at < len(part); at += f.size {
			values = append(values, f.value(part[at:]))
		}
	}
	return values, nil
}

// drain reads to the end, where a compressed stream has its checksum.
func drain(r io.Reader) error {
	if _, err := io.Copy(io.Discard, io.LimitReader(r, maxBytes)); err != nil {
		return errCutShort
	}
	return nil
}

func (f *File) addArray(name string, rows, cols int, values []float64, byColumns bool) {
	m := mat.NewDense(rows, cols, values)
	if byColumns && rows > 1 && cols > 1 {
		m = mat.DenseCopyOf(mat.NewDense(cols, rows, values).T())
	}
	f.Kind, f.Arrays = Numeric, append(f.Arrays, Array{tidyName(name), m})
}
