package cli

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/datafile"
	"admmlab/scenarios/labfile"
	"admmlab/scenarios/lesson"
)

// setupFlags are the flags that describe an experiment, shared by every command that runs one.
type setupFlags struct {
	solver, preset, seed, tol string
	iters                     int
	set, at                   []string
	plain                     bool
	data                      scenarios.Request
	familyFlags

	ignored []string // warnings about what does not apply
	// These serve to make variants of the experiment.
	given  scenarios.Setup   // before any data were added
	files  *scenarios.Import // or nil
	seeded bool

	textPath string // of a typed problem, if it came from a file
	// These are set if the experiment came from its own file. It replays unless a flag has since changed it.
	path    string
	saved   labfile.File
	replays bool
}

func (f *setupFlags) register(cmd *cobra.Command, itersUsage string) {
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&f.solver, "solver", "", "the solver's `ID` (default: the preset's, or the scenario's first)")
	flags.StringVar(&f.preset, "preset", "", "start from the settings of the preset with this `ID`")
	flags.StringVar(&f.seed, "seed", "", "the generator's seed `N`")
	flags.IntVar(&f.iters, "iters", 0, itersUsage)
	flags.StringVar(&f.tol, "tol", "", "the stopping tolerance `T`; 0 never stops")
	flags.StringArrayVar(&f.set, "set", nil, "a solver or generator setting, as `KEY=VALUE`; may be repeated")
	flags.StringArrayVar(&f.at, "at", nil, "a change after that many iterations, as `ITER:KEY=VALUE`; may be repeated")
	flags.BoolVar(&f.plain, "plain", false,
		"run the textbook method: no scaling, rule, accelerator, relaxation, polish, further starts or extension")
	flags.StringArrayVar(&f.data.Sources, "data", nil,
		"your data, as `NAME=PATH`, where NAME is an input, table, arrays or case; may be repeated")
	flags.StringVar(&f.data.Target, "target", "", "the table's `COLUMN` to fit, by name or number")
	flags.StringArrayVar(&f.data.Columns, "column", nil,
		"a `COLUMN` of the table to fit with; may be repeated (default: all numbers and categories)")
	flags.BoolVar(&f.data.DropRows, "drop-rows", false,
		"drop the table's rows that have a blank, NaN or infinite cell where a number is needed")
	flags.StringVar(&f.data.Decimal, "decimal", "",
		"the decimal `MARK` of a text file, point or comma, where that is ambiguous")
	flags.StringVar(&f.data.Header, "header", "",
		"the `LINE` that names the table's columns, or none (default: a guess)")
	flags.StringArrayVar(&f.data.Types, "type", nil,
		"read a column as a number, category or date, or have it ignored, as `COLUMN=KIND`; may be repeated")
	flags.StringVar(&f.data.Dates, "dates", "",
		"the `ORDER` of dates such as 01/02/03: day-first, month-first or year-first")
}

func oneScenario(cmd *cobra.Command, args []string) error {
	switch {
	case len(args) == 0 && cmd.Flags().Changed("instances"): // whose files then choose the scenario
	case len(args) == 0:
		return fmt.Errorf("name a scenario or a file, as in: admmlab %s %s (admmlab list shows them all)",
			cmd.Name(), scenarios.All()[0].ID)
	case len(args) > 1 && strings.Contains(args[1], "="):
		return fmt.Errorf("unexpected %q; each setting needs its own --set, --at or --data", args[1])
	case len(args) == 2 && !isFile(args[0]) && isFile(args[1]): // a scenario, and the data for it
	case len(args) > 1:
		return fmt.Errorf("unexpected %q; %s takes one scenario or file, and data go after --data", args[1], cmd.Name())
	}
	return nil
}

// isFile reports whether an argument is meant as a file. A scenario's id comes first.
func isFile(arg string) bool {
	path, _ := datafile.SplitPath(arg)
	_, err := os.Stat(path)
	isScenario := slices.ContainsFunc(scenarios.All(), func(s *scenarios.Scenario) bool { return s.ID == arg })
	return (err == nil || strings.ContainsAny(arg, `./\`)) && !isScenario
}

// withArgument adapts a command that takes a scenario or a file, which --instances may stand in for.
func withArgument(run func(*cobra.Command, string) error) func(*cobra.Command, []string) error {
	return func(cmd *cobra.Command, args []string) error {
		if err := run(cmd, append(args, "")[0]); err != nil {
			return interrupted(cmd, err)
		}
		return nil
	}
}

// experiment takes a scenario's id, a data file or a saved experiment. Of a family, it returns the lead.
func (f *setupFlags) experiment(cmd *cobra.Command, arg string) (e scenarios.Experiment, err error) {
	if cmd.Flags().Changed("iters") && f.iters < 1 {
		return e, fmt.Errorf("--iters must be at least 1, not %d", f.iters)
	}
	if err := cmp.Or(f.checkSources(), f.familyFlags.check(cmd)); err != nil {
		return e, err
	}
	if e, err = f.lead(cmd, arg); err != nil {
		return e, err
	}
	return e, f.completeFamily(e)
}

func (f *setupFlags) lead(cmd *cobra.Command, arg string) (e scenarios.Experiment, err error) {
	setup := scenarios.Setup{Solver: f.solver, Preset: f.preset, Set: f.set, At: f.at, Plain: f.plain}
	if cmd.Flags().Changed("tol") {
		setup.Set = append(setup.Set, engine.Tol+"="+f.tol)
	}
	switch {
	case arg == "" && f.folder != "":
	case !isFile(arg):
		setup.Scenario = arg
		if args := cmd.Flags().Args(); len(args) == 2 {
			f.data.Sources = append(f.data.Sources, scenarios.Unnamed(args[1]))
		}
		// Names are checked before any file is read, since reading may take long.
		_, err = setup.Resolve()
	case lesson.Is(arg):
		return e, fmt.Errorf("a lesson needs the window: admmlab %s", arg)
	case scenarios.TypedScenario(arg) != nil:
		f.textPath = arg
		setup, err = setup.WithTextFile(arg)
	case labfile.Is(arg):
		return f.reopen(cmd, arg, setup)
	default:
		f.data.Sources = append(f.data.Sources, scenarios.Unnamed(arg))
	}
	if err == nil && f.folder != "" {
		setup, err = f.readFolder(cmd, setup)
	}
	if f.given = setup; err == nil {
		setup, err = f.withData(cmd, setup)
	}
	if err != nil {
		return e, err
	}
	return f.resolve(cmd, setup)
}

func (f *setupFlags) hasDataFlags() bool {
	data := f.data
	return data.Sources != nil || data.Target != "" || data.Columns != nil || data.DropRows || data.Decimal != "" ||
		data.Header != "" || data.Types != nil || data.Dates != ""
}

func (f *setupFlags) withData(cmd *cobra.Command, setup scenarios.Setup) (scenarios.Setup, error) {
	if !f.hasDataFlags() {
		return setup, nil
	}
	if f.data.Sources == nil {
		return setup, errors.New("--target, --column, --drop-rows, --decimal, --header, --type and --dates " +
			"need a file, as in --data table=PATH")
	}
	status := newStatusLine(cmd.ErrOrStderr())
	defer status.clear()
	status.show("Reading the data…")
	var err error
	if f.files, err = f.data.Read(); err != nil {
		return setup, err
	}
	status.show("Choosing the settings…")
	return f.files.Into(cmd.Context(), setup)
}

func (f *setupFlags) resolve(cmd *cobra.Command, setup scenarios.Setup) (scenarios.Experiment, error) {
	e, err := setup.Resolve()
	if err != nil || !cmd.Flags().Changed("seed") {
		return e, err
	}
	if _, random := e.Problem.Param("seed"); !random {
		f.ignored = append(f.ignored, "--seed has no effect, since nothing in "+e.Scenario.ID+" is random")
		return e, nil
	}
	setup.Set, f.seeded = append(setup.Set, "seed="+f.seed), true
	return setup.Resolve()
}

// reopen reads a saved experiment, and lets the flags override its settings.
func (f *setupFlags) reopen(
	cmd *cobra.Command, path string, flags scenarios.Setup,
) (e scenarios.Experiment, err error) {
	if f.hasDataFlags() || f.folder != "" {
		return e, errors.New("a saved experiment holds its own data; for other data, name its scenario instead")
	}
	file, err := labfile.Read(path)
	if err != nil {
		return e, err
	}
	f.path, f.saved, e = path, *file, file.Experiment
	if file.Draft != nil {
		f.ignored = append(f.ignored, "the file also holds a later text, which had not run when it was saved; "+
			"the window shows it")
	}
	f.given = e.Amended(flags)
	isAmended := flags.Solver != "" || flags.Preset != "" || flags.Set != nil || flags.At != nil || flags.Plain
	if !isAmended && !cmd.Flags().Changed("seed") && f.seeds == "" {
		f.replays = f.iters == 0
		return e, nil
	}
	return f.resolve(cmd, f.given)
}

func (f *setupFlags) dataPaths() (paths []string) {
	for _, source := range f.data.Sources {
		_, path := scenarios.SplitSource(source)
		path, _ = datafile.SplitPath(path)
		paths = append(paths, path)
	}
	if f.family != nil {
		for _, m := range f.family.Members {
			paths = append(paths, m.Path)
		}
	}
	if f.textPath != "" {
		paths = append(paths, f.textPath)
	}
	return paths
}

func (f *setupFlags) checkSources() error {
	for _, source := range f.data.Sources {
		if name, path := scenarios.SplitSource(source); name == "" || path == "" {
			return fmt.Errorf("--data %q is not of the form NAME=PATH", source)
		}
	}
	return nil
}
