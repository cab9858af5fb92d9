package engine

import (
	"context"
	"testing"
	"time"
)

// forgetful is a solver with a bug in Keep.
type forgetful struct{ steps int }

func (*forgetful) Tune(Settings, string) {}
func (*forgetful) State() State          { return State{} }

func (s *forgetful) Step() Measures {
	s.steps++
	return Measures{Residual: 1}
}

func (s *forgetful) Keep(*Memory) {
	if s.steps > 0 {
		panic("nothing kept")
	}
}

func TestAPanicOutsideAStepEndsALiveRunAndNotTheProgram(t *testing.T) {
	method := Method[int]{
		Info: Info{Params: []Param{Tolerance(1e-6, "nothing")}},
		New:  func(context.Context, int, Settings) Solver { return &forgetful{} },
	}
	settings, _ := method.Settings()
	run, err := method.On(0).Start(t.Context(), settings)
	if err != nil {
		t.Fatal(err)
	}
	live := NewLive(run)
	defer live.Close()
	live.Play()
	frame, _ := live.Frame()
	for ; !frame.Finished; frame, _ = live.Frame() {
		time.Sleep(time.Millisecond)
	}
	if frame.Verdict.Fault != "nothing kept" {
		t.Errorf("%+v", frame.Verdict)
	}
}
