package datafile

import (
	"regexp"
	"strings"
)

// This file keeps a date and its time together, in text whose columns are also separated by spaces.

var stampPattern = regexp.MustCompile(
	`(?:^|[ \t])(\d{1,4}[-/.]\w{1,3}[-/.]\d{1,4}[ \t]+\d\d?:\d\d[^\s"]*(?: [AaPp][Mm]\b)?(?: UTC\b| GMT\b)?)`)

// joinStamps puts quotes round each date and time, unless a header has a name for each of the two.
func (f *File) joinStamps(text string, options Options) string {
	if !splitsStamps(sampleOf(text, anySpace, options.Header), options.Header) {
		return text
	}
	var joined strings.Builder
	for line := range strings.Lines(text) {
		done := 0
		for _, match := range stampPattern.FindAllStringSubmatchIndex(line, -1) {
			start, end := match[2], match[3]
			if isQuoted := strings.Count(line[:start], `"`)%2 == 1; !isQuoted {
				joined.WriteString(line[done:start] + `"` + line[start:end] + `"`)
				done = end
			}
		}
		joined.WriteString(line[done:])
	}
	f.note("each date and the time after it were read as one cell, though a space parts them")
	return joined.String()
}

// splitsStamps reports whether most rows have a date and a time in cells of their own, with no header as wide.
func splitsStamps(sample []row, headerLine int) bool {
	width, stamped := usualWidth(sample), 0
	for _, r := range sample {
		switch {
		case hasSplitStamp(r):
			stamped++
		case stamped == 0 && headerLine != NoHeader && len(r.cells) == width && r.numbers() == 0:
			return false
		}
	}
	return 2*stamped > len(sample)
}

func hasSplitStamp(r row) bool {
	for j := 1; j < len(r.cells); j++ {
		if !strings.Contains(r.cells[j-1], " ") && stampPattern.MatchString(r.cells[j-1]+" "+r.cells[j]) {
			return true
		}
	}
	return false
}
