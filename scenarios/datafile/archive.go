package datafile

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// parseZip reads a workbook or NumPy's .npz.
func (f *File) parseZip(content []byte, options Options) error {
	archive, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // nothing is written, so no path can do harm
		return fmt.Errorf("the file is damaged (%w)", err)
	}
	isBook := slices.ContainsFunc(archive.File, func(m *zip.File) bool {
		return strings.ReplaceAll(m.Name, `\`, "/") == "xl/workbook.xml" // some Windows programs write backslashes
	})
	var members []*zip.File
	unpacked := 0.0
	for _, member := range archive.File {
		name, isArray := strings.CutSuffix(member.Name, ".npy")
		if !isBook && !isArray {
			return errors.New("this archive is neither an .xlsx workbook nor NumPy's .npz; " +
				"save the data as one of those, or as CSV")
		}
		if isBook || f.wants(name) {
			members, unpacked = append(members, member), unpacked+float64(member.UncompressedSize64)
		}
	}
	if unpacked > 2*maxBytes {
		return fmt.Errorf("it would unpack to %.0f MB, past the limit of %d MB", unpacked/(1<<20), 2*maxBytes>>20)
	}
	if isBook {
		return guarded(func() error { return f.parseWorkbook(content, options) })
	}
	f.Kind = Numeric
	if format := sciPyFormat(members); format != "" {
		return f.parseSciPy(members, format)
	}
	return f.addMembers(members)
}

// addMembers makes sure that all of them fit before it reads any.
func (f *File) addMembers(members []*zip.File) error {
	for _, reader := range []*File{{onlyCounts: true, stacksBlocks: f.stacksBlocks}, f} {
		for _, member := range members {
			name := strings.TrimSuffix(member.Name, ".npy")
			stream, err := member.Open()
			if err == nil {
				err = reader.addNPY(name, stream)
			}
			if err == nil && reader == f {
				err = drain(stream)
			}
			if err != nil {
				return inArray(name, err)
			}
		}
	}
	return nil
}
