package export

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/study"
)

// A Table is the outcome of a study, a row for each run.
type Table struct {
	Header []string
	Rows   [][]Entry
}

// An Entry is some text, or a number, for which a terminal shows the text if there is any.
// The zero value is blank.
type Entry struct {
	Text     string
	Number   float64
	IsNumber bool
}

func words(text string) Entry { return Entry{Text: text} }

func figure[T int | float64](value T) Entry { return Entry{Number: float64(value), IsNumber: true} }

func yesOrNo(holds bool) Entry { return words(map[bool]string{true: "yes", false: "no"}[holds]) }

var (
	runColumns    = []string{"verdict", "iterations", "objective"}
	familyColumns = []string{
		"instances", "converged", "solved", "least iterations", "median iterations", "most iterations",
		"median objective",
	}
)

func runEntries(e scenarios.Experiment, o study.Outcome) []Entry {
	if o.Refusal != nil {
		return []Entry{words("refused: " + o.Refusal.Error()), {}, {}}
	}
	return []Entry{words(strings.ToLower(o.Headline)), figure(o.Iteration), figure(e.Stated(o.Objective))}
}

func familyEntries(e scenarios.Experiment, o study.Outcome) []Entry {
	s := o.Summary()
	return []Entry{
		figure(s.Count), figure(s.Converged), figure(s.Solved),
		figure(s.Iterations.Min), figure(s.Iterations.Median), figure(s.Iterations.Max),
		figure(e.Stated(s.Objective.Median)),
	}
}

// outcomeEntries returns the columns that suit a run, or a family.
func outcomeEntries(e scenarios.Experiment, o study.Outcome, isFamily bool) ([]string, []Entry) {
	if isFamily {
		return familyColumns, familyEntries(e, o)
	}
	return runColumns, runEntries(e, o)
}

// InstancesTable has a row for each member of a family.
func InstancesTable(run study.FamilyRun) Table {
	t := Table{Header: slices.Concat([]string{"instance"}, runColumns, []string{"solved"})}
	for _, o := range run.Outcome.Members {
		t.Rows = append(t.Rows,
			slices.Concat([]Entry{words(o.Name)}, runEntries(run.Experiment, o), []Entry{yesOrNo(o.AnswerSolved)}))
	}
	return t
}

// FamilyTable has a row for each run; or for each member, if there is only one run.
func FamilyTable(runs []study.FamilyRun) Table {
	if len(runs) == 1 {
		return InstancesTable(runs[0])
	}
	t := Table{Header: append([]string{"run"}, familyColumns...)}
	for _, r := range runs {
		t.Rows = append(t.Rows, append([]Entry{words(r.Label)}, familyEntries(r.Experiment, r.Outcome)...))
	}
	return t
}

// RaceTable has a row for each runner.
func RaceTable(runners []study.Runner) Table {
	t := Table{Header: slices.Concat([]string{"run"}, runColumns, []string{"seconds"})}
	for _, r := range runners {
		seconds, _ := strconv.ParseFloat(strconv.FormatFloat(r.Laps[len(r.Laps)-1].Seconds, 'g', 2, 64), 64)
		t.Rows = append(t.Rows, []Entry{
			words(r.Label), words(strings.ToLower(r.Report.Headline)), figure(r.Iteration),
			figure(r.Stated(r.Objective)), figure(seconds),
		})
	}
	return t
}

func setting(p engine.Param, value float64) Entry {
	if p.Choices != nil {
		return words(p.Format(value))
	}
	return Entry{Text: p.Brief(value), Number: value, IsNumber: true}
}

// MapTable has a row for each cell that is filled.
func MapTable(m *study.Map) (t Table) {
	for cell := range m.Cells() {
		header, row := []string{m.X.Key}, []Entry{setting(m.X.Param, m.X.Values[cell.Column])}
		if m.Y.Key != "" {
			header, row = append(header, m.Y.Key), append(row, setting(m.Y.Param, m.Y.Values[cell.Row]))
		}
		columns, entries := outcomeEntries(m.Experiment, cell.Outcome, m.Family != nil)
		t.Header, t.Rows = append(header, columns...), append(t.Rows, append(row, entries...))
	}
	return t
}

// TuningTable has a row for the settings that were given, those that were chosen, and any members held back.
func TuningTable(e scenarios.Experiment, tuning *study.Tuning) (t Table) {
	for i, o := range []*study.Outcome{&tuning.Before, tuning.Chosen(), tuning.HeldBack} {
		if o == nil {
			continue
		}
		header, row := []string{"settings"}, []Entry{words([]string{"given", "tuned", "tuned, held back"}[i])}
		for _, p := range tuning.Params {
			header, row = append(header, p.Key), append(row, setting(p, o.Settings.Get(p.Key)))
		}
		columns, entries := outcomeEntries(e, *o, tuning.Family != nil)
		t.Header, t.Rows = append(header, columns...), append(t.Rows, append(row, entries...))
	}
	return t
}

// cells writes each entry by one of two functions.
func (t Table) cells(text func(string) string, number func(Entry) string) (rows [][]string) {
	rows = append(rows, nil)
	for _, name := range t.Header {
		rows[0] = append(rows[0], text(name))
	}
	for _, entries := range t.Rows {
		row := make([]string, len(entries))
		for i, entry := range entries {
			if row[i] = text(entry.Text); entry.IsNumber {
				row[i] = number(entry)
			}
		}
		rows = append(rows, row)
	}
	return rows
}

// brief keeps every digit of a count.
func brief(value float64) string {
	if value == math.Trunc(value) && math.Abs(value) < 1e9 {
		return strconv.Itoa(int(value))
	}
	return strconv.FormatFloat(value, 'g', 6, 64)
}

// Print lines the table up for a terminal.
func (t Table) Print(out io.Writer) error {
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	oneLine := func(text string) string { return strings.Join(strings.Fields(text), " ") }
	for _, row := range t.cells(oneLine, func(e Entry) string { return cmp.Or(e.Text, brief(e.Number)) }) {
		fmt.Fprintln(w, strings.Join(row, "\t"))
	}
	return w.Flush()
}

// Write writes the table as CSV, or as a tabular for LaTeX that needs no package.
func (t Table) Write(w io.Writer, format string) error {
	if format != TeX {
		return csv.NewWriter(w).WriteAll(t.cells(asText, func(e Entry) string { return number(e.Number) }))
	}
	var text strings.Builder
	text.WriteString(`\begin{tabular}{`)
	for column := range t.Header {
		isNumeric := slices.ContainsFunc(t.Rows, func(row []Entry) bool { return row[column].IsNumber })
		text.WriteString(map[bool]string{false: "l", true: "r"}[isNumeric])
	}
	text.WriteString("}\n\\hline\n")
	for i, row := range t.cells(texText, texNumber) {
		text.WriteString(strings.Join(row, " & ") + " \\\\\n")
		if i == 0 || i == len(t.Rows) {
			text.WriteString("\\hline\n")
		}
	}
	_, err := io.WriteString(w, text.String()+"\\end{tabular}\n")
	return err
}

// texText keeps a name from being read as commands. A bracket or a star would be taken up by the \\ before it.
var texText = strings.NewReplacer(
	`\`, `\textbackslash{}`, "{", `\{`, "}", `\}`, "$", `\$`, "&", `\&`, "#", `\#`, "%", `\%`, "_", `\_`,
	"^", `\textasciicircum{}`, "~", `\textasciitilde{}`, "<", `\textless{}`, ">", `\textgreater{}`, "|", `\textbar{}`,
	"[", "{[}", "*", "{*}", "\n", " ", "\r", " ", "−", "$-$", "→", `$\to$`, "×", `$\times$`, "ℓ", `$\ell$`,
	"₀", "$_0$", "₁", "$_1$", "ρ", `$\rho$`, "α", `$\alpha$`, "β", `$\beta$`, "μ", `$\mu$`, "γ", `$\gamma$`,
	"θ", `$\theta$`, "η", `$\eta$`, "τ", `$\tau$`, "σ", `$\sigma$`, "₂", "$_2$", "∞", `$\infty$`, "‖", `$\|$`,
).Replace

func texNumber(e Entry) string {
	value := e.Number
	if mantissa, exponent, found := strings.Cut(brief(value), "e"); found {
		power, _ := strconv.Atoi(exponent)
		return fmt.Sprintf(`$%s \times 10^{%d}$`, mantissa, power)
	}
	return "$" + brief(value) + "$"
}
