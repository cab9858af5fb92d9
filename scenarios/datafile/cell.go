package datafile

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// missingWords are what programs and people write where there is no value.
var missingWords = map[string]bool{
	"": true, "na": true, "n/a": true, "nan": true, "null": true, "none": true, "missing": true,
	"?": true, ".": true, "-": true, "--": true, "–": true, "<na>": true,
}

func isFilled(cell string) bool { return cell != "" }

func isNumber(cell string) bool { return read(cell).isNumber() }

func isMissing(cell string) bool {
	isSheetError := len(cell) > 3 && cell[0] == '#' && (cell == "#N/A" || strings.ContainsAny(cell[len(cell)-1:], "!?"))
	return len(cell) <= 7 && missingWords[strings.ToLower(cell)] || isSheetError
}

func trim(cell string) string {
	return strings.TrimFunc(cell, func(r rune) bool {
		return r == ' ' || r < '!' && unicode.IsSpace(r) || r > '~' && (unicode.IsSpace(r) || r == '\u200b')
	})
}

var (
	// These match numbers with each decimal mark, and with any grouping of their thousands.
	withPoint = regexp.MustCompile(`^[-+]?(\d*|[1-9]\d{0,2}([, ']\d{2,3})*[, ']\d{3})(\.\d*)?([eEdD][-+]?\d+)?$`)
	withComma = regexp.MustCompile(`^[-+]?(\d*|[1-9]\d{0,2}([. ']\d{3})+)(,\d+)?([eEdD][-+]?\d+)?$`)
	unit      = regexp.MustCompile(`^([-+]?)\p{Sc} ?| ?(\p{Sc}|%)$`)

	plainSigns = strings.NewReplacer("−", "-", "–", "-", "\u00a0", " ", "\u202f", " ", "\u2009", " ", "’", "'")
	fromPoint  = strings.NewReplacer(",", "", " ", "", "'", "", "d", "e", "D", "e")
	fromComma  = strings.NewReplacer(".", "", ",", ".", " ", "", "'", "", "d", "e", "D", "e")
)

// A reading is what a cell is worth under each decimal mark: NaN where it is no number.
type reading struct {
	point, comma float64
	hasUnit      bool // a currency or per cent sign, which the values leave out
}

func (r reading) isNumber() bool { return !math.IsNaN(r.point) || !math.IsNaN(r.comma) }

// either is the value with a decimal point, or else with a comma.
func (r reading) either() float64 {
	if math.IsNaN(r.point) {
		return r.comma
	}
	return r.point
}

// read returns the number in a cell, which must be trimmed.
func read(cell string) reading {
	if r, ok := readPlain(cell); ok && !strings.HasSuffix(cell, "-") {
		return r
	}
	r := reading{point: math.NaN(), comma: math.NaN()}
	cell = width.Fold.String(cell)
	if !strings.ContainsAny(cell, "0123456789") || len(cell) > 400 {
		if value, err := strconv.ParseFloat(plainSigns.Replace(strings.Replace(cell, "∞", "inf", 1)), 64); err == nil {
			r.point, r.comma = value, value
		}
		return r
	}
	cell = plainSigns.Replace(cell)
	if cell[0] == '(' && cell[len(cell)-1] == ')' { // as accountants write a negative
		cell = "-" + cell[1:len(cell)-1]
	}
	if strings.HasSuffix(cell, "-") && strings.ContainsAny(cell, ".,") { // as ledgers do; but 65- is a range
		cell = "-" + cell[:len(cell)-1]
	}
	bare := unit.ReplaceAllString(cell, "$1")
	r.hasUnit = bare != cell
	if withPoint.MatchString(bare) {
		r.point = parse(fromPoint.Replace(bare))
	}
	if withComma.MatchString(bare) {
		r.comma = parse(fromComma.Replace(bare))
	}
	return r
}

// readPlain is the quick way, for digits with at most one mark.
func readPlain(cell string) (_ reading, ok bool) {
	mark := -1
	for i := range len(cell) {
		switch c := cell[i]; {
		case c == '.' || c == ',':
			if mark >= 0 {
				return reading{}, false
			}
			mark = i
		case (c < '0' || c > '9') && c != '-' && c != '+' && c != 'e' && c != 'E':
			return reading{}, false
		}
	}
	if mark < 0 {
		value := parse(cell)
		return reading{point: value, comma: value}, true
	}
	grouped := asGrouped(cell, mark)
	if cell[mark] == '.' {
		return reading{point: parse(cell), comma: grouped}, true
	}
	return reading{point: grouped, comma: parse(cell[:mark] + "." + cell[mark+1:])}, mark < len(cell)-1
}

// asGrouped is what a cell is worth if its one mark sets off thousands, or NaN if it cannot.
func asGrouped(cell string, mark int) float64 {
	whole := strings.TrimLeft(cell[:mark], "+-")
	if len(cell)-mark != 4 || whole == "" || len(whole) > 3 || whole[0] == '0' || strings.ContainsAny(cell, "eE") {
		return math.NaN()
	}
	return parse(cell[:mark] + cell[mark+1:])
}

// parse returns NaN for what is no number, and an infinity for one that is too large.
func parse(number string) float64 {
	value, err := strconv.ParseFloat(number, 64)
	if err != nil && !math.IsInf(value, 0) {
		return math.NaN()
	}
	return value
}
