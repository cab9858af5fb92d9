package cli

import "admmlab/ui/internal/launch"

// besideWindow runs a command on a goroutine of its own, and any window that it opens on the caller's.
//
// A window must have the main thread, so Fyne ties the first goroutine to it. A solver there would hand its thread over
// through the operating system each time that it lets other goroutines go first, which is every millisecond.
func besideWindow(window Window, command func(Window) error) error {
	plans, closed, ended := make(chan launch.Plan), make(chan error), make(chan error)
	go func() {
		ended <- command(func(plan launch.Plan) error {
			plans <- plan
			return <-closed
		})
	}()
	for {
		select {
		case plan := <-plans:
			closed <- window(plan)
		case err := <-ended:
			return err
		}
	}
}
