package kernel

import (
	"os"
	"unsafe"

	"golang.org/x/sys/unix"
)

// preferHugePages is only advice, so a refusal does not matter.
func preferHugePages(v []float64) {
	bytes, page := unsafe.Slice((*byte)(unsafe.Pointer(&v[0])), 8*len(v)), os.Getpagesize()
	toPage := int(-uintptr(unsafe.Pointer(&v[0])) % uintptr(page))
	_ = unix.Madvise(bytes[toPage:], unix.MADV_HUGEPAGE)
}
