package theory

import (
	"cmp"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/picture"
	"admmlab/ui/chart"
	"admmlab/ui/internal/maths"
	"admmlab/ui/internal/state"
	"admmlab/ui/internal/widgets"
)

// Formulas is the card with the solver's split problem, its Lagrangian and its updates.
type Formulas struct {
	Content fyne.CanvasObject
	// WithNumbers puts the settings' values in place of their symbols.
	WithNumbers bool

	run      *state.LiveRun
	studies  *state.Studies
	note     *state.Note
	text     *widgets.Formulas
	scroll   *container.Scroll
	shown    formulasKey
	settings engine.Settings
}

// A formulasKey is what the card depends on, besides the settings.
type formulasKey struct {
	instance  *scenarios.Instance // which may reword the solver's formulas
	solver    *scenarios.Solver
	pointedAt string
	update    picture.Update
	numbers   bool
	style     chart.Style
	size      fyne.Size
}

// NewFormulas returns a card for a run.
func NewFormulas(run *state.LiveRun, studies *state.Studies, note *state.Note) *Formulas {
	f := &Formulas{run: run, studies: studies, note: note, text: widgets.NewFormulas()}
	f.scroll = container.NewVScroll(f.text)
	f.Content = container.NewStack(widgets.Themed(0, theme.ColorNameInputBackground), f.scroll)
	return f
}

// HeightFor returns the height that the card needs at a width.
func (f *Formulas) HeightFor(width float32) float32 { return f.text.HeightFor(width) }

// Tick reports whether the formulas have changed.
func (f *Formulas) Tick(style chart.Style) (changed bool) {
	key := formulasKey{
		f.run.Instance(), f.run.Experiment().Solver, f.note.PointedAt(), f.updateOnShow(), f.WithNumbers, style,
		f.Content.Size(),
	}
	if key == f.shown && f.run.InForce().Equal(f.settings) {
		return false
	}
	f.shown, f.settings = key, f.run.InForce()
	f.text.Set(newSetter(key, f.run.Instance().Task(key.solver).Info, f.settings).lines())
	f.scroll.Refresh()
	return true
}

func (f *Formulas) updateOnShow() picture.Update {
	if f.run.Update() == 0 {
		return picture.Update{}
	}
	updates, _ := f.run.Instance().Picture(f.run.Frame().Snapshot, f.studies.Assessment()).(picture.Updates)
	if made := f.run.Task().Assignments; f.run.Update() <= len(made) {
		return picture.Update{Of: "`" + made[f.run.Update()-1].Name + "`"}
	}
	if f.run.Update() >= len(updates) {
		return picture.Update{}
	}
	plane, _ := updates[f.run.Update()].(picture.Plane)
	return plane.Update
}

// A setter turns a solver's formulas into lines, and notes which symbols they use.
type setter struct {
	formulasKey
	info     engine.Info
	settings engine.Settings
	symbols  []engine.Symbol
	used     map[string]bool // letters, and the keys of settings
}

func newSetter(key formulasKey, info engine.Info, s engine.Settings) *setter {
	return &setter{key, info, s, slices.Concat(key.solver.Symbols, engine.CommonSymbols), map[string]bool{}}
}

func (s *setter) lines() (lines []widgets.Line) {
	if s.info.Problem != "" {
		lines = append(lines, s.line(s.info.Problem))
	}
	if s.isAugmented() {
		lines = append(lines, s.line("L_ρ = "+s.info.Lagrangian))
	} else if s.info.Lagrangian != "" {
		lines = append(lines, s.line("L = "+s.info.Lagrangian))
	}
	for i, update := range updatesOf(s.info, s.settings) {
		line := s.line(strings.TrimSpace(update))
		line.Indented, line.Spaced = strings.HasPrefix(update, " "), i == 0
		line.Lit = s.update.Of != "" && strings.HasPrefix(update, s.update.Of+" ←")
		lines = append(lines, line)
		if line.Lit && s.update.Numbers != "" {
			numbers := s.line(s.update.Numbers)
			numbers.Indented, numbers.Lit, numbers.Small = true, true, true
			lines = append(lines, numbers)
		}
	}
	return append(lines, s.definitions()...)
}

func (s *setter) isAugmented() bool {
	_, hasPenalty := s.settings.Param(engine.Rho)
	return hasPenalty && s.info.Lagrangian != ""
}

// updatesOf joins up a formula that its source has on several lines.
func updatesOf(solver engine.Info, s engine.Settings) (lines []string) {
	updates := solver.Updates
	if solver.Simplified != nil {
		updates = solver.Simplified(s)
	}
	for _, update := range updates {
		first, _, _ := strings.Cut(strings.TrimSpace(update), " ")
		if len(lines) > 0 && slices.Contains([]string{"+", "on", "and"}, first) {
			lines[len(lines)-1] += " " + strings.TrimSpace(update)
		} else {
			lines = append(lines, update)
		}
	}
	return lines
}

func (s *setter) line(formula string) widgets.Line {
	terms := maths.Terms(formula)
	for _, term := range terms {
		for i, piece := range term.Pieces {
			if piece.Key != "" {
				term.Pieces[i].Text = s.setting(piece.Key, term.Pieces[i+1:])
			}
			if piece.IsLetter || piece.Key != "" {
				s.used[cmp.Or(piece.Key, piece.Text)] = true
			}
		}
	}
	return widgets.Line{Terms: terms, Ink: s.ink}
}

// setting returns its symbol, or its value with the dot that a number needs before a factor.
func (s *setter) setting(key string, following []maths.Piece) string {
	p, declared := s.settings.Param(key)
	if !declared || p.Symbol != "" && !s.numbers {
		return cmp.Or(p.Symbol, key)
	}
	text := experiment.Typeset(p.Brief(s.settings.Get(key)))
	if len(following) > 0 {
		if next := following[0]; next.IsLetter || next.Key != "" || strings.IndexAny(next.Text, "(‖∇") == 0 {
			text += "·"
		}
	}
	return text
}

func (s *setter) ink(piece maths.Piece) (fyne.ThemeColorName, bool) {
	if piece.Key != "" {
		return widgets.Foreground, piece.Key == s.pointedAt
	}
	return widgets.InkOf(piece, s.symbols)
}

// definitions says what each letter that has been used means, and what each setting is.
func (s *setter) definitions() []widgets.Line {
	letters, settings := widgets.Line{Small: true, Prose: true, Spaced: true}, widgets.Line{Small: true, Prose: true}
	lagrangian := "the penalised objective"
	if s.used["λ"] {
		lagrangian = "the augmented Lagrangian"
	}
	// Each definition is kept whole, if it fits on a row.
	define := func(line *widgets.Line, head maths.Piece, meaning string) {
		line.Terms = append(line.Terms, maths.Term{Pieces: []maths.Piece{head}})
		for _, term := range maths.Terms(meaning + ".   ") {
			term.Depth++
			line.Terms = append(line.Terms, term)
		}
	}
	for _, symbol := range s.symbols {
		if _, isSetting := s.settings.Param(symbol.Letter); s.used[symbol.Letter] && !isSetting {
			define(&letters, maths.Piece{Text: symbol.Letter, IsLetter: true}, ": "+symbol.Meaning)
			delete(s.used, symbol.Letter) // a later definition does not count
		}
	}
	if s.isAugmented() {
		define(&letters, maths.Piece{Text: "L"}, "_ρ: "+lagrangian)
	}
	for _, p := range s.settings.Params() {
		if p.Symbol != "" && (s.used[p.Key] || s.used[p.Symbol]) {
			value := experiment.Typeset(p.Brief(s.settings.Get(p.Key)))
			define(&settings, maths.Piece{Text: p.Symbol + " = " + value, Key: p.Key}, ": "+p.Name)
		}
	}
	letters.Ink = func(piece maths.Piece) (fyne.ThemeColorName, bool) {
		if _, hasRole := widgets.InkOf(piece, s.symbols); !hasRole && piece.Key == "" {
			return widgets.ColorMuted, false
		}
		return s.ink(piece)
	}
	settings.Ink = letters.Ink
	return append([]widgets.Line{letters, settings}, s.inBoydsLetters()...)
}

// inBoydsLetters translates a method that splits x from a copy v into the notation that most students know.
func (s *setter) inBoydsLetters() []widgets.Line {
	isCopy := func(symbol engine.Symbol) bool { return symbol.Letter == "v" && symbol.Role == engine.CopyRole }
	if !s.isAugmented() || !slices.ContainsFunc(s.symbols, isCopy) {
		return nil
	}
	line := widgets.Sentence("In Boyd et al.'s Ax + Bz = c, our v is z, with B = −I. Our λ is y, and λ/ρ is u.",
		widgets.ColorMuted, false)
	line.Small = true
	return []widgets.Line{line}
}
