package labfile

import (
	"encoding/base64"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/mat"
)

// maxReadable is the most entries that are written out in decimal.
const maxReadable = 20_000

// A matrix has its entries row by row: as text with a row to a line, or packed.
type matrix struct {
	Rows    int    `toml:"rows"`
	Columns int    `toml:"columns"`
	Values  string `toml:"values,multiline,omitempty"`
	// Packed is little-endian IEEE doubles in base 64, and CRC32 is of those bytes.
	CRC32  uint32 `toml:"crc32,omitempty"`
	Packed string `toml:"packed,multiline,omitempty"`
}

func matrixOf(dense *mat.Dense) (m matrix) {
	m.Rows, m.Columns = dense.Dims()
	var text []byte
	if m.Rows*m.Columns <= maxReadable {
		for i := range m.Rows {
			for _, value := range dense.RawRowView(i) {
				text = append(strconv.AppendFloat(text, value, 'g', -1, 64), ' ')
			}
			text[len(text)-1] = '\n'
		}
		m.Values = string(text)
		return m
	}
	raw := make([]byte, 0, 8*m.Rows*m.Columns)
	for i := range m.Rows {
		for _, value := range dense.RawRowView(i) {
			raw = binary.LittleEndian.AppendUint64(raw, math.Float64bits(value))
		}
	}
	const bytesPerLine = 90
	text = make([]byte, 0, len(raw)/bytesPerLine*121+121)
	for line := range slices.Chunk(raw, bytesPerLine) {
		text = append(base64.StdEncoding.AppendEncode(text, line), '\n')
	}
	m.Packed, m.CRC32 = string(text), crc32.ChecksumIEEE(raw)
	return m
}

// dense decodes the matrix. It allocates in proportion to the text, whatever size the file declares.
func (m matrix) dense() (*mat.Dense, error) {
	var values []float64
	for field := range strings.FieldsSeq(m.Values) {
		value, err := strconv.ParseFloat(field, 64)
		if err != nil || math.IsNaN(value) {
			return nil, fmt.Errorf("%.30q is not a number", field)
		}
		values = append(values, value)
	}
	if m.Packed != "" {
		raw, err := base64.StdEncoding.DecodeString(strings.Join(strings.Fields(m.Packed), ""))
		if err != nil || crc32.ChecksumIEEE(raw) != m.CRC32 {
			return nil, errors.New("they do not match their checksum")
		}
		values = slices.Grow(values, len(raw)/8)
		for at := 0; at+8 <= len(raw); at += 8 {
			values = append(values, math.Float64frombits(binary.LittleEndian.Uint64(raw[at:])))
		}
	}
	if m.Rows < 1 || m.Columns < 1 || float64(m.Rows)*float64(m.Columns) != float64(len(values)) {
		return nil, fmt.Errorf("%d numbers do not fill %d rows of %d", len(values), m.Rows, m.Columns)
	}
	return mat.NewDense(m.Rows, m.Columns, values), nil
}
