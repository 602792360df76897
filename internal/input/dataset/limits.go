package dataset

import (
	"errors"
	"fmt"
)

// The limits, each several times what a million customers or a national
// coastline needs. docs/input.md lists them.
const (
	MaxFileBytes  = 1 << 30 // on disk, and again when unpacked
	MaxValueBytes = 64 << 20
	MaxMembers    = 10_000 // files in an archive
	MaxRows       = 5_000_000
	MaxColumns    = 2_000
	MaxCells      = 100_000_000
	MaxVertices   = 10_000_000
	MaxNesting    = 64
)

// ErrLimit marks a file that is past a limit.
var ErrLimit = errors.New("past the limit")

// The errors for a file past a limit. Each wraps [ErrLimit].
var (
	ErrFileSize = limit("%d GiB for a file", MaxFileBytes>>30)
	ErrUnpacked = limit("%d GiB for the unpacked size", MaxFileBytes>>30)
	ErrValue    = limit("%d MiB for one row or value", MaxValueBytes>>20)
	ErrMembers  = limit("%d files in an archive", MaxMembers)
	ErrRows     = limit("%d million rows or features", MaxRows/1_000_000)
	ErrColumns  = limit("%d columns", MaxColumns)
	ErrCells    = limit("%d million cells", MaxCells/1_000_000)
	ErrVertices = limit("%d million vertices", MaxVertices/1_000_000)
	ErrNesting  = limit("%d levels of nesting", MaxNesting)
)

func limit(format string, most int) error {
	return fmt.Errorf("%w of "+format, ErrLimit, most)
}

// VertexCount counts the vertices of one file.
type VertexCount int

// Add counts n more.
func (v *VertexCount) Add(n int) error {
	if n > MaxVertices-int(*v) {
		return ErrVertices
	}
	*v += VertexCount(n)
	return nil
}

// EndPart closes a ring or line of n vertices that have been counted. A part
// counts as four at least, since an empty one takes memory too.
func (v *VertexCount) EndPart(n int) error { return v.Add(max(0, 4-n)) }
