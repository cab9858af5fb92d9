package datafile

import (
	"bytes"
	"errors"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	utf "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/unicode/norm"
)

// decode returns UTF-8 with Unix line ends.
func (f *File) decode(content []byte) (text []byte, err error) {
	text = content
	if encoding := wideEncoding(content); encoding != nil {
		text, err = encoding.NewDecoder().Bytes(content)
	} else if !utf8.Valid(content) {
		f.note("the file is not in UTF-8, so it was read as Windows-1252")
		text, err = charmap.Windows1252.NewDecoder().Bytes(bytes.TrimPrefix(content, []byte("\ufeff")))
	}
	if err != nil || bytes.IndexByte(text, 0) >= 0 {
		return nil, errors.New("this is not a text file, nor any other kind that can be read")
	}
	for _, swap := range [][2]string{{"\ufeff", ""}, {"\r\n", "\n"}, {"\r", "\n"}} {
		if bytes.Contains(text, []byte(swap[0])) {
			text = bytes.ReplaceAll(text, []byte(swap[0]), []byte(swap[1]))
		}
	}
	return bytes.TrimSuffix(text, []byte("\x1a")), nil // DOS ended its files with that
}

// wideEncoding knows UTF-16 by its byte-order mark, or by a zero in every other byte.
func wideEncoding(content []byte) encoding.Encoding {
	switch {
	case len(content) < 4:
		return nil
	case string(content[:2]) == "\xff\xfe", content[0] != 0 && content[1] == 0 && content[2] != 0 && content[3] == 0:
		return utf.UTF16(utf.LittleEndian, utf.UseBOM)
	case string(content[:2]) == "\xfe\xff", content[0] == 0 && content[1] != 0 && content[2] == 0 && content[3] != 0:
		return utf.UTF16(utf.BigEndian, utf.UseBOM)
	}
	return nil
}

// tidyName makes a name one line of ordinary characters.
func tidyName(name string) string {
	return norm.NFC.String(strings.Join(strings.Fields(strings.Map(func(r rune) rune {
		switch {
		case unicode.IsControl(r):
			return ' '
		case unicode.Is(unicode.Cf, r), r == 0xfffe, r == 0xffff:
			return -1
		}
		return r
	}, name)), " "))
}
