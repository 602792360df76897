package layer

import (
	"encoding/xml"
	"io"
)

// WriteXML writes a document whose root is a struct with xml tags. Characters that
// XML cannot hold become U+FFFD.
func WriteXML[Root any](w io.Writer, root Root) error {
	text, err := xml.MarshalIndent(root, "", " ")
	if err != nil {
		return err
	}
	_, err = io.WriteString(w, xml.Header+string(text)+"\n")
	return err
}
