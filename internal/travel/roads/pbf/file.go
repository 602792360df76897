// Package pbf decodes OpenStreetMap's PBF format: a series of compressed
// blocks of nodes, ways and relations, each a protocol buffer.
//
// A damaged file gives an error and never a panic. Only a few blocks are held
// at a time, whatever the size of the file.
package pbf

import (
	"bytes"
	"compress/zlib"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/geodistrict/geodistrict/geo"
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

// batch is how many blocks are read before they are decoded side by side.
const batch = 16

// File is an open PBF file.
type File struct {
	// Bounds is the south-west and north-east corner that the file claims to
	// cover, or nil.
	Bounds *[2]geo.LonLat
	// Blocks are the places of its data.
	Blocks []Span
	r      io.ReadSeeker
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
	f := &File{r: r}
	if err := f.sniff(size); err != nil {
		return nil, err
	}
	for at := int64(0); at < size; {
		kind, span, err := f.frame(at, size)
		if err != nil {
			return nil, err
		}
		switch kind {
		case "OSMHeader":
			if err := f.header(span, at == 0); err != nil {
				return nil, err
			}
		case "OSMData":
			f.Blocks = append(f.Blocks, span)
		}
		at = span.start + span.size
	}
	return f, nil
}

// sniff checks that the file starts as a PBF file does, and otherwise says
// what it is instead.
func (f *File) sniff(size int64) error {
	head, err := f.read(Span{0, min(size, 64)})
	if err != nil {
		return err
	}
	const opening = "\x0a\x09OSMHeader"
	framed := bytes.HasPrefix(head, []byte{0, 0})
	switch {
	case size == 0:
		return fmt.Errorf("%w: it is empty", ErrNotPBF)
	case framed && bytes.Contains(head, []byte(opening)):
		return nil
	case framed && len(head) > 4 && bytes.HasPrefix([]byte(opening), head[4:]):
		return truncated(size)
	case bytes.Contains(bytes.ToLower(head), []byte("html")):
		return fmt.Errorf("%w: it is a web page, perhaps from a failed download", ErrNotPBF)
	case bytes.Contains(head, []byte("<?xml")), bytes.Contains(head, []byte("<osm")),
		bytes.HasPrefix(head, []byte("BZh")), bytes.HasPrefix(head, []byte("\x1f\x8b")):
		return fmt.Errorf("%w: if it is OpenStreetMap XML, convert it with `osmium cat FILE -o roads.osm.pbf`", ErrNotPBF)
	}
	return ErrNotPBF
}

func truncated(size int64) error {
	return fmt.Errorf("%w: it ends in the middle of a block, after %d bytes; fetch it again", ErrTruncated, size)
}

func damaged(at int64) error {
	return fmt.Errorf("%w: the block at byte %d cannot be decoded; fetch it again", ErrDamaged, at)
}

// frame reads the BlobHeader at an offset.
func (f *File) frame(at, size int64) (kind string, blob Span, err error) {
	if at+4 > size {
		return "", blob, truncated(size)
	}
	data, err := f.read(Span{at, 4})
	if err != nil {
		return "", blob, err
	}
	length := int64(binary.BigEndian.Uint32(data))
	if length > maxHeader {
		return "", blob, damaged(at)
	}
	if blob.start = at + 4 + length; blob.start > size {
		return "", blob, truncated(size)
	}
	if data, err = f.read(Span{at + 4, length}); err != nil {
		return "", blob, err
	}
	var w wire
	for field := range w.fields(data) {
		switch field.number {
		case 1:
			kind = string(field.bytes)
		case 3:
			blob.size = int64(field.value)
		}
	}
	if w.bad || kind == "" || blob.size <= 0 || blob.size > maxBlob {
		return "", blob, damaged(at)
	}
	if blob.start+blob.size > size {
		return "", blob, truncated(size)
	}
	return kind, blob, nil
}

func (f *File) read(s Span) ([]byte, error) {
	if _, err := f.r.Seek(s.start, io.SeekStart); err != nil {
		return nil, err
	}
	data := make([]byte, s.size)
	_, err := io.ReadFull(f.r, data)
	return data, err
}

// header reads a HeaderBlock. Files that were joined end to end have several,
// and then no one box holds.
func (f *File) header(s Span, first bool) error {
	blob, err := f.read(s)
	if err != nil {
		return err
	}
	data, err := inflate(blob, s)
	if err != nil {
		return err
	}
	f.Bounds = nil
	var w wire
	for field := range w.fields(data) {
		switch text := string(field.bytes); {
		case field.number == 1 && first:
			var sides [5]float64 // fields 1 to 4: left, right, top, bottom
			for side := range w.fields(field.bytes) {
				if side.number < len(sides) {
					sides[side.number] = float64(signed(side.value)) / 1e9
				}
			}
			// Some writers fill in zeros for a box that they do not know.
			if sides[3] > sides[4] {
				f.Bounds = &[2]geo.LonLat{{Lon: sides[1], Lat: sides[4]}, {Lon: sides[2], Lat: sides[3]}}
			}
		case field.number == 4 && text != "OsmSchema-V0.6" && text != "DenseNodes":
			return fmt.Errorf("%w: it needs the feature %.40q; use a plain extract of the current map", ErrUnsupported, text)
		}
	}
	if w.bad {
		return damaged(s.start)
	}
	return nil
}

// inflate returns the content of a Blob.
func inflate(blob []byte, s Span) ([]byte, error) {
	var (
		w      wire
		size   uint64
		packed []byte
	)
	for field := range w.fields(blob) {
		switch field.number {
		case 1:
			return field.bytes, nil
		case 2:
			size = field.value
		case 3:
			packed = field.bytes
		case 4, 5, 6, 7:
			return nil, fmt.Errorf("%w: it is not compressed with zlib; convert it with `osmium cat FILE -o roads.osm.pbf`", ErrUnsupported)
		}
	}
	z, err := zlib.NewReader(bytes.NewReader(packed))
	if w.bad || err != nil || size > maxBlob {
		return nil, damaged(s.start)
	}
	data := make([]byte, size)
	if _, err := io.ReadFull(z, data); err != nil {
		return nil, damaged(s.start)
	}
	// The checksum is compared only on reaching the end.
	if n, err := z.Read(make([]byte, 1)); n > 0 || !errors.Is(err, io.EOF) {
		return nil, damaged(s.start)
	}
	return data, nil
}

// Decode runs extract on some of the file's blocks, on all cores, and returns
// the results in the same order.
func Decode[T any](ctx context.Context, f *File, blocks []Span, extract func(*Block) T) ([]T, error) {
	var results []T
	for spans := range slices.Chunk(blocks, batch) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		blobs, errs, out := make([][]byte, len(spans)), make([]error, len(spans)), make([]T, len(spans))
		for i, s := range spans {
			var err error
			if blobs[i], err = f.read(s); err != nil {
				return nil, err
			}
		}
		parallel.For(len(spans), func(i int) {
			var data []byte
			if data, errs[i] = inflate(blobs[i], spans[i]); errs[i] != nil {
				return
			}
			b := newBlock(data)
			if out[i] = extract(b); b.bad {
				errs[i] = damaged(spans[i].start)
			}
		})
		for _, err := range errs {
			if err != nil {
				return nil, err
			}
		}
		results = append(results, out...)
	}
	return results, nil
}
