package cli

import (
	"cmp"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"admmlab/engine"
	"admmlab/scenarios"
)

func listCommand() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "list [SCENARIO]",
		Short: "List the scenarios with their solvers, presets and parameters",
		Args:  cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			listed := scenarios.All()
			if len(args) == 1 {
				e, err := scenarios.Setup{Scenario: args[0]}.Resolve()
				if err != nil {
					return err
				}
				listed = []*scenarios.Scenario{e.Scenario}
			}
			if asJSON {
				return asFailure(printJSON(cmd.OutOrStdout(), catalogueAsJSON(listed)))
			}
			return asFailure(printCatalogue(cmd.OutOrStdout(), listed))
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print the catalogue as one JSON object")
	return cmd
}

func printCatalogue(out io.Writer, listed []*scenarios.Scenario) error {
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	printParams := func(params []engine.Param) {
		for _, p := range params {
			fmt.Fprintf(w, "    %s\t%s\t%s\t%s\n", p.Key, defaultText(p), p.Name, p.Allowed())
		}
	}
	for _, s := range listed {
		fmt.Fprintf(w, "%s: %s\n  %s\n  inputs: %s\n  at most %d iterations by default\n",
			s.ID, s.Title, s.Formula, s.Shapes(), s.Iterations)
		fmt.Fprintln(w, "\n  generator")
		printParams(s.Problem)
		for _, solver := range s.Solvers {
			fmt.Fprintf(w, "\n  solver %s: %s (%s)\n", solver.ID, solver.Name, cmp.Or(solver.Source, "no source given"))
			printParams(solver.Params)
		}
		fmt.Fprintln(w, "\n  presets")
		for _, p := range s.Presets {
			fmt.Fprintf(w, "    %s\t%s\t%s\n", p.ID, p.Title, strings.Join(append([]string{p.Solver}, p.Set...), " "))
		}
		fmt.Fprintln(w)
	}
	return w.Flush()
}

func defaultText(p engine.Param) string {
	switch {
	case p.Derived != nil:
		return p.Derived.Text
	case p.Unit != "":
		return fmt.Sprintf("%gx (x = %s)", p.Default, p.Unit)
	}
	return p.Format(p.Default)
}
