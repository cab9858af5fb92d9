package datafile

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"admmlab/engine/bregman/grid"
	"admmlab/scenarios/datafile/internal/matlab"
)

// The columns of a case's tables that we read, counted from 1.
const (
	busNumber, busType, busDemand                                      = 1, 2, 3
	genBus, genStatus, genMost                                         = 1, 8, 9
	branchFrom, branchTo, branchX, branchRate, branchTap, branchStatus = 1, 2, 4, 6, 9, 11
)

// isolated is the type of a bus that is out of service.
const isolated = 4

// baseMVA is the power that our grids count as 1.
const baseMVA = 100

// matpower has the names that a case may use for its columns, in the order that MATPOWER's functions return them.
var matpower = matlab.Library{DefineAll: "define_constants", Functions: map[string][]matlab.Constant{
	"idx_bus": numbered("PQ PV REF NONE =1 BUS_I BUS_TYPE PD QD GS BS BUS_AREA VM VA " +
		"BASE_KV ZONE VMAX VMIN LAM_P LAM_Q MU_VMAX MU_VMIN"),
	"idx_brch": numbered("F_BUS T_BUS BR_R BR_X BR_B RATE_A RATE_B RATE_C TAP SHIFT BR_STATUS " +
		"=14 PF QF PT QT MU_SF MU_ST =12 ANGMIN ANGMAX =20 MU_ANGMIN MU_ANGMAX"),
	"idx_gen": numbered("GEN_BUS PG QG QMAX QMIN VG MBASE GEN_STATUS PMAX PMIN =22 MU_PMAX MU_PMIN MU_QMAX MU_QMIN " +
		"=11 PC1 PC2 QC1MIN QC1MAX QC2MIN QC2MAX RAMP_AGC RAMP_10 RAMP_30 RAMP_Q APF"),
	"idx_cost": numbered("PW_LINEAR POLYNOMIAL =1 MODEL STARTUP SHUTDOWN NCOST COST"),
}}

// numbered counts names from 1, or from the number after an equals sign.
func numbered(names string) (constants []matlab.Constant) {
	next := 1.0
	for name := range strings.FieldsSeq(names) {
		if _, err := fmt.Sscanf(name, "=%g", &next); err != nil {
			constants = append(constants, matlab.Constant{Name: name, Value: next})
			next++
		}
	}
	return constants
}

var casePattern = regexp.MustCompile(`(?m)^\s*(function \w+ *=|mpc\.\w+ *=)`)

func isCase(text []byte) bool { return casePattern.Match(text[:min(len(text), 1<<16)]) }

// parseCase reads a MATPOWER case, and carries out the statements that convert its units.
func (f *File) parseCase(text []byte) error {
	result, err := matlab.Run(string(text), matpower)
	if err != nil {
		return err
	}
	c := gridCase{File: f, rows: map[float64]int{}}
	field := func(name string, columns int) *matlab.Matrix {
		name = cmp.Or(result.Returned, "mpc") + "." + name
		m := result.Variables[name]
		switch {
		case err != nil:
		case m == nil || m.Rows == 0:
			err = fmt.Errorf("it gives no %s, so it is not a whole MATPOWER case in version 2 of that format", name)
		case m.Cols < columns:
			err = fmt.Errorf("%s has %d columns, but needs at least %d", name, m.Cols, columns)
		}
		return m
	}
	bus, gen := field("bus", busDemand), field("gen", genMost)
	branch, base := field("branch", branchStatus), field("baseMVA", 1)
	switch dc := result.Variables[cmp.Or(result.Returned, "mpc")+".dcline"]; {
	case err != nil:
		return err
	case !(base.At(1, 1) > 0):
		return fmt.Errorf("baseMVA must be above 0, not %g", base.At(1, 1))
	case dc != nil && dc.Rows > 0:
		return fmt.Errorf("%s: DC lines are not part of the model; remove them", where("dcline", dc, 1))
	}
	if err := c.readBuses(bus); err != nil {
		return err
	}
	if err := cmp.Or(c.readGenerators(gen), c.readBranches(branch, base.At(1, 1))); err != nil {
		return err
	}
	lines := mat.NewDense(len(c.lines)/4, 4, c.lines)
	f.Kind, f.Arrays = Grid, []Array{{"buses", c.buses}, {"lines", lines}, {"numbers", c.numbers}}
	return nil
}

const outOfService = -1

// gridCase numbers the buses in service by their rows.
type gridCase struct {
	*File
	rows           map[float64]int // by the file's own numbers; outOfService for a bus that has none
	buses, numbers *mat.Dense
	lines          []float64
}

func where(what string, table *matlab.Matrix, row int) string {
	if table.Lines == nil {
		return fmt.Sprintf("%s %d", what, row)
	}
	return fmt.Sprintf("line %d: %s %d", table.Lines[row-1], what, row)
}

func checkFinite(what string, table *matlab.Matrix, row int, columns ...int) error {
	for _, column := range columns {
		if value := table.At(row, column); math.IsNaN(value - value) {
			return fmt.Errorf("%s has %g in column %d, which must be a finite number",
				where(what, table, row), value, column)
		}
	}
	return nil
}

// checkLimit is checkFinite for an upper limit, which may be Inf, and for other columns, which may not.
func checkLimit(what string, table *matlab.Matrix, row, limit int, others ...int) error {
	if !math.IsInf(table.At(row, limit), 1) {
		others = append(others, limit)
	}
	return checkFinite(what, table, row, others...)
}

func (c *gridCase) readBuses(table *matlab.Matrix) error {
	var buses, numbers []float64
	var dropped []string
	for row := 1; row <= table.Rows; row++ {
		number := table.At(row, busNumber)
		if _, seen := c.rows[number]; seen {
			return fmt.Errorf("%s is a second bus with the number %g", where("row", table, row), number)
		}
		if table.At(row, busType) == isolated {
			c.rows[number], dropped = outOfService, append(dropped, fmt.Sprint(number))
			continue
		}
		if err := checkFinite("row", table, row, busNumber, busDemand); err != nil {
			return err
		}
		c.rows[number] = len(numbers)
		buses, numbers = append(buses, table.At(row, busDemand)/baseMVA, 0, 0, 0, 0), append(numbers, number)
	}
	if numbers == nil {
		return errors.New("every bus is of type 4, out of service")
	}
	if dropped != nil {
		c.note("buses out of service (type 4) were left out, with their branches and generators: %s",
			strings.Join(dropped, ", "))
	}
	c.buses, c.numbers = mat.NewDense(len(numbers), 5, buses), mat.NewDense(len(numbers), 1, numbers)
	return nil
}

// boundCapacities replaces an infinite one, which the solvers cannot take, by one that is never reached: the grid has
// no losses, so no generator can give more than the whole demand.
func (c *gridCase) boundCapacities() {
	capacities := mat.Col(nil, 1, c.buses)
	ample := 2 * floats.Norm(mat.Col(nil, 0, c.buses), 1)
	for _, capacity := range capacities {
		if !math.IsInf(capacity, 1) {
			ample = max(ample, 2*capacity) // the largest generator stays the largest
		}
	}
	for bus, capacity := range capacities {
		if math.IsInf(capacity, 1) {
			c.buses.Set(bus, 1, ample)
			c.note("the generator at bus %g has no upper limit, so it was given %.4g MW, which it cannot reach",
				c.numbers.At(bus, 0), ample*baseMVA)
		}
	}
}

// readGenerators gives every generator the paper's costs, in place of the case's own.
func (c *gridCase) readGenerators(table *matlab.Matrix) error {
	for row := 1; row <= table.Rows; row++ {
		if table.At(row, genStatus) <= 0 {
			continue
		}
		bus, known := c.rows[table.At(row, genBus)]
		if !known {
			return fmt.Errorf("%s is at the unknown bus %g", where("generator", table, row), table.At(row, genBus))
		}
		if bus == outOfService {
			continue
		}
		if err := checkLimit("generator", table, row, genMost, genStatus); err != nil {
			return err
		}
		capacity := c.buses.At(bus, 1) + table.At(row, genMost)/baseMVA
		copy(c.buses.RawRowView(bus)[1:], []float64{capacity, grid.CostA, grid.CostB, grid.CostC})
	}
	c.boundCapacities()
	return nil
}

func (c *gridCase) readBranches(table *matlab.Matrix, base float64) error {
	for row := 1; row <= table.Rows; row++ {
		from, to, reactance := table.At(row, branchFrom), table.At(row, branchTo), table.At(row, branchX)
		branch := fmt.Sprintf("%s, from bus %g to bus %g,", where("branch", table, row), from, to)
		for _, end := range [...]float64{from, to} {
			if _, known := c.rows[end]; !known {
				return fmt.Errorf("%s leads to the unknown bus %g", branch, end)
			}
		}
		if table.At(row, branchStatus) <= 0 || c.rows[from] == outOfService || c.rows[to] == outOfService {
			continue
		}
		if reactance == 0 {
			return fmt.Errorf("%s has zero reactance, so its flow is not defined", branch)
		}
		if err := checkLimit("branch", table, row, branchRate, branchX, branchTap, branchStatus); err != nil {
			return err
		}
		susceptance := base / baseMVA / (reactance * cmp.Or(table.At(row, branchTap), 1))
		limit := table.At(row, branchRate) / baseMVA
		if math.IsInf(limit, 1) {
			limit = 0 // which stands for none
		}
		c.lines = append(c.lines, float64(c.rows[from]), float64(c.rows[to]), susceptance, limit)
	}
	if c.lines == nil {
		return errors.New("no branch is in service, so the grid is disconnected")
	}
	return nil
}
