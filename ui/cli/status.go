package cli

import (
	"fmt"
	"io"
	"os"
	"time"

	"golang.org/x/term"
)

// statusLine shows progress on one line of a terminal, and nothing anywhere else.
type statusLine struct {
	terminal io.Writer // nil if there is none
	shownAt  time.Time
}

func newStatusLine(w io.Writer) *statusLine {
	s := &statusLine{shownAt: time.Now()}
	if file, ok := w.(*os.File); ok && term.IsTerminal(int(file.Fd())) {
		s.terminal = w
	}
	return s
}

func (s *statusLine) due() bool {
	return s.terminal != nil && time.Since(s.shownAt) > 200*time.Millisecond
}

func (s *statusLine) show(text string) {
	if s.terminal != nil {
		fmt.Fprintf(s.terminal, "\r%-72s\r", text)
		s.shownAt = time.Now()
	}
}

func (s *statusLine) clear() { s.show("") }
