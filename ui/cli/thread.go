package cli

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"syscall"
	"time"

	"admmlab/ui/internal/launch"
	"admmlab/ui/internal/safefile"
)

// grace is how long an interrupted command is given to end by itself. One that waits on a pipe, or is deep in a
// factorisation, cannot.
const grace = 500 * time.Millisecond

// untilSignalled returns a context that ends when the program is told to.
func untilSignalled(ctx context.Context) (_ context.Context, stop func()) {
	signals := []os.Signal{os.Interrupt, syscall.SIGTERM}
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		signals = append(signals, syscall.SIGHUP)
	}
	return signal.NotifyContext(ctx, signals...)
}

// besideWindow runs a command on a goroutine of its own, and any window that it opens on the caller's.
//
// A window must have the main thread, so Fyne ties the first goroutine to it. A solver there would hand its thread over
// through the operating system each time that it lets other goroutines go first, which is every millisecond.
func besideWindow(ctx context.Context, window Window, command func(Window) error) error {
	plans, closed, ended := make(chan launch.Plan), make(chan error), make(chan error, 1)
	go func() {
		ended <- command(func(plan launch.Plan) error {
			plans <- plan
			return <-closed
		})
	}()
	for {
		select {
		case plan := <-plans:
			plan.Ended = ctx.Done()
			closed <- window(plan)
		case err := <-ended:
			return err
		case <-ctx.Done():
			return awaitEnd(ended)
		}
	}
}

func awaitEnd(ended <-chan error) error {
	select {
	case err := <-ended:
		return err
	case <-time.After(grace):
		safefile.DiscardAll()
		return failure{errors.New("interrupted")}
	}
}
