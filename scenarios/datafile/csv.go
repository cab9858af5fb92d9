// Package datafile reads users' data.
package datafile

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
	"gonum.org/v1/gonum/mat"
)

// maxBytes holds some 25 million entries at full precision.
const maxBytes = 640 << 20

// ReadMatrix reads a file that holds only numbers, a row to a line. Commas,
// semicolons, tabs or spaces may separate them, and the decimal mark may be a
// point or a comma. Infinities are read, since bounds may be infinite.
func ReadMatrix(path string) (*mat.Dense, error) { return readWith(path, parseMatrix) }

// readWith parses a whole file, and names it in any error.
func readWith[T any](path string, parse func([]byte) (T, error)) (result T, err error) {
	content, err := readLimited(path)
	if err == nil {
		result, err = parse(content)
	}
	if pathError := (*fs.PathError)(nil); errors.As(err, &pathError) {
		err = pathError.Err
	}
	if err != nil {
		return result, fmt.Errorf("%s: %w", path, err)
	}
	return result, nil
}

func readLimited(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	tooLarge := fmt.Errorf("the file is larger than the limit of %d MB", maxBytes>>20)
	if info, err := file.Stat(); err == nil && info.Size() > maxBytes {
		return nil, tooLarge
	}
	content, err := io.ReadAll(io.LimitReader(file, maxBytes+1)) // a pipe has no size to ask for
	if len(content) > maxBytes {
		return nil, tooLarge
	}
	return content, err
}

func parseMatrix(content []byte) (*mat.Dense, error) {
	text, err := decode(content)
	if err != nil {
		return nil, err
	}
	text = withoutComments(text)
	reader := csv.NewReader(bytes.NewReader(text))
	reader.Comma = separator(text)
	reader.FieldsPerRecord, reader.ReuseRecord = -1, true
	reader.TrimLeadingSpace = reader.Comma != '\t'

	var values []float64
	var marks decimalMarks
	columns := 0
	for {
		cells, err := reader.Read()
		if err == io.EOF {
			break
		}
		if err != nil {
			return nil, err
		}
		line, _ := reader.FieldPos(0)
		cells = withoutTrailingBlanks(cells)
		if columns == 0 {
			columns = len(cells)
		}
		for i, cell := range cells {
			value, err := parseNumber(cell)
			if err != nil {
				return nil, fmt.Errorf("line %d, column %d: %w", line, i+1, err)
			}
			values = append(values, value)
			marks.note(cell, line)
		}
		if len(cells) != 0 && len(cells) != columns {
			return nil, fmt.Errorf("line %d has %d numbers, but the lines before it have %d", line, len(cells), columns)
		}
	}
	if len(values) == 0 {
		return nil, errors.New("the file holds no numbers")
	}
	if err := marks.check(reader.Comma); err != nil {
		return nil, err
	}
	return mat.NewDense(len(values)/columns, columns, values), nil
}

// decode returns UTF-8 with Unix line ends.
func decode(content []byte) ([]byte, error) {
	text, _, err := transform.Bytes(unicode.BOMOverride(transform.Nop), content)
	if err != nil || bytes.IndexByte(text, 0) >= 0 {
		return nil, errors.New("this is not a text file; save it as plain text in UTF-8")
	}
	return bytes.ReplaceAll(bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n")), []byte("\r"), []byte("\n")), nil
}

// comment matches a line such as NumPy writes for a header. It needs the space:
// #N/A and #DIV/0! are spreadsheet errors, and must not make a row vanish.
var comment = regexp.MustCompile(`(?m)^#( .*)?$`)

func withoutComments(text []byte) []byte {
	if bytes.IndexByte(text, '#') < 0 {
		return text
	}
	return comment.ReplaceAll(text, nil)
}

// separator finds what stands between the numbers of the first line that has any.
func separator(text []byte) rune {
	for line := range bytes.Lines(text) {
		if line = bytes.TrimSpace(line); len(line) == 0 {
			continue
		}
		for _, candidate := range ";\t, " {
			padding := candidate == '\t' && bytes.Contains(line, []byte(",\t"))
			if bytes.ContainsRune(line, candidate) && !padding {
				return candidate
			}
		}
		break
	}
	return ','
}

func withoutTrailingBlanks(cells []string) []string {
	for i, cell := range slices.Backward(cells) {
		if strings.TrimSpace(cell) != "" {
			return cells[:i+1]
		}
	}
	return nil
}
