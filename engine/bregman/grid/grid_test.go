package grid

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"admmlab/engine"
)

// randomTree has tight lines, so that where the units go matters.
func randomTree(t *testing.T, r *rand.Rand, n int) *Network {
	buses, lines := []Bus{{Name: "0", Capacity: 0.02, A: 2000 * r.Float64(), B: 100 * r.Float64(), C: 0.4}}, []Line{}
	for i := 1; i < n; i++ {
		buses = append(buses, Bus{Name: strconv.Itoa(i), Demand: 0.006 * r.Float64()})
		lines = append(lines, Line{i, r.IntN(i), 5 + 400*r.Float64(), 0.003 * float64(r.IntN(4))})
	}
	return network(t, buses, lines)
}

func network(t *testing.T, buses []Bus, lines []Line) *Network {
	t.Helper()
	n, err := NewNetwork(buses, lines)
	if err != nil {
		t.Fatal(err)
	}
	return n
}

func settings(t *testing.T, assignments ...string) engine.Settings {
	s, err := GPPA.Settings(assignments...)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestTheTreeShortcutsAgreeWithTheProgrammeOnEveryPlacement(t *testing.T) {
	const buses = 7
	r, s, feasible := rand.New(rand.NewPCG(1, 1)), settings(t), 0
	for trial := range 25 {
		tree := randomTree(t, r, buses)
		mesh := network(t, tree.Buses, tree.Lines)
		mesh.radial = false
		onTree, onMesh, least := tree.newPricer(s), mesh.newPricer(s), math.Inf(1)
		for subset := range 1 << buses {
			var chosen []int
			for bus := range buses {
				if subset>>bus&1 == 1 {
					chosen = append(chosen, bus)
				}
			}
			a, b := onTree.price(chosen), onMesh.price(chosen)
			if (a == nil) != (b == nil) || a != nil && math.Abs(a.Cost-b.Cost) > 1e-6 {
				t.Fatalf("trial %d, %v: the shortcut gives %v, the programme %v", trial, chosen, a, b)
			}
			if a == nil {
				continue
			}
			feasible, least = feasible+1, min(least, a.Cost)
			for _, plan := range []*Plan{a, b} {
				if violation, _ := tree.Faults(plan.X, s); violation > 1e-8 {
					t.Fatalf("trial %d, %v: the plan violates a constraint by %g", trial, chosen, violation)
				}
			}
		}
		if best := tree.Optimum(s); best == nil || math.Abs(best.Cost-least) > 1e-12 {
			t.Errorf("trial %d: the optimum is %v, but the cheapest placement costs %g", trial, best, least)
		}
	}
	if feasible < 500 || feasible > 25<<buses-500 {
		t.Errorf("%d placements were feasible, which tests only one side", feasible)
	}
}

// In a triangle of equal lines, two thirds of a transfer takes the direct line.
// At a limit of 0.3, only power spilt at the cheap bus relieves that line.
func TestALimitInAMeshForcesTheDearGeneratorOn(t *testing.T) {
	buses := []Bus{{Capacity: 9, B: 1}, {Capacity: 1.5, B: 3}, {Demand: 2}}
	s := settings(t, "pv_size=1", "pv_cost=10")
	costs := map[float64]float64{
		0: 10 + 1, 0.6: 10 + 0.8 + 3*0.2, 0.4: 10 + 0.2 + 3*0.8, 0.3: 10 + 3*1.1, 0.1: math.Inf(1),
	}
	for limit, want := range costs {
		n, got := network(t, buses, []Line{{0, 1, 5, 0}, {1, 2, 5, 0}, {0, 2, 5, limit}}), math.Inf(1)
		if plan := n.newPricer(s).price([]int{2}); plan != nil {
			got = plan.Cost
		}
		if got != want && !(math.Abs(got-want) < 1e-7) {
			t.Errorf("limit %g: the cost is %g, want %g", limit, got, want)
		}
	}
}

func TestRoundingAddsWhatIsNeededAndRemovesWhatIsNot(t *testing.T) {
	n := network(t, []Bus{{Capacity: 9, B: 0.1}, {Demand: 1}, {Demand: 1}}, []Line{{0, 1, 1, 0}, {1, 2, 1, 0.5}})
	for _, u := range [][]float64{{0.9, 0.1, 0.2}, {1, 0.8, 0.6}, {0, 0, 0}} {
		x := make([]float64, 3*PerBus)
		for i := range u {
			x[PerBus*i+Installed] = u[i]
		}
		plan, err := n.Round(t.Context(), x, settings(t, "pv_size=1"))
		if err != nil || plan.Units != 1 || plan.X[2*PerBus+Installed] != 1 || math.Abs(plan.Cost-1.1) > 1e-12 {
			t.Errorf("u = %v: %+v, %v; only the last bus needs a unit", u, plan, err)
		}
	}
}

func TestGPPAKeepsItsConstraintsAndDescendsOnMeshes(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for trial := range 20 {
		tree := randomTree(t, r, 12+3*trial)
		tree.Buses[0].Capacity = 1
		lines := append(slices.Clone(tree.Lines), Line{1, 9, 8, 0.004}, Line{3, 11, 300, 0}, tree.Lines[2])
		n := network(t, tree.Buses, lines)
		run, err := GPPA.On(n).Start(t.Context(), settings(t, "pv_size=0.012", []string{"mu=0.01", "mu=1000"}[trial%2]))
		if err != nil {
			t.Fatal(err)
		}
		last := math.Inf(1)
		_ = run.Solve(t.Context(), 20, func(i int, m engine.Measures) {
			if m.Feasibility > 1e-8 || m.Objective > last+1e-6 {
				t.Errorf("trial %d, iteration %d: from %g to %+v", trial, i, last, m)
			}
			last = m.Objective
		})
	}
}

func TestImpossibleGridsAreRefusedByName(t *testing.T) {
	buses := []Bus{{Name: "a", Capacity: 1}, {Name: "b", Demand: 1}, {Name: "c", Demand: 1}}
	for want, lines := range map[string][]Line{
		"from bus a to bus c (1 of the 3":            {{0, 1, 1, 0}},
		"line 2 of 2 leads to the unknown bus 3":     {{0, 1, 1, 0}, {1, 3, 1, 0}},
		"(from bus b to bus c) has zero susceptance": {{0, 1, 1, 0}, {1, 2, 0, 0}},
		"joins a bus to itself":                      {{1, 1, 1, 0}},
		"no plan exists":                             {{0, 1, 1, 0}, {1, 2, 1, 0.1}},
	} {
		n, err := NewNetwork(buses, lines)
		if err == nil {
			err = GPPA.On(n).Check(settings(t, "pv_size=0.5"))
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
