// Package pbf decodes OpenStreetMap's PBF format: a series of compressed
// blocks of nodes, ways and relations, each a protocol buffer.
//
// A damaged file gives an error and never a panic. Only a few blocks are held
// at a time, whatever the size of the file.
package pbf

import (
	"bytes"
	"cmp"
	"compress/zlib"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"sync"

	"github.com/paulmach/orb"
	"google.golang.org/protobuf/encoding/protowire"

	"github.com/geodistrict/geodistrict/internal/support/parallel"
)

// What can be wrong with a file.
var (
	ErrNotPBF      = errors.New("not an OpenStreetMap PBF file")
	ErrTruncated   = errors.New("the file is truncated")
	ErrDamaged     = errors.New("the file is damaged")
	ErrUnsupported = errors.New("this kind of PBF file is not supported")
)

// The format's own limits on the size of a block's header and of its content.
const (
	maxHeader = 64 << 10
	maxBlob   = 32 << 20
)

// convertHint is the remedy for a file in another format.
const convertHint = "convert it with `osmium cat FILE -o roads.osm.pbf`"

// File is an open PBF file.
type File struct {
	// Bounds is the box that the file claims to cover, or nil. Across the
	// antimeridian its west side is the greater.
	Bounds *orb.Bound
	// HasPositionsOnWays says that its ways carry their nodes' positions. It then
	// usually leaves out the nodes that have no tags.
	HasPositionsOnWays bool
	// Blocks are the places of its data.
	Blocks []Span

	size    int64
	r       io.ReadSeeker
	reading sync.Mutex
}

// Span is where a block lies in its file.
type Span struct{ start, size int64 }

// Open reads the header and finds every block, so that a truncated file is
// refused before any of it is decoded.
func Open(r io.ReadSeeker) (*File, error) {
	size, err := r.Seek(0, io.SeekEnd)
	if err != nil {
		return nil, err
	}
	f := &File{r: r, size: size}
	if err := f.checkFormat(); err != nil {
		return nil, err
	}
	for offset := int64(0); offset < size; {
		kind, span, err := f.blobHeader(offset)
		if err != nil {
			return nil, err
		}
		switch kind {
		case "OSMHeader":
			f.Bounds, err = f.headerBlock(span)
			if err != nil {
				return nil, err
			}
			// Files that were joined end to end have several headers, and then no one box holds.
			if offset > 0 {
				f.Bounds = nil
			}
		case "OSMData":
			f.Blocks = append(f.Blocks, span)
		}
		offset = span.start + span.size
	}
	return f, nil
}

// checkFormat checks that the file starts as a PBF file does, and otherwise says
// what it is instead.
func (f *File) checkFormat() error {
	head, err := f.read(Span{0, min(f.size, 64)})
	if err != nil {
		return err
	}
	const opening = "\x0a\x09OSMHeader"
	framed := bytes.HasPrefix(head, []byte{0, 0}) // the top of a header's length
	switch {
	case f.size == 0:
		return fmt.Errorf("%w: it is empty", ErrNotPBF)
	case framed && bytes.Contains(head, []byte(opening)):
		return nil
	case framed && len(head) > 4 && bytes.HasPrefix([]byte(opening), head[4:]):
		return truncated(f.size)
	case bytes.Contains(bytes.ToLower(head), []byte("html")):
		return fmt.Errorf("%w: it is a web page, perhaps from a failed download", ErrNotPBF)
	case bytes.Contains(head, []byte("<?xml")), bytes.Contains(head, []byte("<osm")),
		bytes.HasPrefix(head, []byte("BZh")), bytes.HasPrefix(head, []byte("\x1f\x8b")):
		return fmt.Errorf("%w: if it is OpenStreetMap XML, %s", ErrNotPBF, convertHint)
	}
	return ErrNotPBF
}

func truncated(size int64) error {
	return fmt.Errorf("%w: it ends in the middle of a block, after %d bytes; fetch it again", ErrTruncated, size)
}

func damaged(offset int64) error {
	return fmt.Errorf("%w: the block at byte %d cannot be decoded; fetch it again", ErrDamaged, offset)
}

func (f *File) read(s Span) ([]byte, error) {
	if s.start+s.size > f.size {
		return nil, truncated(f.size)
	}
	f.reading.Lock()
	defer f.reading.Unlock()
	if _, err := f.r.Seek(s.start, io.SeekStart); err != nil {
		return nil, err
	}
	data := make([]byte, s.size)
	_, err := io.ReadFull(f.r, data)
	return data, err
}

// blobHeader reads the BlobHeader at an offset, which follows its own length in four bytes.
func (f *File) blobHeader(offset int64) (kind string, blob Span, err error) {
	defer recoverDamage(offset, &err)
	prefix, err := f.read(Span{offset, 4})
	if err != nil {
		return "", blob, err
	}
	length := int64(binary.BigEndian.Uint32(prefix))
	require(length <= maxHeader)
	header, err := f.read(Span{offset + 4, length})
	if err != nil {
		return "", blob, err
	}
	blob.start = offset + 4 + length
	for field := range fields(header) {
		switch field.number {
		case 1:
			kind = string(field.bytes)
		case 3:
			blob.size = int64(field.value)
		}
	}
	require(kind != "" && blob.size > 0 && blob.size <= maxBlob)
	if blob.start+blob.size > f.size {
		return "", blob, truncated(f.size)
	}
	return kind, blob, nil
}

// headerBlock checks the features that a HeaderBlock requires, and returns its box, if any.
func (f *File) headerBlock(s Span) (box *orb.Bound, err error) {
	const boxField, requiredFeatureField, optionalFeatureField = 1, 4, 5
	defer recoverDamage(s.start, &err)
	data, err := f.inflate(s)
	for field := range fields(data) {
		switch text := string(field.bytes); {
		case field.number == boxField:
			box = headerBox(field.bytes)
		case text == "LocationsOnWays" && (field.number == optionalFeatureField || field.number == requiredFeatureField):
			f.HasPositionsOnWays = true
		case field.number == requiredFeatureField && text != "OsmSchema-V0.6" && text != "DenseNodes":
			const remedy = "use a plain extract of the current map"
			return nil, fmt.Errorf("%w: it needs the feature %.40q; %s", ErrUnsupported, text, remedy)
		}
	}
	return box, err
}

func headerBox(message []byte) *orb.Bound {
	const left, right, top, bottom = 1, 2, 3, 4
	sides := map[protowire.Number]float64{}
	for side := range fields(message) {
		sides[side.number] = float64(protowire.DecodeZigZag(side.value)) / 1e9
	}
	if sides[top] <= sides[bottom] {
		return nil // some writers fill in zeros for a box that they do not know
	}
	return &orb.Bound{Min: orb.Point{sides[left], sides[bottom]}, Max: orb.Point{sides[right], sides[top]}}
}

// inflate reads a Blob and returns its content.
func (f *File) inflate(s Span) ([]byte, error) {
	blob, err := f.read(s)
	if err != nil {
		return nil, err
	}
	var size uint64
	var packed []byte
	for field := range fields(blob) {
		switch field.number {
		case 1: // not compressed
			return field.bytes, nil
		case 2:
			size = field.value
		case 3:
			packed = field.bytes
		case 4, 5, 6, 7: // LZMA, bzip2, LZ4, Zstandard
			return nil, fmt.Errorf("%w: it is not compressed with zlib; %s", ErrUnsupported, convertHint)
		}
	}
	z, err := zlib.NewReader(bytes.NewReader(packed))
	require(err == nil && size <= maxBlob)
	data := make([]byte, size)
	_, err = io.ReadFull(z, data)
	require(err == nil)
	// The checksum is compared only on reaching the end.
	extra, err := z.Read(make([]byte, 1))
	require(extra == 0 && errors.Is(err, io.EOF))
	return data, nil
}

// Decode runs extract on some of the file's blocks, on all cores, and returns
// the results in the same order.
func Decode[T any](ctx context.Context, f *File, blocks []Span, extract func(*Block) T) ([]T, error) {
	results := make([]T, len(blocks))
	errs := make([]error, len(blocks))
	parallel.For(len(blocks), func(i int) {
		if ctx.Err() != nil {
			return
		}
		defer recoverDamage(blocks[i].start, &errs[i])
		var data []byte
		data, errs[i] = f.inflate(blocks[i])
		results[i] = extract(newBlock(data))
	})
	return results, cmp.Or(ctx.Err(), cmp.Or(errs...))
}
