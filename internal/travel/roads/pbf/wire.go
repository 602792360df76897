package pbf

import (
	"encoding/binary"
	"iter"
)

// wire reads the protocol buffer encoding. On a fault it sets bad and stops,
// so that callers check once, at the end.
type wire struct{ bad bool }

// field is a number or a run of bytes.
type field struct {
	number int
	value  uint64
	bytes  []byte // nil for a number
}

// Wire types.
const (
	varint    = 0
	fixed64   = 1
	delimited = 2
	fixed32   = 5
)

func (w *wire) varint(data []byte) (value uint64, rest []byte) {
	value, n := binary.Uvarint(data)
	if n <= 0 {
		w.bad = true
		return 0, nil
	}
	return value, data[n:]
}

func (w *wire) fields(data []byte) iter.Seq[field] {
	return func(yield func(field) bool) {
		for len(data) > 0 {
			var key, size uint64
			key, data = w.varint(data)
			f := field{number: int(uint32(key) >> 3)}
			switch key & 7 {
			case varint:
				f.value, data = w.varint(data)
			case delimited:
				size, data = w.varint(data)
			case fixed64:
				size = 8
			case fixed32:
				size = 4
			default:
				w.bad = true
			}
			if w.bad = w.bad || size > uint64(len(data)); w.bad {
				return
			}
			if key&7 != varint {
				f.bytes, data = data[:size], data[size:]
			}
			if !yield(f) {
				return
			}
		}
	}
}

// repeated appends the numbers in a repeated field, packed or not.
func (w *wire) repeated(list []int64, f field) []int64 {
	if f.bytes == nil {
		return append(list, int64(f.value))
	}
	for data := f.bytes; len(data) > 0; {
		var value uint64
		value, data = w.varint(data)
		list = append(list, int64(value))
	}
	return list
}

// signed undoes the zigzag encoding.
func signed(v uint64) int64 { return int64(v>>1) ^ -int64(v&1) }

// accumulate turns zigzag-encoded differences into values, in place.
func accumulate(list []int64) []int64 {
	var sum int64
	for i, v := range list {
		sum += signed(uint64(v))
		list[i] = sum
	}
	return list
}
