package pbf

import (
	"iter"
	"slices"

	"google.golang.org/protobuf/encoding/protowire"
)

// malformed is the panic that ends the decoding of a damaged block. It never
// leaves the package: see recoverDamage.
type malformed struct{}

// require ends the decoding of the block unless ok.
func require(ok bool) {
	if !ok {
		panic(malformed{})
	}
}

// recoverDamage, when deferred, turns a failed require into the error for the block at an offset.
func recoverDamage(offset int64, err *error) {
	switch cause := recover(); cause {
	case nil:
	case malformed{}:
		*err = damaged(offset)
	default:
		panic(cause)
	}
}

// field is a field of a protocol buffer: a number or a run of bytes.
type field struct {
	number protowire.Number
	value  uint64
	bytes  []byte // nil for a number
}

// fields yields the fields of a message.
func fields(message []byte) iter.Seq[field] {
	return func(yield func(field) bool) {
		for len(message) > 0 {
			number, kind, size := protowire.ConsumeTag(message)
			require(size > 0)
			message = message[size:]
			f := field{number: number}
			switch kind {
			case protowire.VarintType:
				f.value, size = protowire.ConsumeVarint(message)
			case protowire.BytesType:
				f.bytes, size = protowire.ConsumeBytes(message)
			default:
				size = protowire.ConsumeFieldValue(number, kind, message)
			}
			require(size > 0)
			message = message[size:]
			if !yield(f) {
				return
			}
		}
	}
}

// appendRepeated appends the numbers in a repeated field, packed or not.
func appendRepeated(list []int64, f field) []int64 {
	if f.bytes == nil {
		return append(list, int64(f.value))
	}
	list = slices.Grow(list, len(f.bytes)/2) // most numbers take two bytes or more
	for packed := f.bytes; len(packed) > 0; {
		value, size := protowire.ConsumeVarint(packed)
		require(size > 0)
		list = append(list, int64(value))
		packed = packed[size:]
	}
	return list
}

// undelta turns zigzag-encoded differences into values, in place.
func undelta(list []int64) []int64 {
	var sum int64
	for i, v := range list {
		sum += protowire.DecodeZigZag(uint64(v))
		list[i] = sum
	}
	return list
}
