// Package realwindow holds tests and benchmarks that build the program, open
// its window on a virtual X display, and use it with the mouse and keyboard.
package realwindow
