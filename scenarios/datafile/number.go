package datafile

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
)

func parseNumber(cell string) (float64, error) {
	cell = strings.TrimSpace(cell)
	value, err := strconv.ParseFloat(strings.Replace(strings.ReplaceAll(cell, "−", "-"), ",", ".", 1), 64)
	switch {
	case cell == "":
		return 0, errors.New("the cell is empty")
	case errors.Is(err, strconv.ErrRange):
		return 0, fmt.Errorf("%.40s is too large a number", cell)
	case err != nil:
		return 0, fmt.Errorf("%.40q is not a number; the file must hold numbers only, with no header", cell)
	case math.IsNaN(value):
		return 0, errors.New("NaN is not a usable number")
	}
	return value, nil
}
