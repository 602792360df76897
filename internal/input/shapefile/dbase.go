package shapefile

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/geodistrict/geodistrict/internal/input/dataset"
)

// attributes is a dBASE III table.
type attributes struct {
	r       *bufio.Reader
	records int
	fields  []field
	record  []byte
}

type field struct {
	kind       byte
	start, end int
}

// codePages gives the commonest language driver ids. 0x57 means only "this
// computer's ANSI page", so it is left to be inferred.
var codePages = map[byte]string{
	0x01: "437", 0x02: "850", 0x03: "1252", 0x04: "10000", 0x13: "932", 0x4d: "936", 0x4e: "949", 0x4f: "950",
	0x26: "866", 0x58: "1252", 0x59: "1252", 0x64: "852", 0x65: "866", 0x66: "865", 0x78: "950", 0x79: "949",
	0x7a: "936", 0x7b: "932", 0x7c: "874", 0x7d: "1255", 0x7e: "1256",
	0xc8: "1250", 0xc9: "1251", 0xca: "1254", 0xcb: "1253", 0xcc: "1257",
}

// openAttributes adds the table's columns to b.
func openAttributes(b *dataset.Builder, dbf io.Reader) (*attributes, error) {
	const block, endOfFields = 32, 0x0d
	errHeader := errors.New("the header is damaged")
	a := &attributes{r: bufio.NewReader(dbf)}
	head := make([]byte, block) // the record count is at byte 4, two lengths at 8 and 10, and the code page at 29
	if err := readFull(a.r, head); err != nil {
		return nil, err
	}
	records, headerLength := le.Uint32(head[4:]), int(le.Uint16(head[8:]))
	if records > dataset.MaxRows {
		return nil, dataset.ErrRows
	}
	a.records, a.record = int(records), make([]byte, le.Uint16(head[10:]))
	if headerLength < block || len(a.record) == 0 {
		return nil, errHeader
	}
	b.Encoding = cmp.Or(b.Encoding, codePages[head[29]])
	fields := make([]byte, headerLength-block)
	if err := readFull(a.r, fields); err != nil {
		return nil, err
	}
	for start := 1; len(fields) >= block && fields[0] != endOfFields; fields = fields[block:] {
		name, _, _ := bytes.Cut(fields[:11], []byte{0}) // then the type; the width is at byte 16
		f := field{fields[11], start, start + int(fields[16])}
		if f.end > len(a.record) {
			return nil, errHeader
		}
		if err := b.AddColumn(string(bytes.TrimSpace(name))); err != nil {
			return nil, err
		}
		a.fields = append(a.fields, f)
		start = f.end
	}
	return a, nil
}

// next fills the current row of b, unless its record is marked as deleted.
func (a *attributes) next(b *dataset.Builder) (deleted bool, err error) {
	if err := readFull(a.r, a.record); err != nil || a.record[0] == '*' {
		return true, err
	}
	for c, f := range a.fields {
		text := f.text(a.record[f.start:f.end])
		b.Set(c, text)
		switch {
		case f.kind != 'N' && f.kind != 'F':
		case strings.Contains(text, "."):
			b.SetType(c, dataset.CellType{Kind: dataset.Number})
		case strings.Contains(text, ","): // some writers follow their locale
			b.SetType(c, dataset.CellType{Kind: dataset.Number, Number: strings.Replace(text, ",", ".", 1)})
		}
	}
	return false, nil
}

func (f field) text(raw []byte) string {
	if f.kind == 'I' && len(raw) == 4 { // FoxPro's binary integer
		return strconv.Itoa(int(int32(le.Uint32(raw))))
	}
	raw, _, _ = bytes.Cut(raw, []byte{0})
	text := string(bytes.Trim(raw, " "))
	switch f.kind {
	case 'N', 'F':
		if strings.HasPrefix(text, "*") { // null
			return ""
		}
		// 7.000000000000000 is an id of 7.
		if v, err := strconv.ParseFloat(text, 64); err == nil && strings.ContainsAny(text, ".eE") && math.Abs(v) < 1e21 {
			return strconv.FormatFloat(v, 'f', -1, 64)
		}
	case 'D':
		if strings.Trim(text, "0") == "" {
			return ""
		}
		if len(text) == len("YYYYMMDD") {
			return text[:4] + "-" + text[4:6] + "-" + text[6:]
		}
	case 'L':
		return map[string]string{"T": "true", "Y": "true", "F": "false", "N": "false"}[strings.ToUpper(text)]
	}
	return text
}
