package cli

import (
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"github.com/spf13/cobra"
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

// A counter shows how much of a study is done. It is safe for concurrent use.
type counter struct {
	*statusLine
	mutex sync.Mutex
	done  int
	what  string
}

func newCounter(cmd *cobra.Command, what string) *counter {
	return &counter{statusLine: newStatusLine(cmd.ErrOrStderr()), what: what}
}

func (c *counter) addOf(all int) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.done++; c.due() {
		c.show(fmt.Sprintf("%d of %d %s", c.done, all, c.what))
	}
}
