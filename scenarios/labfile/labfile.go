// Package labfile saves and opens experiments. One is a TOML file that holds
// everything needed to replay it, the user's data included.
package labfile

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/pelletier/go-toml/v2"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/datafile"
	"admmlab/scenarios/study"
)

// Format is the first version of the file. It, and every later one, stays readable.
const Format = 1

// newestFormat is the version that is written.
const newestFormat = 3

// A File is an experiment, and the runs that were pinned under it.
type File struct {
	Record
	Pins []Record
	// Answer is the solver's x at the end, for when a replay cannot get there again. It may be nil.
	Answer []float64
	// Draft is what the editor held, if that was not the problem that ran. It may be nil.
	Draft *Draft
	// SetAside are other texts that the user has not saved. Only an autosave has any.
	SetAside []Draft
	// Study, if not nil, is a race, a map or a family that was kept with the experiment.
	Study *study.Plan
	// Version is that of the program which wrote the file. It may be empty.
	Version string
}

// A Draft is a typed text, valid or not, with the data that were given for it.
type Draft struct {
	Text   string
	Data   scenarios.Data
	Origin *scenarios.Origin
}

// A Record is what is needed to replay a run.
type Record struct {
	scenarios.Experiment
	End
}

// An End is where a run stopped. Its status and objective serve to check a replay.
type End struct {
	Iteration int     `toml:"iteration"`
	Objective float64 `toml:"objective"`
	Status    string  `toml:"status"`
}

// RecordOf returns the record of a snapshot. The experiment's changes are kept if
// there are more of them, since they then include some still to come.
func RecordOf(e scenarios.Experiment, s *engine.Snapshot) Record {
	e.Settings = s.Initial
	if len(e.Changes) <= len(s.Changes) {
		e.Changes = s.Changes
	}
	return Record{e, End{s.Iteration, s.Objective, s.Verdict.Status.String()}}
}

// Steps returns how many iterations a replay must attempt. A diverged run may have
// failed in the iteration after the last one that it counts.
func (e End) Steps() int {
	if e.Status == engine.Diverged.String() {
		return e.Iteration + 1
	}
	return e.Iteration
}

// Replay returns the run at its end. The instance may be nil.
func (r Record) Replay(ctx context.Context, instance *scenarios.Instance) (*scenarios.Started, error) {
	started, err := r.Start(ctx, instance, nil)
	if err != nil {
		return nil, err
	}
	err = started.Run.Replay(ctx, r.Steps(), nil)
	for err == nil && r.IsJustAhead(started.Run.Snapshot()) {
		started.Run.Step()
	}
	return started, err
}

const heading = "# An experiment of ADMM Lab. Open it there, or replay it with: admmlab run FILE\n"

// Write writes the file.
func (f *File) Write(w io.Writer) error {
	if _, err := io.WriteString(w, heading); err != nil {
		return err
	}
	return toml.NewEncoder(w).Encode(f.document())
}

// Is reports whether a path is meant to be an experiment: by its name, or else by its first line.
func Is(path string) bool {
	if strings.EqualFold(filepath.Ext(path), ".toml") {
		return true
	}
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() { // a pipe can be read only once
		return false
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	start, _ := io.ReadAll(io.LimitReader(file, 64))
	return bytes.Contains(start, []byte(heading[:27]))
}

// Read opens a file.
func Read(path string) (*File, error) {
	var f *File
	text, err := datafile.ReadText(path)
	if err == nil {
		f, err = parse(text)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return f, nil
}

// goNames matches the parts of the library's messages that mean nothing to a user.
var goNames = regexp.MustCompile(`^toml: |struct field \S+ of type `)

func parse(text []byte) (*File, error) {
	var d document
	err := toml.NewDecoder(bytes.NewReader(text)).DisallowUnknownFields().Decode(&d)
	var syntax *toml.DecodeError
	var unknown *toml.StrictMissingError
	switch {
	case d.Format > newestFormat: // which comes first, so it has been read whatever else went wrong
		return nil, fmt.Errorf("it is in format %d, from a newer ADMM Lab; this one reads up to format %d",
			d.Format, newestFormat)
	case errors.As(err, &unknown):
		line, _ := unknown.Errors[0].Position()
		return nil, fmt.Errorf("line %d: an experiment has no %q", line, strings.Join(unknown.Errors[0].Key(), "."))
	case errors.As(err, &syntax):
		line, _ := syntax.Position()
		reason := goNames.ReplaceAllString(syntax.Error(), "")
		return nil, fmt.Errorf("the file is damaged at line %d (%.200s)", line, reason)
	case err != nil:
		return nil, fmt.Errorf("the file is damaged (%.200s)", err)
	case d.Format < 1:
		return nil, errors.New("it has no format line, so it is not an experiment of ADMM Lab")
	case d.End == nil || d.End.Status == "":
		return nil, errors.New("the file is damaged: it was cut short before the end of its [end] table")
	}
	return d.file()
}
