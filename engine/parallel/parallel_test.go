package parallel

import (
	"strings"
	"testing"
)

func TestAPanicOnAnotherCoreIsAnError(t *testing.T) {
	err := Each(t.Context(), 10, func(i int) { _ = 1 / (i - 3) })
	if err == nil || !strings.Contains(err.Error(), "divide by zero") {
		t.Errorf("got %v", err)
	}
}
