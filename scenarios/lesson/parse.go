package lesson

import (
	"errors"
	"fmt"
	"io/fs"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/datafile"
)

type parser struct {
	Lesson
	folder fs.FS
	step   *Step
	prose  *string // that a plain line adds to
	// The experiment that a step opened most recently, against which names are checked.
	experiment scenarios.Experiment
}

var (
	heading    = regexp.MustCompile(`^(##?) *(.*)`)
	directive  = regexp.MustCompile(`^@(\S*) *(.*)`)
	aroundSign = regexp.MustCompile(` *= *`)
	directives = []string{
		"open", "problem", "data", "from", "speed", "view", "ask", "wrong", "right", "do", "until", "then", "claim",
	}
)

func parse(name, text string, folder fs.FS) (*Lesson, error) {
	p := &parser{folder: folder}
	fail := func(line int, err error) (*Lesson, error) { return nil, fmt.Errorf("%s, line %d: %w", name, line, err) }
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		if err := p.take(strings.Join(strings.Fields(line), " "), i+1); err != nil {
			return fail(i+1, err)
		}
	}
	if len(p.Steps) == 0 {
		return fail(len(lines), errors.New("a lesson needs at least one step, which begins with ## and its title"))
	}
	p.Summary = strings.TrimSpace(p.Summary)
	for _, s := range p.Steps {
		if err := s.finish(); err != nil {
			return fail(s.Line, err)
		}
	}
	return &p.Lesson, nil
}

func (p *parser) take(line string, number int) error {
	title, order := heading.FindStringSubmatch(line), directive.FindStringSubmatch(line)
	switch {
	case strings.HasPrefix(line, "//"), line == "" && p.prose == nil:
	case title != nil && title[1] == "#" && p.prose == nil && title[2] != "":
		p.Title, p.prose = title[2], &p.Summary
	case p.prose == nil:
		return errors.New("a lesson begins with # and its title")
	case title != nil && title[1] == "#":
		return errors.New("a lesson has one title; a step begins with ##")
	case title != nil:
		p.step = &Step{Title: title[2], Line: number, Answer: -1}
		p.Steps, p.prose = append(p.Steps, p.step), &p.step.Text
	case order != nil && p.step == nil:
		return fmt.Errorf("@%s belongs in a step, which begins with ## and its title", order[1])
	case order != nil:
		return p.obey(strings.ToLower(order[1]), order[2])
	default:
		return p.say(line)
	}
	return nil
}

// say joins lines into paragraphs, which an empty line ends.
func (p *parser) say(line string) error {
	switch ended := strings.HasSuffix(*p.prose, "\n"); {
	case line == "" && !ended:
		*p.prose += "\n"
	case ended:
		*p.prose += line
	default:
		*p.prose += " " + line
	}
	for _, name := range placeholder.FindAllStringSubmatch(line, -1) {
		if p.step == nil || p.prose != &p.step.Explanation {
			return fmt.Errorf("%s can stand only after @then, when the run has a figure to give", name[0])
		}
		if err := checkFigures(p.keys(), name[1]); err != nil {
			return err
		}
	}
	return nil
}

func (p *parser) keys() (keys []string) {
	for _, param := range p.experiment.Settings.Params() {
		keys = append(keys, param.Key)
	}
	return keys
}

// checkDirective refuses a directive that is unknown, empty or out of place.
func (p *parser) checkDirective(order, text string) error {
	switch {
	case !slices.Contains(directives, order):
		return &engine.UnknownError{Kind: "directive", Name: order, Known: directives}
	case text == "" && order != "then":
		return fmt.Errorf("@%s needs something after it", order)
	case (order == "data" || order == "from") && !p.step.Opens():
		return fmt.Errorf("@%s must follow this step's @open", order)
	case slices.Contains([]string{"do", "until", "claim", "view"}, order) && p.experiment.Scenario == nil:
		return fmt.Errorf("@%s must follow an @open, in this step or an earlier one", order)
	}
	return nil
}

// obey carries out a directive.
func (p *parser) obey(order, text string) (err error) {
	if err := p.checkDirective(order, text); err != nil {
		return err
	}
	s, words := p.step, strings.Fields(aroundSign.ReplaceAllString(text, "="))
	var conditions Conditions
	switch order {
	case "open":
		err = p.open(words)
	case "problem":
		err = p.problem(text)
	case "data":
		err = p.data(text)
	case "from":
		err = s.parseFrom(text)
	case "speed":
		var speed int
		speed, err = count(text)
		s.Speed = float64(speed)
	case "view":
		err = p.view(words)
	case "ask":
		p.prose = &s.Question
		return p.say(text)
	case "right", "wrong":
		err = s.addChoice(text, order == "right")
	case "do":
		err = p.task(words, text)
	case "until":
		conditions, err = parseConditions(text, p.keys())
		s.Until = append(s.Until, conditions...)
	case "claim":
		conditions, err = parseConditions(text, p.keys())
		s.Claims = append(s.Claims, conditions...)
	case "then":
		p.prose = &s.Explanation
		return p.say(text)
	}
	return err
}

// parseFrom reads "N" or "N update M".
func (s *Step) parseFrom(text string) (err error) {
	iteration, update, isPart := strings.Cut(text, " update ")
	s.From, err = count(iteration)
	if isPart && err == nil {
		s.Update, err = count(update)
	}
	return err
}

func (s *Step) addChoice(text string, right bool) error {
	if right {
		if s.Answer >= 0 {
			return errors.New("a question has one @right choice")
		}
		s.Answer = len(s.Choices)
	}
	s.Choices = append(s.Choices, text)
	return nil
}

func count(text string) (int, error) {
	n, err := strconv.Atoi(text)
	if err != nil || n < 1 {
		return 0, fmt.Errorf("%q is not a whole number from 1 upwards", text)
	}
	return n, nil
}

func (s *Step) finish() error {
	s.Text = strings.TrimSpace(s.Text)
	s.Question = strings.TrimSpace(s.Question)
	s.Explanation = strings.TrimSpace(s.Explanation)
	switch {
	case (s.Question != "" || s.Choices != nil) && (s.Question == "" || s.Answer < 0 || len(s.Choices) < 2):
		return errors.New("a prediction needs @ask, one @right and at least one @wrong")
	case s.Until == nil && slices.Contains([]Verb{Play, Set, Switch, Type}, s.Task.Verb):
		return fmt.Errorf("this step's @do %s needs an @until, to say what to wait for", s.Task.Verb)
	case s.Explanation == "" && (s.Question != "" || s.Task.Verb != "" || s.Until != nil || s.Claims != nil):
		return errors.New("this step needs @then, and an explanation of what happens")
	}
	return nil
}

func (p *parser) open(words []string) (err error) {
	setup := scenarios.Setup{Scenario: words[0], Text: p.step.Setup.Text}
	for _, word := range words[1:] {
		switch key, value, _ := strings.Cut(word, "="); {
		case key == "solver":
			setup.Solver = value
		case key == "preset":
			setup.Preset = value
		case strings.Contains(key, ":"):
			setup.At = append(setup.At, word)
		default:
			setup.Set = append(setup.Set, word)
		}
	}
	p.step.Setup = setup
	p.experiment, err = setup.Resolve()
	return err
}

// problem gives the step a typed problem from a file. It keeps the settings of an @open before it.
func (p *parser) problem(name string) error {
	scenario := scenarios.TypedScenario(name)
	switch {
	case scenario == nil:
		return fmt.Errorf("@problem takes a file of a typed problem, such as lasso.problem, and not %q", name)
	case p.step.Opens() && p.step.Setup.Scenario != scenario.ID:
		return fmt.Errorf("@problem can follow only @open %s", scenario.ID)
	}
	text, err := datafile.ReadTextIn(p.folder, name)
	if err != nil {
		return fmt.Errorf("the problem must be beside the lesson: %w", err)
	}
	if _, err := scenario.Language.Inputs(text); err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	p.step.Setup.Scenario, p.step.Setup.Text = scenario.ID, text
	p.experiment, err = p.step.Setup.Resolve()
	return err
}

func (p *parser) data(text string) error {
	name, target, _ := strings.Cut(text, " target=")
	content, err := fs.ReadFile(p.folder, name)
	if err != nil {
		return fmt.Errorf("the data must be beside the lesson: %w", err)
	}
	file, err := datafile.Parse(name, content)
	p.step.data = &scenarios.Import{
		Request: scenarios.Request{Sources: []string{name}, Target: target},
		Sources: []scenarios.Source{{File: file}},
	}
	if err == nil && p.step.data.Table() != nil && p.experiment.Text == "" {
		_, err = p.step.data.Choose(p.experiment.Scenario, file.Table)
	}
	return err
}

func (p *parser) view(words []string) (err error) {
	v := &p.step.View
	v.Name = words[0]
	switch {
	case !slices.Contains(Views, v.Name):
		return &engine.UnknownError{Kind: "view", Name: v.Name, Known: Views}
	case len(words) == 1:
		return nil
	case len(words) == 2 && isPlot(v.Name) && (isPlot(words[1]) || words[1] == Formulas) && words[1] != v.Name:
		v.With = words[1]
		return nil
	case v.Name == "map" && len(words) == 3:
		v.Across = words[1]
		v.Iterations, err = count(words[2])
		return errors.Join(p.slider(v.Across), err)
	case v.Name != "map" || len(words) != 4 || words[1] == words[2]:
		return errors.New("a plot may be followed by another, or by formulas; and the map by one slider, or two " +
			"different ones, and the iterations, as in @view map beta rho 1000")
	}
	v.Across, v.Up = words[1], words[2]
	v.Iterations, err = count(words[3])
	return errors.Join(p.slider(v.Across), p.slider(v.Up), err)
}
