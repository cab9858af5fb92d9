package datafile

import (
	"fmt"
	"strings"
	"testing"
)

func mustRead(t *testing.T, content string, options Options) *File {
	t.Helper()
	f, err := readContent(t, content, options)
	if err != nil {
		t.Fatalf("%.200q: %v", content, err)
	}
	return f
}

// outline gives the header's line, the number of rows, and each column's name with any type but numbers.
func outline(t *Table) string {
	text := fmt.Sprintf("header %d, %d rows:", t.HeaderLine, t.Rows())
	for _, c := range t.Columns {
		text += " " + c.Name
		if c.Type != Numbers {
			text += fmt.Sprintf("(%v)", c.Type)
		}
	}
	return text
}

func checkNote(t *testing.T, f *File, want string) {
	t.Helper()
	if !strings.Contains(strings.Join(f.Notes, "; "), want) {
		t.Errorf("the notes are %q, want %q", f.Notes, want)
	}
}

func checkRefusal(t *testing.T, content string, options Options, want string) {
	t.Helper()
	if _, err := readContent(t, content, options); err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("%.80q gave %v, want %q", content, err, want)
	}
}
